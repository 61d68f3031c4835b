// What every entry point of the library verifies before it starts.
#pragma once

#include <string_view>

#include "klcf/collection.hpp"
#include "klcf/options.hpp"

namespace klcf {

/// Throws UsageError if the engine cannot do the task, and Error if the CPU lacks the instructions.
void check_engine(const Options& options, bool longest_only);

/// Also throws UsageError if the options for distances contradict each other.
void check_distance_options(const Options& options, const DistanceOptions& wanted);

/// Throws UsageError if there is no such shard.
void check_shard(Shard shard);

/// Throws Error, naming both, if the alphabets differ.
void check_alphabets(std::string_view first, Alphabet first_alphabet, std::string_view second,
                     Alphabet second_alphabet);

}  // namespace klcf
