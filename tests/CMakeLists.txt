find_package(doctest REQUIRED)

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

klcf_add_tests(kernels LINK klcf_kernels SUITES kernels)
if(KLCF_KERNELS_ONLY)
  return()
endif()

target_sources(klcf_test_support PRIVATE support/agreement.cpp support/files.cpp)
target_link_libraries(klcf_test_support PUBLIC klcf fmt::fmt PRIVATE LibArchive::LibArchive)

klcf_add_tests(parallel SUITES engines suffix_tree)
