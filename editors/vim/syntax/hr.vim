" Highlighting for .hr and .fw files. Of two items that start at one place, the later wins.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax keyword hrKeyword case data do else forall if in infix infixl infixr let module of then
syntax keyword hrKeyword type where deriving
syntax match hrKeyword /^\%(class\|instance\|default\|pattern\|newtype\|primitive\|prog\|foreign\s\+import\s\+\w\+\)\>\ze\s\+[^ :=]/
syntax match hrKeyword /\%(\<deriving\s\+\)\@20<=\%(\%(stock\|newtype\|anyclass\)\%(\s\+instance\)\=\|instance\)\>/
syntax match hrImport /^import\>[^(=:]*/ contains=hrImportWord,hrType,hrComment
syntax keyword hrImportWord contained import qualified as hiding

syntax match hrType /\<[[:upper:]]\k*/
syntax match hrDefinition /^[[:lower:]_]\k*\ze\%(\s*,\s*\k\+\)*\s*\%(::\|∷\)/
syntax match hrOperator /[-!#$%&*+./<=>?@\\^|~:∀→←⇒∷]\+/
syntax match hrOperator /`\%(\k\|\.\)\+`/
syntax match hrNumber /\<\d[0-9_]*\%(\.\d[0-9_]*\)\=\%([eE][-+]\=\d\+\)\=\>/
syntax match hrNumber /\<0[xXoObB][0-9a-fA-F_]\+\>/
syntax match hrCharacter /\k\@1<!'\%([^\\']\|\\.[^']*\)'/
syntax match hrEscape contained /\\\%(x\x\+\|o\o\+\|\d\+\|\^.\|\u\{2,3}\|\_s\+\\\|.\)/
syntax region hrString start=/"/ end=/"\|$/ contains=hrEscape

syntax keyword hrTodo contained TODO FIXME
syntax match hrComment /--\+\%([^-!#$%&*+./<=>?@\\^|~:].*\)\=$/ contains=hrTodo,@Spell
syntax match hrComment /^--.*\|\%^#!.*/ contains=hrTodo,@Spell
syntax region hrBlockComment start=/{-/ end=/-}/ contains=hrBlockComment,hrTodo,@Spell
syntax region hrPragma start=/{-#/ end=/#-}/
syntax sync minlines=200

highlight default link hrKeyword Keyword
highlight default link hrImportWord Include
highlight default link hrType Type
highlight default link hrDefinition Function
highlight default link hrOperator Operator
highlight default link hrNumber Number
highlight default link hrCharacter Character
highlight default link hrString String
highlight default link hrEscape SpecialChar
highlight default link hrComment Comment
highlight default link hrBlockComment Comment
highlight default link hrPragma PreProc
highlight default link hrTodo Todo

let b:current_syntax = 'hr'
