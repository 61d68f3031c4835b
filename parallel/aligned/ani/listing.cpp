#include "parallel/aligned/ani/listing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/aligned/align/thresholds.hpp"

namespace klcf {

// As for dist, the matrix is cut into stripes that are walked column by column, so that a shard is
// close to a square. But a genome's place in it comes from its digest, so a pair stays in its shard
// when genomes are added. Stores rely on this cut, so it must not change.
std::size_t shard_of(const Run& run, MemberPair pair) {
  if (run.shards == 1) return 1;
  const auto place = [&](Member member) {
    return static_cast<double>(run.roster.entries[member].digest[0] >> 11U) * 0x1p-53;
  };
  const auto shards = static_cast<double>(run.shards);
  double before = place(pair.second);  // The share of all pairs that the walk has passed.
  if (run.roster.queries == 0) {
    const double height = 1 / std::round(std::sqrt(2 * shards));
    const double top = std::floor(std::min(place(pair.first), before) / height) * height;
    const double across = std::max(place(pair.first), before) - top;
    before = top * (2 - top) + (across < height ? across * across : height * (2 * across - height));
  }
  return 1 + std::min(static_cast<std::size_t>(before * shards), run.shards - 1);
}

Listing::Listing(const Run& run, const IdentitySink& sink, Source source, std::size_t band,
                 const AniReplicates& replicates)
    : run_(run), sink_(sink), source_(std::move(source)), band_(band) {
  for (std::size_t kind = 0; kind < replicates.size(); ++kind) {
    if (replicates.at(kind) != nullptr) {
      resamplers_.emplace_back(static_cast<AniDistance>(kind),
                               Resampler(run, *replicates.at(kind)));
    }
  }
}

void Listing::add(std::span<const MemberPair> pairs, const Meter& meter) {
  const Thresholds thresholds = run_.settings.ani.value_or(Thresholds{});
  for (std::size_t first = 0; first < pairs.size(); first += band_) {
    const std::span band = pairs.subspan(first, std::min(band_, pairs.size() - first));
    for (const auto& [pair, homology, blocks] :
         source_(band, meter.part(ratio(band.size(), pairs.size())))) {
      const Identity identity = identity_of(homology.value());
      if (thresholds != Thresholds{} && !passes(identity, thresholds)) continue;
      if (std::isnan(identity.jc)) caveats_.note_undefined(pair);
      for (auto& [kind, resampler] : resamplers_) resampler.add(pair, *blocks, kind);
      sink_(pair.first, pair.second, identity);
    }
  }
}

void Listing::add_all(std::size_t shard, const Meter& meter) {
  const Roster& roster = run_.roster;
  std::vector<MemberPair> band;
  std::size_t passed = 0;
  const auto flush = [&] {
    add(band, meter.part(ratio(std::exchange(passed, 0), roster.pair_count())));
    band.clear();
  };
  for (Member row = 0; row < roster.rows().end; ++row) {
    for (Member column = std::max(row + 1, roster.queries); column < roster.size(); ++column) {
      ++passed;
      if (shard == 0 || shard_of(run_, {row, column}) == shard) band.push_back({row, column});
      if (band.size() == band_) flush();
    }
  }
  flush();
}

}  // namespace klcf
