#pragma once

#include <memory>
#include <span>
#include <unordered_map>

#include "parallel/aligned/ani/screen.hpp"

namespace klcf {

/// Aligns any list of pairs, in blocks of genomes that fit the memory.
class Aligner {
 public:
  /// With `keeps`, half of that memory holds genomes from one call to the next.
  explicit Aligner(AniJob& job, bool keeps = false)
      : job_(job),
        shelf_room_(keeps ? job.memory.block_bytes / 2 : 0),
        screen_(job, job.memory.block_bytes - shelf_room_) {}

  [[nodiscard]] Screen& screen() { return screen_; }

  /// Those of the screen's candidates that pass it and the thresholds, in order.
  [[nodiscard]] std::vector<AlignedPair> passing(std::span<const MemberPair> candidates,
                                                 const Meter& meter);

  /// Gives each pair its homology: from the store, or else computed and stored.
  [[nodiscard]] std::vector<AlignedPair> align(std::span<const MemberPair> pairs,
                                               const Meter& meter);

  /// Lets go of the genomes that it keeps.
  void clear();

  [[nodiscard]] std::size_t aligned() const { return aligned_; }

  /// Says how many pairs were aligned, and how many came from the store.
  void explain() const;

 private:
  using Prepared = std::shared_ptr<const PreparedGenome>;
  class Round;

  /// With `judges`, a pair that fails loses its homology.
  [[nodiscard]] std::vector<AlignedPair> run(std::span<const MemberPair> pairs, bool judges,
                                             const Meter& meter);
  void judge(AlignedPair& entry, PairScreen::Loaded loaded);
  [[nodiscard]] Prepared prepare(Member member);

  AniJob& job_;
  std::size_t shelf_room_;
  Screen screen_;
  std::mutex mutex_;  // For the two below.
  std::unordered_map<Member, Prepared> shelf_;
  std::size_t shelf_bytes_ = 0;
  std::size_t aligned_ = 0;
  std::size_t recalled_ = 0;
};

}  // namespace klcf
