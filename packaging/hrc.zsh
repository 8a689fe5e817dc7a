#compdef hrc
# Completion of hrc for zsh.

_hrc_first_word() {
  _alternative 'commands:command:(run check eval explain repl lsp)' \
    'files:source file:_files -g "*.(hr|hs|lhs|fw)"'
}

_arguments \
  '-o+[write to this file]:output:_files' \
  '-O-[how hard to optimise]:level:(0 1 2)' \
  '*-l+[link a C library]:library:' \
  '*-L+[look for C libraries here]:folder:_files -/' \
  '*-I+[look for modules here]:folder:_files -/' \
  '--emit-fomega[print the proof-checked program]' \
  '--emit-core[print the erased and optimised program]' \
  '--emit-closures[print it with closures and thunks made explicit]' \
  '--emit-llvm[print the LLVM IR]' \
  '--normalize[with eval: reduce under lambdas]' \
  '--normalize-limit=[steps that this may take]:steps:' \
  '--all[with explain: show abandoned branches too]' \
  '--rules=[the typing rules]:rules:(paper full)' \
  '--search-limit=[steps that the search may spend on one definition]:steps:' \
  '-w[hide warnings]' \
  '-Wall[warn of incomplete matches in Haskell files too]' \
  '-Werror[make warnings errors]' \
  '--color=[when to use colour]:when:(auto always never)' \
  '--diagnostics-format=[the form of messages]:format:(text json)' \
  '--time-passes[print the time that each step took]' \
  '--llvm-pipeline[also run the whole O2 pipeline of LLVM]' \
  '--verify-core[verify Core after each pass]' \
  '*--print-after=[print Core after a pass]:pass:' \
  '*--skip-pass=[leave out a pass]:pass:' \
  '--help[print help]' \
  '--version[print the version]' \
  '1: :_hrc_first_word' \
  '*:source file:_files -g "*.(hr|hs|lhs|fw)"'
