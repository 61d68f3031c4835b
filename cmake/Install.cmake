# cmake --install, the CMake package, and the Debian package.
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/klcf")
install(TARGETS klcf klcf_core klcf_kernels klcf_search EXPORT klcf-targets)
install(DIRECTORY core/include/ parallel/include/ TYPE INCLUDE)
install(EXPORT klcf-targets NAMESPACE klcf:: DESTINATION "${package_folder}")
write_basic_package_version_file(klcf-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES
  cmake/klcf-config.cmake
  cmake/LinkedLibraries.cmake
  cmake/Require.cmake
  "${PROJECT_BINARY_DIR}/klcf-config-version.cmake"
  DESTINATION "${package_folder}")
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(NOT KLCF_BUILD_PROGRAM)
  return()
endif()
install(TARGETS klcf_program)
install(FILES cli/klcf.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES cli/completion.bash RENAME klcf
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(DIRECTORY parallel/cluster DESTINATION "${CMAKE_INSTALL_DATADIR}/klcf")

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The klcf maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only programs that link the library need these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "libarchive-dev, libdivsufsort-dev, libfmt-dev, libsqlite3-dev, libtbb-dev, libzip-dev, libzstd-dev, zlib1g-dev")
include(CPack)
