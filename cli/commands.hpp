// Each command reads its inputs, makes one library call, and writes the result.
#pragma once

#include "cli/arguments.hpp"
#include "cli/console.hpp"

namespace klcf::cli {

void run_lcf(const Arguments& arguments);
void run_ms(const Arguments& arguments);
void run_dist(const Arguments& arguments, Console& console);
void run_ani(const Arguments& arguments, Console& console);
void run_cluster(const Arguments& arguments, Console& console);
void run_merge(const Arguments& arguments, Console& console);
void run_info(const Arguments& arguments);

/// The answer to --dry-run. It goes to standard output, so that -o keeps what it holds.
void print_estimate(const Estimate& estimate, std::size_t more_bytes = 0);

}  // namespace klcf::cli
