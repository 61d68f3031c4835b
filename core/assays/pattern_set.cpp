#include "core/assays/pattern_set.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "core/assays/cores.hpp"
#include "core/assays/spelling.hpp"
#include "core/base/sequence/target.hpp"
#include "core/exact/search/chance.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

constexpr std::size_t longest_pattern = 1'000'000;

std::string checked_letters(const Pattern& pattern, Alphabet alphabet) {
  std::string letters = bare_letters(pattern.letters, alphabet);
  if (letters.empty()) throw Error(fmt::format("the pattern '{}' has no letters", pattern.name));
  if (letters.size() > longest_pattern) {
    throw Error(
        fmt::format("the pattern {} has more than {} letters; name the patterns first, or compare "
                    "genomes with klcf matches",
                    pattern.name, longest_pattern));
  }
  const std::string stray = stray_in(letters, alphabet);
  if (stray.empty()) return letters;
  throw Error(fmt::format(
      "the pattern {} has {}, which is not a {}", pattern.name, stray,
      alphabet == Alphabet::dna ? "DNA letter, and the genomes are dna" : "protein letter"));
}

/// The loose letters count as if they all had their mean number of choices.
double chance_of(const OrientedPattern& pattern, Position k, double agree) {
  const Interval loose = pattern.loose();
  double exact = 1;
  double sum = 0;
  Position telling = 0;
  for (Position i = 0; i < pattern.size(); ++i) {
    const double chance = agree * pattern.choices(i);
    if (!loose.contains(i)) {
      exact *= chance;
    } else if (chance < 1) {
      sum += std::log(std::max(chance, agree));
      ++telling;
    }
  }
  return telling == 0 ? exact : exact * chance_of_match(telling, k, std::exp(sum / telling));
}

struct Draft {
  LargeVector<Code> codes = allocate_codes(0);
  std::vector<Position> bounds{0};
  std::vector<PatternSet::Group::Origin> origins;
  Band lengths{max_genome_size, 0};

  void add(std::span<const Code> spelling, PatternSet::Group::Origin origin) {
    if (codes.size() + spelling.size() > max_genome_size) {
      throw Error("the patterns are too many; split them");
    }
    const auto size = static_cast<Position>(spelling.size());
    codes.insert(codes.end(), spelling.begin(), spelling.end());
    bounds.push_back(bounds.back() + size);
    origins.push_back(origin);
    lengths = {std::min(lengths.shortest, size), std::max(lengths.longest, size)};
  }
};

}  // namespace

PatternSet::PatternSet(const std::vector<Pattern>& patterns, Alphabet alphabet,
                       const Options& options, const FindOptions& wanted, std::size_t constrained)
    : alphabet_(alphabet) {
  for (std::size_t p = 0; p < patterns.size(); ++p) {
    const std::string letters = checked_letters(patterns[p], alphabet);
    const FindOptions ends = p < constrained ? wanted : FindOptions{};
    oriented_.emplace_back(p, letters, alphabet, Strand::forward, ends);
    if (strand_count(alphabet, options.strands) == 2) {
      oriented_.emplace_back(p, letters, alphabet, Strand::reverse, ends);
    }
    longest_ = std::max(longest_, oriented_.back().size());
  }
  k_ = static_cast<Position>(std::min<std::size_t>(options.mismatches, longest_));

  const double agree = alphabet == Alphabet::dna ? 0.25 : 0.06;
  std::map<Position, Draft> by_k;
  for (std::uint32_t i = 0; i < oriented_.size(); ++i) {
    density_ += chance_of(oriented_[i], k_, agree);
    const std::optional<Core> core = choose_core(oriented_[i], k_, agree);
    if (!core) {
      coreless_.push_back(i);
      continue;
    }
    for (const std::vector<Code>& spelling : spellings_of(oriented_[i], *core)) {
      by_k[core->k].add(spelling, {i, core->span.start});
    }
  }
  for (auto& [k, draft] : by_k) {
    groups_.push_back({k, draft.lengths,
                       Text(alphabet, std::move(draft.codes), std::move(draft.bounds)),
                       std::move(draft.origins)});
  }
}

}  // namespace klcf
