klcf_require(doctest 2.4 doctest-dev)

add_library(klcf_test_support STATIC support/cases.cpp support/reference.cpp)
klcf_configure(klcf_test_support)
target_link_libraries(klcf_test_support PUBLIC klcf_simulation klcf_search)

add_library(klcf_test_main STATIC main.cpp)
klcf_configure(klcf_test_main)
target_link_libraries(klcf_test_main PUBLIC doctest::doctest klcf_test_support)
target_compile_definitions(klcf_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# klcf_add_tests(folder LINK ... SUITES ...): one program for a folder, and one CTest entry for each
# of its files, <suite>_test.cpp.
function(klcf_add_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "LINK;SUITES")
  set(program klcf_${folder}_tests)
  add_executable(${program})
  klcf_configure(${program})
  target_link_libraries(${program} PRIVATE klcf_test_main ${tests_LINK})
  foreach(suite IN LISTS tests_SUITES)
    target_sources(${program} PRIVATE ${folder}/${suite}_test.cpp)
    add_test(NAME ${folder}/${suite} COMMAND ${program} --source-file=*/${suite}_test.cpp)
    set_tests_properties(${folder}/${suite} PROPERTIES SKIP_REGULAR_EXPRESSION "SKIPPED: ")
  endforeach()
endfunction()

klcf_add_tests(kernels LINK klcf_kernels SUITES align kernels pass seed)
target_sources(klcf_kernels_tests PRIVATE kernels/round.cpp)
if(KLCF_KERNELS_ONLY)
  return()
endif()

target_sources(klcf_test_support PRIVATE support/agreement.cpp support/files.cpp
  support/identities.cpp support/reference_places.cpp support/replay.cpp)
target_link_libraries(klcf_test_support PUBLIC klcf fmt::fmt PRIVATE LibArchive::LibArchive)

klcf_add_tests(base SUITES interval_set library machine stress)
klcf_add_tests(exact SUITES differential engines passes real_genomes suffix_tree)
klcf_add_tests(dist SUITES collection rates)
klcf_add_tests(aligned SUITES alignment ani_runs identity real_identities snps tracts weeks)
klcf_add_tests(assays SUITES markers patterns pcr places real_places)
klcf_add_tests(storage LINK SQLite::SQLite3 SUITES pack store)
klcf_add_tests(input SUITES archives masks priorities reading reading_errors)
klcf_add_tests(output SUITES tables tree trees)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME layout COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/layout_test.py")

if(KLCF_BUILD_PROGRAM)
  foreach(suite ani collections commands failures inputs long_runs markers memory outputs places
      report safety snps tables trees)
    add_test(NAME cli/${suite}
      COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/cli/${suite}_test.py")
    set_tests_properties(cli/${suite} PROPERTIES ENVIRONMENT
      "KLCF_BIN=$<TARGET_FILE_DIR:klcf_program>;KLCF_SANITIZE=$<BOOL:${KLCF_SANITIZE}>")
  endforeach()
  # The longest tests start first, so that none is left to run alone.
  set_tests_properties(cli/memory exact/real_genomes PROPERTIES COST 100)
endif()

if(KLCF_BUILD_PYTHON AND KLCF_BUILD_PROGRAM)
  find_package(Python REQUIRED COMPONENTS Interpreter)
  add_test(NAME python COMMAND "${Python_EXECUTABLE}" -B -m pytest -q -p no:cacheprovider
    "${CMAKE_CURRENT_SOURCE_DIR}/python")
  set_tests_properties(python PROPERTIES ENVIRONMENT
    "KLCF_BIN=$<TARGET_FILE_DIR:klcf_program>;PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endif()

if(KLCF_BUILD_FUZZERS)
  foreach(target aligner engines readers)
    add_executable(klcf_fuzz_${target} fuzz/${target}_fuzzer.cpp)
    klcf_configure(klcf_fuzz_${target})
    target_link_libraries(klcf_fuzz_${target} PRIVATE klcf_test_support)
    target_link_options(klcf_fuzz_${target} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
