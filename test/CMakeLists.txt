# Two suites: lit runs the files with RUN lines, and one GoogleTest binary holds every *Test.cpp.

find_package(GTest)
find_program(HRC_LIT NAMES lit llvm-lit HINTS ${LLVM_TOOLS_BINARY_DIR})
if(NOT GTest_FOUND OR NOT HRC_LIT)
  message(STATUS "The tests need GoogleTest and lit: `./dev test` installs them")
  return()
endif()

file(CONFIGURE OUTPUT ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/hrc-lit CONTENT [[#!/bin/sh
exec "@HRC_LIT@" -Dbuild="@PROJECT_BINARY_DIR@" -Dllvm_tools="@LLVM_TOOLS_BINARY_DIR@" \
  -Dsanitize=@HRC_SANITIZE@ "$@"
]] @ONLY)
file(CHMOD ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/hrc-lit
     PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE)
add_test(NAME lit COMMAND ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/hrc-lit -sv ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(lit PROPERTIES TIMEOUT 7200)

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS *Test.cpp)
add_executable(hrc-unit-tests ${unit_tests})
get_property(stages GLOBAL PROPERTY HRC_STAGES)
target_link_libraries(hrc-unit-tests PRIVATE ${stages} GTest::gtest_main)
target_compile_definitions(hrc-unit-tests PRIVATE HRC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_test(NAME unit COMMAND hrc-unit-tests --gtest_brief=1)
  # For the reason given in lit.cfg.py.
  set_tests_properties(unit PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=0:allow_user_poisoning=0)

# A folder with programs of its own, such as generators and fuzzers, declares them itself.
file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(folder ${folders})
  cmake_path(GET folder PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
