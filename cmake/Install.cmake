# What `cmake --install` lays out, and the packages that CPack makes of it. No path is compiled in,
# so the tree can be moved: see driver/Installation.h.

install(TARGETS hrc DESTINATION bin)
install(TARGETS hrcRuntime DESTINATION lib/hrc)
install(DIRECTORY stdlib DESTINATION lib/hrc FILES_MATCHING PATTERN *.hr PATTERN missing.txt)
install(FILES packaging/hrc.1 DESTINATION share/man/man1)
install(FILES packaging/hrc.bash DESTINATION share/bash-completion/completions RENAME hrc)
install(FILES packaging/hrc.zsh DESTINATION share/zsh/vendor-completions RENAME _hrc)
install(FILES README.md DESTINATION share/doc/hrc)
install(DIRECTORY docs examples DESTINATION share/doc/hrc)
install(DIRECTORY editors DESTINATION share/hrc)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_FILE_NAME hrc-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_CONTACT "The hrc developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "compiler for a lazy language with impredicative types")
set(CPACK_PACKAGE_DESCRIPTION "\
hrc compiles a Haskell-like language with higher-rank, impredicative and
second-order types to native executables. It has an interactive prompt and
a language server.")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# The shared libraries are read off the executable. These are for the `cc` that links programs.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | clang, libc6-dev, libgmp-dev")
include(CPack)
