add_library(klcf STATIC
  ani/aligner.cpp
  ani/ani_api.cpp
  ani/ani_job.cpp
  ani/cluster_order.cpp
  ani/clustering.cpp
  ani/estimates.cpp
  ani/listing.cpp
  ani/member_pair.cpp
  ani/pair_screen.cpp
  ani/screen.cpp
  ani/screen_plan.cpp
  ani/sketch_join.cpp
  collection/all_pairs.cpp
  collection/block.cpp
  collection/catalog.cpp
  collection/caveats.cpp
  collection/collection_api.cpp
  collection/job.cpp
  collection/job_estimate.cpp
  collection/memory_plan.cpp
  collection/pair_table.cpp
  collection/reading.cpp
  collection/scan.cpp
  collection/schedule.cpp
  collection/scoring.cpp
  collection/shards.cpp
  collection/store_writer.cpp
  collection/trees_api.cpp
  markers/collection_statistics.cpp
  markers/markers.cpp
  merge/merge.cpp
  pack/pack_api.cpp
  pair/checks.cpp
  pair/comparison.cpp
  pair/cost_model.cpp
  pair/estimate.cpp
  pair/join_model.cpp
  pair/one_pass.cpp
  pair/rungs.cpp
  pair/pair_api.cpp
  pair/pair_tasks.cpp
  pair/pass_plan.cpp
  pair/prepared_target.cpp
  pair/prover.cpp
  pair/strategy.cpp
  pair/suffix_blocks.cpp
  places/genome_feed.cpp
  places/matches.cpp
  places/places_api.cpp
  places/piece_search.cpp
  places/site_finder.cpp
  runtime/arena.cpp
  runtime/decisions.cpp
  runtime/lazy.cpp
  runtime/meter.cpp
  runtime/system_info.cpp
  runtime/workers.cpp
  snps/caller.cpp
  snps/reference.cpp
  snps/snps_api.cpp)
add_library(klcf::klcf ALIAS klcf)
klcf_configure(klcf)
# klcf-critical-path links another in its place.
set_source_files_properties(runtime/arena.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(klcf PRIVATE KLCF_VERSION="${PROJECT_VERSION}")
target_include_directories(klcf PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(klcf PRIVATE klcf_kernels klcf_core fmt::fmt TBB::tbb Threads::Threads)
