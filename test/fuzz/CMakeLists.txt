# Built on request, with -DHRC_FUZZ=ON, which `./dev fuzz` sets.
foreach(language hr hs fw)
  add_executable(hrc-fuzz-${language} EXCLUDE_FROM_ALL Fuzz.cpp)
  target_compile_definitions(hrc-fuzz-${language} PRIVATE HRC_FUZZED_SUFFIX=".${language}")
  target_link_libraries(hrc-fuzz-${language} PRIVATE hrcDriver)
  target_link_options(hrc-fuzz-${language} PRIVATE -fsanitize=fuzzer)
endforeach()
