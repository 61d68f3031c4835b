# Seeded genomes for the quick start, the tests and the benchmarks.
add_library(klcf_simulation STATIC simulation.cpp strains.cpp)
klcf_configure(klcf_simulation)

if(KLCF_BUILD_PROGRAM)
  add_executable(klcf-simulate main.cpp)
  klcf_configure(klcf-simulate)
  target_link_libraries(klcf-simulate PRIVATE klcf_simulation fmt::fmt)
endif()
