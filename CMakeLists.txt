cmake_minimum_required(VERSION 3.22)
project(klcf
  VERSION 0.1.0
  DESCRIPTION "Exact longest common substrings and matching statistics with k mismatches"
  LANGUAGES CXX)

option(KLCF_BUILD_PROGRAM "Build the klcf program" ${PROJECT_IS_TOP_LEVEL})
option(KLCF_BUILD_TESTS "Build the tests" OFF)
option(KLCF_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(KLCF_BUILD_FUZZERS "Build the libFuzzer targets (needs clang)" OFF)
option(KLCF_KERNELS_ONLY "Build only the kernels and their tests, for a cross build" OFF)
option(KLCF_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(KLCF_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
endif()

include(GNUInstallDirs)
include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Kernels.cmake)

add_subdirectory(core)
add_subdirectory(kernels)
if(NOT KLCF_KERNELS_ONLY)
  add_subdirectory(parallel)
endif()
if(KLCF_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
