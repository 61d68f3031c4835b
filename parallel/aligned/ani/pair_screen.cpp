#include "parallel/aligned/ani/pair_screen.hpp"

#include <algorithm>

namespace klcf {

bool PairScreen::passes(MemberPair pair, Loaded loaded) {
  if (!job_.can_judge(pair.first) || !job_.can_judge(pair.second)) return true;
  return std::ranges::any_of(std::array{16, 4, 1}, [&](HashLimit thinning) {
    return passes_with(thinning, pair, loaded);
  });
}

bool PairScreen::passes_easily(MemberPair pair) {
  return job_.can_judge(pair.first) && job_.can_judge(pair.second) &&
         (passes_with(16, pair, {}) || passes_with(2, pair, {}));
}

bool PairScreen::passes_with(HashLimit thinning, MemberPair pair, Loaded loaded) {
  const Sieve& sieve = job_.screen_rule();
  if (job_.bases_of(pair.first) > job_.bases_of(pair.second)) {
    std::swap(pair.first, pair.second);
    std::ranges::reverse(loaded);
  }
  const Position size = job_.bases_of(pair.first);
  const HashLimit limit = divide_up(sieve.limit(size), thinning);
  const Kept small = kept_sketch(pair.first, limit, thinning, loaded[0]);
  Kept large = kept_sketch(pair.second, limit, thinning, loaded[1]);
  // At the density of a far smaller genome, a whole sketch would be larger than its letters.
  if (!large) {
    large = std::make_shared<const Sketch>(new_sketch(pair.second, limit, loaded[1], small.get()));
  }
  const HashLimit both = std::min({small->limit, large->limit, sieve.limit(size)});
  return sieve.passes(small->below(both), large->below(both), sieve.bar(size));
}

/// Null if the limit is beyond what is worth keeping.
PairScreen::Kept PairScreen::kept_sketch(Member member, HashLimit limit, HashLimit thinning,
                                         const DoubleStrand* loaded) {
  const Sieve& sieve = job_.screen_rule();
  if (const Sketch& held = job_.catalog.sketch(member); held.serves(sieve.weight(), limit)) {
    return {Kept(), &held};
  }
  Shelf& shelf = shelves_[member % shelves_.size()];
  std::unique_lock lock(shelf.mutex);
  if (const auto kept = shelf.sketches.find(member);
      kept != shelf.sketches.end() && kept->second->limit >= limit) {
    return kept->second;
  }
  lock.unlock();

  const HashLimit lasting = divide_up(sieve.lasting_limit(job_.bases_of(member)), thinning);
  if (lasting < limit) return nullptr;
  Kept made = std::make_shared<const Sketch>(new_sketch(member, lasting, loaded));
  lock.lock();
  if ((shelf.bytes += made->bytes() + 2 * sizeof(Sketch)) >
      job_.memory.screen_bytes / shelves_.size()) {
    shelf.sketches.clear();
    shelf.bytes = made->bytes();
  }
  return shelf.sketches[member] = made;
}

Sketch PairScreen::new_sketch(Member member, HashLimit limit, const DoubleStrand* loaded,
                              const Sketch* partner) const {
  const Catalog::SharedStrands letters =
      loaded == nullptr ? job_.catalog.load_strands(member) : nullptr;
  return sketch_of(loaded != nullptr ? *loaded : *letters, job_.screen_rule().weight(), limit,
                   partner);
}

}  // namespace klcf
