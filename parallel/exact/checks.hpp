// What every entry point of the library verifies before it starts.
#pragma once

#include <string_view>

#include "klcf/ani.hpp"
#include "klcf/collection.hpp"
#include "klcf/markers.hpp"
#include "klcf/options.hpp"

namespace klcf {

/// Throws UsageError if the engine cannot do the task, and Error if the CPU lacks the instructions.
void check_engine(const Options& options, bool longest_only);

/// Also throws UsageError if the options for distances contradict each other.
void check_distance_options(const Options& options, const DistanceOptions& wanted);

/// The same for markers.
void check_marker_options(const Options& options, const MarkerOptions& wanted, bool has_excluded);

/// The same for ani and for cluster.
void check_ani_options(const AniOptions& wanted, bool has_queries);
void check_quality_filters(const ClusterOptions& wanted, bool has_qualities);

/// Throws UsageError if there is no such shard.
void check_shard(Shard shard);

/// Throws Error if the genome is too large for the aligner.
void check_alignable(std::string_view name, Position size);

/// Throws Error, naming both, if the alphabets differ.
void check_alphabets(std::string_view first, Alphabet first_alphabet, std::string_view second,
                     Alphabet second_alphabet);

}  // namespace klcf
