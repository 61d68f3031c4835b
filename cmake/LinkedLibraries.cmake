# What the static library needs at link time. The installed package reads this file too.
find_package(fmt REQUIRED)
find_package(LibArchive REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(TBB 2021.5 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

if(NOT TARGET klcf::divsufsort)
  find_library(KLCF_DIVSUFSORT_LIBRARY divsufsort REQUIRED)
  find_path(KLCF_DIVSUFSORT_INCLUDE_DIR divsufsort.h REQUIRED)
  add_library(klcf::divsufsort UNKNOWN IMPORTED)
  set_target_properties(klcf::divsufsort PROPERTIES
    IMPORTED_LOCATION "${KLCF_DIVSUFSORT_LIBRARY}"
    INTERFACE_INCLUDE_DIRECTORIES "${KLCF_DIVSUFSORT_INCLUDE_DIR}")
endif()
