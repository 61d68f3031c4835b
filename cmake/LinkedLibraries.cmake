# What the static library needs at link time. The installed package reads this file too.
include("${CMAKE_CURRENT_LIST_DIR}/Require.cmake")

find_package(Threads REQUIRED)
klcf_require(fmt 9.1 libfmt-dev)
klcf_require(LibArchive 3.6 libarchive-dev)
klcf_require(SQLite3 3.37 libsqlite3-dev)
klcf_require(TBB 2021.5 libtbb-dev)
klcf_require(ZLIB 1.2.11 zlib1g-dev)
klcf_require_library(deflate libdeflate-dev libdeflate)
klcf_require_library(divsufsort libdivsufsort-dev)
klcf_require_library(zip libzip-dev)
klcf_require_library(zstd libzstd-dev)
klcf_require_minor(zstd ZSTD 1.4 libzstd-dev)
