set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(hrc ${sources})
target_link_libraries(hrc PRIVATE hrcRepl hrcLsp Boost::program_options)
target_compile_definitions(hrc PRIVATE HRC_VERSION="${PROJECT_VERSION}")

# Start-up is mostly the dynamic loader's work, so leave it little: no relocations, and no library
# that LLVM names and hrc does not use.
if(NOT HRC_SHARED_LLVM AND NOT HRC_SANITIZE)
  target_link_options(hrc PRIVATE -no-pie -static-libstdc++ -static-libgcc
                                  LINKER:--gc-sections LINKER:--as-needed)
endif()

# The build folder is laid out as an installed tree is: see driver/Installation.h.
set(resources ${PROJECT_BINARY_DIR}/lib/hrc)
file(MAKE_DIRECTORY ${resources})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/stdlib ${resources}/stdlib SYMBOLIC)
set_target_properties(hrcRuntime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${resources})
add_dependencies(hrc hrcRuntime)
