#include "core/output/tree/bootstrap.hpp"

#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "core/base/system/hash.hpp"
#include "core/base/system/machine.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

std::size_t first_value_of(std::size_t i, std::size_t j, std::size_t count) {
  const auto [low, high] = std::minmax(i, j);
  return (high * (high - 1) / 2 + low) * count;
}

}  // namespace

void Replicates::reset(std::size_t genomes) {
  if (static_cast<double>(bytes_for(genomes, 1)) * static_cast<double>(count_) >
      static_cast<double>(memory_limit())) {
    throw Error(fmt::format("{} replicates of {} genomes do not fit in {} of memory", count_,
                            genomes, format_bytes(memory_limit())));
  }
  genomes_ = genomes;
  values_.assign(first_value_of(0, genomes, count_), std::numeric_limits<float>::quiet_NaN());
}

std::span<float> Replicates::of(std::size_t i, std::size_t j) {
  return std::span(values_).subspan(first_value_of(i, j, count_), count_);
}

std::span<const float> Replicates::of(std::size_t i, std::size_t j) const {
  return std::span(values_).subspan(first_value_of(i, j, count_), count_);
}

Draws::Draws(const Roster::Entry& genome, std::size_t replicates) : replicates_(replicates) {
  const std::size_t blocks = Blocks({0, genome.size}).count();
  times_.resize(blocks * replicates);
  for (std::size_t r = 0; r < replicates; ++r) {
    const std::uint64_t seed = scramble(genome.digest[1] + r);
    for (std::size_t draw = 0; draw < blocks; ++draw) {
      ++times_[scramble(seed + draw) % blocks * replicates + r];
    }
  }
}

std::vector<double> Draws::weigh(std::span<const std::uint64_t> series,
                                 std::vector<double> totals) const {
  if (series.size() * replicates_ != times_.size()) {
    throw Error("a pair's sums are not of its genome's blocks");
  }
  totals.resize(replicates_);
  const std::span sums(totals);
  for (std::size_t block = 0; block < series.size(); ++block) {
    if (series[block] == 0) continue;
    const auto value = static_cast<double>(series[block]);
    const std::span times = std::span(times_).subspan(block * sums.size(), sums.size());
    for (std::size_t r = 0; r < sums.size(); ++r) sums[r] += value * times[r];
  }
  return totals;
}

Resampler::Resampler(const Run& run, Replicates& replicates)
    : measure_(run.settings.measure), replicates_(replicates) {
  if (run.roster.queries > 0) {
    throw UsageError("a bootstrap needs every pair, so it excludes queries");
  }
  replicates.reset(run.roster.size());
  for (const Roster::Entry& genome : run.roster.entries) {
    draws_.emplace_back(genome, replicates.count());
  }
}

void Resampler::add(MemberPair pair, const Direction& first, const Direction& second) {
  const std::span values = replicates_.of(pair.first, pair.second);
  if (!is_acs(measure_.metric)) {
    const auto both = [&](std::size_t series) {
      return draws_[pair.second].weigh(
          second.tally.by_block.series(series),
          draws_[pair.first].weigh(first.tally.by_block.series(series)));
    };
    const std::vector columns = both(Tally::columns_series);
    const std::vector mismatches = both(Tally::mismatches_series);
    for (std::size_t r = 0; r < values.size(); ++r) {
      const double p = mismatches[r] / columns[r];
      values[r] = static_cast<float>(measure_.metric == Metric::jc ? jukes_cantor(p) : p);
    }
    return;
  }

  const auto one_way = [&](Member member, const Direction& own, const Direction& other) {
    const auto weighed = [&](std::size_t series) {
      return draws_[member].weigh(own.tally.by_block.series(series));
    };
    const std::vector shared = weighed(Tally::shared_series);
    const std::vector possible = weighed(Tally::possible_series);
    std::vector<double> distances = weighed(Tally::positions_series);
    for (std::size_t r = 0; r < distances.size(); ++r) {
      distances[r] =
          std::log10(other.size) / mean_length(shared[r], distances[r], measure_.metric) -
          std::log10(own.size) / mean_length(possible[r], distances[r], measure_.metric);
    }
    return distances;
  };
  const std::vector forth = one_way(pair.first, first, second);
  const std::vector back = one_way(pair.second, second, first);
  for (std::size_t r = 0; r < values.size(); ++r) {
    values[r] = static_cast<float>(std::max((forth[r] + back[r]) / 2, 0.0));
  }
}

void Resampler::add(MemberPair pair, const PairBlocks& blocks, AniDistance kind) {
  const auto both = [&](HomologySeries series) {
    return draws_[pair.second].weigh(blocks[1].series(series),
                                     draws_[pair.first].weigh(blocks[0].series(series)));
  };
  const bool is_jc = kind == AniDistance::jc;
  const std::vector parts = both(is_jc                      ? by_substitutions
                                 : kind == AniDistance::ani ? by_matches
                                                            : by_identical);
  const std::vector wholes = both(is_jc                      ? by_sites
                                  : kind == AniDistance::ani ? by_columns
                                                             : by_letters);
  const std::span values = replicates_.of(pair.first, pair.second);
  for (std::size_t r = 0; r < values.size(); ++r) {
    const double share = parts[r] / wholes[r];
    values[r] = static_cast<float>(is_jc ? jukes_cantor(share) : 1 - share);
  }
}

}  // namespace klcf
