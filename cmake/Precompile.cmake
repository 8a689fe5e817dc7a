# Most of the time of the build, and of clang-tidy, would go to parsing the same headers again.
# A compiler cache cannot see into a precompiled header, so with one there is none.

add_custom_target(precompiled-headers)
if(CMAKE_CXX_COMPILER_LAUNCHER)
  return()
endif()

# Precompiles HEADERS once, for all of TARGETS.
function(hrc_precompile name)
  cmake_parse_arguments(PARSE_ARGV 1 "" "" "" "HEADERS;TARGETS")
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_include_directories(${name} SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
  target_precompile_headers(${name} PRIVATE ${_HEADERS})
  add_dependencies(precompiled-headers ${name})
  foreach(target ${_TARGETS})
    target_precompile_headers(${target} REUSE_FROM ${name})
  endforeach()
endfunction()

set(common
  <deque> <functional> <map> <memory> <optional> <string> <vector>
  <llvm/ADT/DenseSet.h> <llvm/ADT/MapVector.h> <llvm/ADT/STLExtras.h> <llvm/ADT/SetVector.h>
  <llvm/ADT/StringExtras.h> <llvm/ADT/StringMap.h> <llvm/Support/Allocator.h>
  <llvm/Support/Error.h> <llvm/Support/raw_ostream.h>)

get_property(stages GLOBAL PROPERTY HRC_STAGES)
list(REMOVE_ITEM stages hrcCodegen)
hrc_precompile(hrcCommonHeaders TARGETS ${stages} hrc HEADERS ${common})
hrc_precompile(hrcIrHeaders TARGETS hrcCodegen
               HEADERS ${common} <llvm/IR/IRBuilder.h> <llvm/IR/Module.h>)
