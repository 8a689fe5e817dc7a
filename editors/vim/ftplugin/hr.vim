" Editing options for .hr files. `:make` checks the file and fills the quickfix list.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

" The compiler puts a tab stop every 8 columns, so layout looks right only at that width.
setlocal tabstop=8 expandtab
setlocal iskeyword+=39 comments=s1fl:{-,mb:-,ex:-},:-- commentstring=--\ %s
setlocal makeprg=hrc\ check\ %:S errorformat=%f:%l:%v:\ %t%*[a-z]:\ %m,%-G%.%#

let b:undo_ftplugin =
      \ 'setlocal tabstop< expandtab< iskeyword< comments< commentstring< makeprg< errorformat<'
