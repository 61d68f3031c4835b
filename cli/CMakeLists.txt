find_package(CLI11 REQUIRED)

add_executable(klcf_program
  arguments.cpp
  console.cpp
  distance_commands.cpp
  info_commands.cpp
  main.cpp
  output.cpp
  pair_commands.cpp
  signals.cpp
  values.cpp)
klcf_configure(klcf_program)
set_target_properties(klcf_program PROPERTIES OUTPUT_NAME klcf)
target_link_libraries(klcf_program PRIVATE klcf CLI11::CLI11 fmt::fmt TBB::tbb)
