# What the kernels need. It links no compiled library, so it cross-builds with a bare toolchain.
add_library(klcf_search STATIC
  align/alignment.cpp
  align/double_strand.cpp
  align/prepared_genome.cpp
  index/lookups.cpp
  index/packed_text.cpp
  index/plan_cache.cpp
  index/seed_plans.cpp
  index/word_index.cpp
  search/bound.cpp
  search/chance.cpp
  search/longest.cpp
  search/probes.cpp
  search/samples.cpp
  search/split_goal.cpp
  search/staircase.cpp
  search/statistics.cpp
  search/witness.cpp
  sequence/alphabet.cpp
  sequence/genome.cpp
  sequence/tandem_repeats.cpp
  sequence/target.cpp
  sequence/text.cpp
  system/large_vector.cpp)
klcf_configure(klcf_search)
if(KLCF_KERNELS_ONLY)
  target_link_libraries(klcf_search PUBLIC fmt::fmt-header-only)
  return()
endif()
target_link_libraries(klcf_search PRIVATE fmt::fmt)

add_library(klcf_core STATIC
  align/homology.cpp
  align/thresholds.cpp
  distance/fair_columns.cpp
  distance/kinship.cpp
  distance/matrix.cpp
  distance/sampling.cpp
  distance/segments.cpp
  distance/substitutions.cpp
  distance/tally.cpp
  groups/priorities.cpp
  io/byte_source.cpp
  io/decompress.cpp
  io/delimited.cpp
  io/genome_reader.cpp
  io/input_paths.cpp
  io/line_reader.cpp
  io/names.cpp
  io/numbers.cpp
  io/record_collector.cpp
  io/sequence_formats.cpp
  io/spill_file.cpp
  io/tables.cpp
  io/text_encoding.cpp
  paper/one_mismatch.cpp
  paper/row_tile.cpp
  paper/walks.cpp
  plot/heat_map.cpp
  plot/length_profile.cpp
  plot/png.cpp
  plot/svg.cpp
  screen/sieve.cpp
  screen/sketch.cpp
  screen/sketch_index.cpp
  store/digest.cpp
  store/format.cpp
  store/known_files.cpp
  store/run.cpp
  store/sqlite.cpp
  store/store.cpp
  store/store_ani.cpp
  suffix/joined_text.cpp
  suffix/lce_index.cpp
  suffix/leaf_lists.cpp
  suffix/suffix_array.cpp
  system/machine.cpp
  tree/midpoint.cpp
  tree/neighbour_joining.cpp
  tree/newick.cpp)
klcf_configure(klcf_core)
target_include_directories(klcf_core SYSTEM PRIVATE "${KLCF_XXHASH_INCLUDE_DIR}")
target_link_libraries(klcf_core
  PUBLIC klcf_search
  PRIVATE fmt::fmt klcf::divsufsort LibArchive::LibArchive SQLite::SQLite3 ZLIB::ZLIB)
