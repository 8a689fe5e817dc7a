# Compiler flags, LLVM, and the helper that declares a stage.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_compile_options(-Wall -Wextra -Werror)

find_program(HRC_LLD ld.lld-22)
if(HRC_LLD AND CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  add_link_options(--ld-path=${HRC_LLD})
endif()

option(HRC_SANITIZE "Build the compiler with assertions, ASan and UBSan" OFF)
if(HRC_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

option(HRC_FUZZ "Instrument the compiler for libFuzzer" OFF)
if(HRC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_package(LLVM 22.1 REQUIRED CONFIG HINTS /usr/lib/llvm-22)
option(HRC_SHARED_LLVM "Link libLLVM.so: hrc links faster and starts slower" OFF)

# Links TARGET with the named LLVM components.
function(hrc_link_llvm target)
  target_include_directories(${target} SYSTEM PUBLIC ${LLVM_INCLUDE_DIRS})
  if(HRC_SHARED_LLVM)
    target_link_libraries(${target} PUBLIC LLVM)
  else()
    llvm_map_components_to_libnames(libraries ${ARGN})
    target_link_libraries(${target} PUBLIC ${libraries})
  endif()
endfunction()

# Declares the library NAME from the C++ files in the current folder and in its FOLDERS, on top of
# the libraries that it USES.
function(hrc_stage name)
  cmake_parse_arguments(PARSE_ARGV 1 "" "" "" "FOLDERS;USES")
  list(TRANSFORM _FOLDERS APPEND /*.cpp)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp ${_FOLDERS})
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${_USES})
  hrc_link_llvm(${name} support)
  set_property(GLOBAL APPEND PROPERTY HRC_STAGES ${name})
endfunction()
