hrc_stage(hrcDriver hrcElab hrcCoverage hrcOpt)

add_subdirectory(repl)
add_subdirectory(lsp)
add_subdirectory(cli)
