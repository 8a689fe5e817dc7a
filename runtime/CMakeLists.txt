# The library that every compiled program links, and that hrc holds for its JIT. It must need nothing
# but libc and libm, whatever flags hrc itself is built with; and GMP, in integer/Large.cpp alone.

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
find_library(HRC_GMP gmp REQUIRED)
find_program(HRC_LLC llc REQUIRED HINTS ${LLVM_TOOLS_BINARY_DIR} NO_DEFAULT_PATH)

add_custom_command(
  OUTPUT UnicodeTables.inc
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/unicode.py UnicodeTables.inc
  DEPENDS unicode.py)
set(stubs ${PROJECT_SOURCE_DIR}/codegen/llvm/calls.py)
add_custom_command(
  OUTPUT Calls.ll Symbols.ll
  COMMAND Python3::Interpreter ${stubs} Calls.ll Symbols.ll
  DEPENDS ${stubs} Layout.h Abi.h Api.h Services.h)
foreach(name Calls Symbols)
  add_custom_command(
    OUTPUT ${name}.o
    COMMAND ${HRC_LLC} -O2 -relocation-model=pic -filetype=obj ${name}.ll -o ${name}.o
    DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/${name}.ll)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS *.cpp gc/*.cpp integer/*.cpp)
add_library(hrcRuntime STATIC ${sources} UnicodeTables.inc Calls.o Symbols.o)
target_link_libraries(hrcRuntime PUBLIC ${HRC_GMP})
target_include_directories(hrcRuntime PUBLIC ${PROJECT_SOURCE_DIR}
                                      PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(hrcRuntime PRIVATE -O2 -fPIE -fno-exceptions -fno-rtti -fno-sanitize=all
                                          -ffunction-sections -fdata-sections -U_GLIBCXX_ASSERTIONS)
