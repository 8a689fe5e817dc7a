hrc_stage(hrcDriver hrcElab hrcCoverage hrcOpt)

add_subdirectory(repl)
if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/lsp/CMakeLists.txt)
  add_subdirectory(lsp)
endif()
add_subdirectory(cli)
