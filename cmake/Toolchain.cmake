# Chooses defaults that must be set before `project()`.

if(NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  find_program(HRC_CLANGXX clang++-22)
  find_program(HRC_CLANG clang-22)
  if(HRC_CLANGXX AND HRC_CLANG)
    set(CMAKE_CXX_COMPILER ${HRC_CLANGXX})
    set(CMAKE_C_COMPILER ${HRC_CLANG})
  endif()
endif()

set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug")
