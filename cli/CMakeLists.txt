klcf_require(CLI11 2.1 libcli11-dev)

add_library(klcf_cli OBJECT
  ani_commands.cpp
  arguments.cpp
  command_line.cpp
  console.cpp
  distance_commands.cpp
  earlier_outputs.cpp
  info_commands.cpp
  inputs.cpp
  main.cpp
  marker_commands.cpp
  output.cpp
  pack_command.cpp
  pair_commands.cpp
  place_commands.cpp
  results.cpp
  signals.cpp
  snps_command.cpp
  tree_files.cpp
  values.cpp)
klcf_configure(klcf_cli)
klcf_compile_quickly(klcf_cli)
target_link_libraries(klcf_cli PUBLIC klcf fmt::fmt PRIVATE CLI11::CLI11)

add_executable(klcf_program $<TARGET_OBJECTS:klcf_cli>)
klcf_configure(klcf_program)
set_target_properties(klcf_program PROPERTIES OUTPUT_NAME klcf)
target_link_libraries(klcf_program PRIVATE klcf fmt::fmt)
