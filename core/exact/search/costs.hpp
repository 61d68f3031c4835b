// The measured constants of the planner, in nanoseconds on one AVX-512 core. Only their ratios
// matter, and no answer depends on them. `klcf_bench --benchmark_filter=costs` measures them again.
#pragma once

namespace klcf::costs {

/// A cost that depends on whether the word index fits in a core's own cache.
struct ByCache {
  double cached;
  double large;

  [[nodiscard]] constexpr double at(bool is_cached) const { return is_cached ? cached : large; }
};

// Scans.
inline constexpr double vector_operation = 0.11;
inline constexpr double narrow_blend = 5;    // In operations: one without AVX-512.
inline constexpr double sieve_vector = 1.7;  // One row of a vector of diagonals, before the rings.
inline constexpr double ring_cell = 0.35;    // One cell of the ring queues.
inline constexpr double queue_row = 2;       // Setting out on one query letter, in each kernel.
inline constexpr double bitslice_row = 5;
inline constexpr double endings_row = 6;
inline constexpr double probe = 30;          // Listing and dealing out one probe.
inline constexpr ByCache scan_lead{20, 35};  // Following one lead of a scan.
inline constexpr double scalar_cell = 3;
inline constexpr double walk_cell = 6;  // Of constant-space and lce.

// Building a target's structures: once, and for each letter, entry or byte.
inline constexpr double planes = 2000;
inline constexpr double planes_letter = 0.8;
inline constexpr double planes_byte = 0.06;
inline constexpr double index = 3000;
inline constexpr ByCache index_entry{10, 16};

// Lookups.
inline constexpr ByCache lookup{30, 40};      // One piece of a probe.
inline constexpr ByCache bucket{3, 12};       // Reaching one bucket in sorted order.
inline constexpr ByCache bucket_miss{0, 20};  // More, where lookups are too sparse for that order.
inline constexpr ByCache entry_read{0.03, 0.15};
inline constexpr double flank_test = 0.018;     // One side of one entry.
inline constexpr double second_flank = 0.013;   // The other side too.
inline constexpr ByCache lookup_lead{40, 100};  // Following an entry that passes.
inline constexpr double lone_lookup = 200;      // One that shares no cache line with another.

// One pass.
inline constexpr double pass_operation = 0.16;    // Of its counters, with their loads.
inline constexpr double narrow_operation = 1.75;  // In those: one without AVX-512's ternary logic.
inline constexpr double sweep_operation =
    1.35;                                   // In those: a sweep reads from the second-level cache.
inline constexpr ByCache pass_lead{9, 20};  // Listing and following one, and raising both maxima.
inline constexpr double sweep_listed = 8;   // More for one of a sweep, which reads codes.
inline constexpr double slow_lead = 4;      // In those: one whose match must be walked.
inline constexpr double pass_position = 1.5;
inline constexpr double related_position = 15;  // What rounds take where anchors leave little.
/// A pass for both genomes, in searches of one whose starts lie scattered among inherited ones.
inline constexpr double both_ways = 0.7;

// The join.
inline constexpr double join_tile = 6000;
inline constexpr ByCache join_entry{4.5, 8};  // Sorting one place for one seed,
inline constexpr double join_word = 2;        // and each further word of its context.
inline constexpr double prefix_letter = 6;   // In operations: comparing a vector of places with it.
inline constexpr double join_row = 14;       // In operations: a test's own, beside its columns.
inline constexpr double join_column = 2;     // In operations: filling a counter,
inline constexpr double join_placement = 7;  // and sliding it.
inline constexpr double join_listed = 4.5;   // A pair that passes a seed, until it is dropped,
inline constexpr double listed_word = 4;     // and each further word of its context.
inline constexpr double probe_listed = 15;   // The same for a probe,
inline constexpr ByCache probe_lead{35, 70};    // and following one that is kept.
inline constexpr double narrow_handling = 1.5;  // Of entries and leads, without AVX-512.

// Rounds.
inline constexpr double round = 8000;             // Planning one, and dealing it out.
inline constexpr double rounds_for_chance = 1.5;  // That a position with only chance matches takes,
inline constexpr double leads_for_chance = 3;     // and its leads.
inline constexpr double scanned_ladder =
    0.65;  // What remains of that where leads fall in known matches.
inline constexpr double scanned_run =
    0.6;  // What remains of a scan of lone windows: they come in runs.
inline constexpr double narrow_flanks =
    1.3;  // Lookups in a large index, without AVX-512's bit counts.

// Real genomes beside random ones, as organelles, phages and bacteria have it.
inline constexpr double uneven_agreement =
    1.03;  // Their composition varies, which gives more matches.
inline constexpr double uneven_matches =
    0.12;  // The variance of the logarithm of a window's matches.
inline constexpr double scattered_spacing = 4;  // Of the unrelated positions of two relatives.
inline constexpr double seen_homology = 0.4;  // What related_share finds between distant relatives.
/// The join takes single windows only if it is this much cheaper than the other engines. Those
/// close further windows as they go, which the join, with all its probes at once, cannot.
inline constexpr double join_margin = 1.5;

// Shortcuts along a diagonal.
inline constexpr double sample_anchor = 2000;  // An anchor for one sample.
inline constexpr double close_sample = 1500;  // Settling one sample of a close relative by lookups.
inline constexpr double walk_letter = 0.3;
inline constexpr double walk_mismatch = 25;

// Checking a place against a pattern: one that an engine found, and one letter of any place.
inline constexpr double site_lead = 80;
inline constexpr double site_letter = 2;

/// Seeding, listing and totalling one query position.
inline constexpr double position = 1;

}  // namespace klcf::costs
