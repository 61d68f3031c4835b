cmake_minimum_required(VERSION 3.22)
project(compare LANGUAGES CXX)

# With -DKLCF_GIT=<url>, klcf is fetched and built here. Without, an installed one is used.
if(KLCF_GIT)
  set(KLCF_TAG main CACHE STRING "The branch, tag or commit to fetch")
  include(FetchContent)
  FetchContent_Declare(klcf GIT_REPOSITORY "${KLCF_GIT}" GIT_TAG "${KLCF_TAG}")
  FetchContent_MakeAvailable(klcf)
else()
  find_package(klcf REQUIRED)
endif()

add_executable(compare compare.cpp)
target_link_libraries(compare PRIVATE klcf::klcf)
