" Recognises hrc's source files, and its Fω output, which has the same tokens.
autocmd BufNewFile,BufRead *.hr,*.fw setlocal filetype=hr
