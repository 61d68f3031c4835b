# The compiler and the libraries that klcf builds with.
include("${CMAKE_CURRENT_LIST_DIR}/Require.cmake")

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12 OR
   CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 14)
  klcf_lacks("GCC 12 or Clang 14, or later" g++)
endif()
klcf_require(xsimd 8.1 libxsimd-dev)
klcf_require(fmt 9.1 libfmt-dev)

if(NOT KLCF_KERNELS_ONLY)
  include("${CMAKE_CURRENT_LIST_DIR}/LinkedLibraries.cmake")
  if(KLCF_STATIC_LIBARCHIVE)  # The shared one brings libxml2 and ICU, for a format that klcf lacks.
    find_library(KLCF_static_archive libarchive.a REQUIRED)
    set_target_properties(LibArchive::LibArchive PROPERTIES
      IMPORTED_LOCATION "${KLCF_static_archive}"
      INTERFACE_LINK_LIBRARIES "bz2;lzma;nettle;z;zstd")
  endif()
  klcf_require_header(utf8cpp/utf8 libutfcpp-dev)
  klcf_require_header(xxhash libxxhash-dev)
  klcf_require_minor(xxhash XXH 0.8 libxxhash-dev)
endif()
