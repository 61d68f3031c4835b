klcf_require(doctest 2.4 doctest-dev)

add_library(klcf_test_support STATIC support/cases.cpp support/reference.cpp)
klcf_configure(klcf_test_support)
target_link_libraries(klcf_test_support PUBLIC klcf_simulation klcf_search)
target_compile_definitions(klcf_test_support PUBLIC
  KLCF_SANITIZED=$<OR:$<BOOL:${KLCF_SANITIZE}>,$<BOOL:${KLCF_SANITIZE_THREADS}>>)

add_library(klcf_test_main STATIC main.cpp)
klcf_configure(klcf_test_main)
klcf_compile_quickly(klcf_test_main)
target_link_libraries(klcf_test_main PUBLIC klcf_test_support doctest::doctest)
target_compile_definitions(klcf_test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

# klcf_add_tests(folder LINK ... SUITES ... REAL ...): one program for a folder, and one CTest entry
# for each of its files, <suite>_test.cpp. The cases of REAL files that are on_real_data() have an
# entry of their own, which is skipped without the data.
function(klcf_add_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 tests "" "" "LINK;SUITES;REAL")
  set(program klcf_${folder}_tests)
  add_executable(${program})
  klcf_configure(${program})
  klcf_compile_quickly(${program})
  target_link_libraries(${program} PRIVATE klcf_test_main ${tests_LINK})
  foreach(suite IN LISTS tests_SUITES tests_REAL)
    target_sources(${program} PRIVATE ${folder}/${suite}_test.cpp)
  endforeach()
  foreach(suite IN LISTS tests_SUITES)
    set(filter --source-file=*/${suite}_test.cpp)
    if(suite IN_LIST tests_REAL)
      list(APPEND filter --test-suite-exclude=real)
    endif()
    add_test(NAME ${folder}/${suite} COMMAND ${program} ${filter})
  endforeach()
  foreach(suite IN LISTS tests_REAL)
    string(REGEX REPLACE "^(real_)?(.+)" "${folder}/real_\\2" name ${suite})
    add_test(NAME ${name} COMMAND ${program} --source-file=*/${suite}_test.cpp --test-suite=real)
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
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
# Not in the support library, which the fuzzers link without doctest's runner.
target_sources(klcf_test_main PRIVATE support/real_data.cpp)

klcf_add_tests(base SUITES interval_set library machine stress)
klcf_add_tests(exact SUITES differential engines passes suffix_tree REAL real_genomes)
klcf_add_tests(dist SUITES collection rates)
klcf_add_tests(aligned SUITES alignment ani_runs identity snps tracts weeks
  REAL real_identities snps weeks)
klcf_add_tests(assays SUITES markers patterns pcr places REAL pcr real_places)
klcf_add_tests(storage LINK SQLite::SQLite3 SUITES pack store)
klcf_add_tests(input SUITES archives masks priorities reading reading_errors)
klcf_add_tests(output SUITES tables tree trees)

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME layout COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/layout_test.py")

if(KLCF_BUILD_PROGRAM)
  foreach(suite ani collections commands failures inputs long_runs markers memory one_tool
      outputs places plots report safety snps tables trees)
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
    target_compile_options(klcf_fuzz_${target} PRIVATE -fsanitize=fuzzer)
    target_link_options(klcf_fuzz_${target} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
