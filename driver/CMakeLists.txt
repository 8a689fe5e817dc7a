hrc_stage(hrcDriver USES hrcElab hrcLint hrcOpt)

add_subdirectory(repl)
add_subdirectory(lsp)
add_subdirectory(cli)
