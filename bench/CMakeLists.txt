klcf_require(benchmark 1.7 libbenchmark-dev)

add_executable(klcf_bench
  ani_bench.cpp bounds_bench.cpp choice_bench.cpp collection_bench.cpp costs_bench.cpp
  engines_bench.cpp peak_bench.cpp rate_bench.cpp scaling_bench.cpp)
klcf_configure(klcf_bench)
target_compile_definitions(klcf_bench PRIVATE
  KLCF_COMPILER="${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
target_link_libraries(klcf_bench PRIVATE klcf klcf_core klcf_simulation benchmark::benchmark_main fmt::fmt)

if(KLCF_BUILD_PROGRAM)
  add_executable(klcf-critical-path timed_arena.cpp)
  klcf_configure(klcf-critical-path)
  target_link_libraries(klcf-critical-path PRIVATE klcf_cli)
endif()

add_executable(klcf-seed-families seed_families.cpp)
klcf_configure(klcf-seed-families)
target_link_libraries(klcf-seed-families PRIVATE klcf_search fmt::fmt)
