cmake_minimum_required(VERSION 3.25)
include(cmake/Toolchain.cmake)
project(hrc VERSION 0.1.0 LANGUAGES C CXX)

include(cmake/Settings.cmake)

# The stages, in pipeline order. Each includes only from those before it.
foreach(stage frontend elab/fomega elab/lint elab erase codegen/opt runtime codegen driver)
  add_subdirectory(${stage})
endforeach()

include(cmake/Precompile.cmake)
include(cmake/Install.cmake)

option(HRC_TESTS "Build the tests, if GoogleTest and lit are installed" ON)
if(HRC_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
