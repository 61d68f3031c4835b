#pragma once

#include <algorithm>
#include <array>
#include <numeric>

#include "core/index/word_index.hpp"
#include "kernels/simd/follower.hpp"

namespace klcf::KLCF_BUILD {

/// Leads from the word index, followed in batches. A lone lead would wait on two cache misses, and
/// in the query's order the follower knows the long matches that it has just walked.
class LeadBatch {
 public:
  LeadBatch(const Pair& pair, const WordIndex& index, Findings& findings)
      : pair_(pair), positions_(index.positions()), follower_(pair, findings) {}

  /// The word `offset` letters into the probe may match at an entry of the index.
  void add(Interval probe, Position offset, Position entry) {
    __builtin_prefetch(positions_ + entry);
    leads_.push_back({probe, offset, entry});
    if (leads_.size() > lag) fetch(leads_[leads_.size() - 1 - lag]);
    if (leads_.size() == capacity) flush();
  }

  [[gnu::noinline]] void flush() {
    for (Lead& lead : std::span(leads_).last(std::min(lag, leads_.size()))) fetch(lead);
    if (leads_.size() > bins) sort_roughly();
    for (const Lead& lead : leads_) follower_.follow(lead.probe, lead.place);
    leads_.clear();
  }

 private:
  static constexpr std::size_t capacity = 1024;  // Their letters fit in the second-level cache.
  static constexpr std::size_t lag = 8;
  static constexpr std::size_t bins = 128;

  struct Lead {
    Interval probe;
    Position offset;
    Position place;  // An entry of the index, and then the target letter opposite the probe.
  };

  /// Reads the lead's place, which has arrived by now, and sends for its letters. They come while
  /// the search goes on.
  void fetch(Lead& lead) const {
    lead.place = positions_[lead.place] - lead.offset;
    const std::int64_t back = lead.probe.start - Follower::surroundings(lead.probe);
    for (const Code* codes :
         {pair_.target.data() + std::min(lead.place, pair_.target.size()) - back,
          pair_.query.data() + lead.probe.start - back}) {
      __builtin_prefetch(codes);
      __builtin_prefetch(codes + 63);
    }
  }

  void sort_roughly() {
    const auto start_of = [](const Lead& lead) { return lead.probe.start; };
    const auto [first, last] = std::ranges::minmax(leads_, {}, start_of);
    const auto shift = std::bit_width((start_of(last) - start_of(first)) / bins);
    const auto bin_of = [shift, origin = start_of(first)](const Lead& lead) {
      return (lead.probe.start - origin) >> shift;
    };
    std::array<Position, bins> cursors{};
    for (const Lead& lead : leads_) ++cursors[bin_of(lead)];
    std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), Position{0});
    sorted_.resize(leads_.size());
    for (const Lead& lead : leads_) sorted_[cursors[bin_of(lead)]++] = lead;
    std::swap(leads_, sorted_);
  }

  const Pair& pair_;
  const Position* positions_;
  Follower follower_;
  LargeVector<Lead> leads_;
  LargeVector<Lead> sorted_;
};

}  // namespace klcf::KLCF_BUILD
