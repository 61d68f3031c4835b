#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "parallel/aligned/ani/ani_job.hpp"

namespace klcf {

/// The screen's verdict on single pairs, which is the same as an index gives. A sparse sketch is a
/// prefix of a dense one, and between close relatives it is enough, so sketches grow only as far as
/// they must. Threads may share it.
class PairScreen {
 public:
  /// The letters of a pair's genomes, or null for those that the caller has not loaded.
  using Loaded = std::array<const DoubleStrand*, 2>;

  explicit PairScreen(const AniJob& job) : job_(job) {}

  [[nodiscard]] bool passes(MemberPair pair, Loaded loaded = {});
  /// A quicker test, which only pairs far above the thresholds pass.
  [[nodiscard]] bool passes_easily(MemberPair pair);

 private:
  using Kept = std::shared_ptr<const Sketch>;

  struct Shelf {
    std::mutex mutex;
    std::unordered_map<Member, Kept> sketches;
    std::size_t bytes = 0;
  };

  /// With one part in `thinning` of the pair's words.
  [[nodiscard]] bool passes_with(HashLimit thinning, MemberPair pair, Loaded loaded);
  [[nodiscard]] Kept kept_sketch(Member member, HashLimit limit, HashLimit thinning,
                                 const DoubleStrand* loaded);
  [[nodiscard]] Sketch new_sketch(Member member, HashLimit limit, const DoubleStrand* loaded,
                                  const Sketch* partner = nullptr) const;

  const AniJob& job_;
  std::array<Shelf, 61> shelves_;
};

}  // namespace klcf
