find_package(benchmark REQUIRED)

add_executable(klcf_bench
  bounds_bench.cpp choice_bench.cpp collection_bench.cpp engines_bench.cpp peak_bench.cpp rate_bench.cpp)
klcf_configure(klcf_bench)
target_link_libraries(klcf_bench PRIVATE klcf klcf_simulation benchmark::benchmark_main fmt::fmt)
