# The libraries that klcf builds with. scripts/install-packages lists their Debian packages.
find_package(xsimd REQUIRED)
find_package(fmt REQUIRED)

if(NOT KLCF_KERNELS_ONLY)
  include("${CMAKE_CURRENT_LIST_DIR}/LinkedLibraries.cmake")
  find_path(KLCF_XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
endif()
