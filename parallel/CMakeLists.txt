add_library(klcf STATIC
  aligned/ani/aligner.cpp
  aligned/ani/ani_api.cpp
  aligned/ani/ani_job.cpp
  aligned/ani/cluster_order.cpp
  aligned/ani/clustering.cpp
  aligned/ani/estimates.cpp
  aligned/ani/listing.cpp
  aligned/ani/member_pair.cpp
  aligned/ani/pair_screen.cpp
  aligned/ani/screen.cpp
  aligned/ani/screen_plan.cpp
  aligned/ani/sketch_join.cpp
  aligned/snps/caller.cpp
  aligned/snps/reference.cpp
  aligned/snps/snps_api.cpp
  assays/collection_statistics.cpp
  assays/genome_feed.cpp
  assays/markers.cpp
  assays/matches.cpp
  assays/piece_search.cpp
  assays/places_api.cpp
  assays/site_finder.cpp
  base/arena.cpp
  base/decisions.cpp
  base/lazy.cpp
  base/meter.cpp
  base/system_info.cpp
  base/workers.cpp
  dist/all_pairs.cpp
  dist/block.cpp
  dist/caveats.cpp
  dist/collection_api.cpp
  dist/job.cpp
  dist/job_estimate.cpp
  dist/memory_plan.cpp
  dist/pair_table.cpp
  dist/schedule.cpp
  dist/scoring.cpp
  dist/shards.cpp
  dist/store_writer.cpp
  dist/trees_api.cpp
  exact/checks.cpp
  exact/comparison.cpp
  exact/cost_model.cpp
  exact/estimate.cpp
  exact/join_model.cpp
  exact/one_pass.cpp
  exact/pair_api.cpp
  exact/pair_tasks.cpp
  exact/pass_plan.cpp
  exact/prepared_target.cpp
  exact/prover.cpp
  exact/rungs.cpp
  exact/strategy.cpp
  exact/suffix_blocks.cpp
  input/catalog.cpp
  input/intake.cpp
  input/make_catalog.cpp
  input/reading.cpp
  storage/merge.cpp
  storage/pack_api.cpp)
add_library(klcf::klcf ALIAS klcf)
klcf_configure(klcf)
# klcf-critical-path links another in its place.
set_source_files_properties(base/arena.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(KLCF_SANITIZE_THREADS)  # oneTBB's library is not instrumented, so its headers must not be.
  set_source_files_properties(base/arena.cpp PROPERTIES
    COMPILE_OPTIONS -fno-sanitize=thread COMPILE_DEFINITIONS KLCF_THREAD_SANITIZER)
endif()
target_compile_definitions(klcf PRIVATE KLCF_VERSION="${PROJECT_VERSION}")
target_include_directories(klcf PUBLIC
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/core/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(klcf PRIVATE klcf_kernels klcf_core fmt::fmt TBB::tbb Threads::Threads)
