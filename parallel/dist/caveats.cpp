#include "parallel/dist/caveats.hpp"

#include <cmath>

#include <fmt/format.h>

#include "core/base/strings/option_names.hpp"
#include "core/dist/sampling.hpp"

namespace klcf {
namespace {

/// Whether a genome's matches mostly end where its records or its known letters do, or at the
/// origin of a circle, so that the distance tells of those rather than of mutations.
bool is_cut_short(const Direction& genome, Position other_size, const Settings& settings) {
  constexpr Position shortest = 200;
  const double size = genome.size;
  const auto mean = [&](std::uint64_t sum) {
    return mean_length(static_cast<double>(sum), sample_count(genome.size, settings.measure.sample),
                       settings.measure.metric);
  };
  // The mean of a genome that matches in two pieces. Along one, ms falls evenly to 1.
  const auto mean_of_pieces = [&](double first, double second) {
    if (settings.measure.metric == Metric::acs) return (first * first + second * second) / 2 / size;
    return std::exp((first * std::log(first) + second * std::log(std::max(second, 1.0))) / size -
                    1);
  };
  const double own = mean(genome.tally.possible);
  const double shared = mean(genome.tally.shared);
  // A genome of N alone has its own warning.
  if (genome.size < shortest || own <= static_cast<double>(settings.mismatches)) return false;
  if (own < 0.98 * mean_of_pieces(size, 0)) return shared >= own / 4;
  // A rotation matches in two pieces. So does a copy with one indel, but its size differs.
  const double longer = genome.tally.longest;
  const double two_pieces = mean_of_pieces(longer, size - longer);
  return genome.size == other_size && longer >= size / 2 && longer < 0.98 * size &&
         std::abs(shared - two_pieces) < 0.005 * two_pieces;
}

std::string count_of_pairs(const Some& pairs) {
  return pairs.count() == 1 ? "1 pair" : fmt::format("{} pairs", pairs.count());
}

}  // namespace

void Caveats::add(Some& pairs, MemberPair pair) const {
  const std::vector<std::string>& names = run_.roster.names;
  pairs.add(pairs.is_full() ? "" : fmt::format("{} and {}", names[pair.first], names[pair.second]));
}

void Caveats::note(MemberPair pair, const Direction& first, const Direction& second,
                   const Distance& distance) {
  const Settings& settings = run_.settings;
  if (std::isnan(distance.value)) return note_undefined(pair);
  if (is_acs(settings.measure.metric) && settings.alphabet == Alphabet::dna && distance.value > 0 &&
      (is_cut_short(first, second.size, settings) || is_cut_short(second, first.size, settings))) {
    add(limited_, pair);
  }
}

void Caveats::report(Reporter& reporter) const {
  if (undefined_.count() > 0) {
    const Settings& settings = run_.settings;
    const std::string pairs = fmt::format("{} ({})", count_of_pairs(undefined_), undefined_.text());
    if (settings.ani) {
      reporter.warn(fmt::format("ani and jc are nan for {}, with no homology", pairs));
    } else if (is_acs(settings.measure.metric)) {
      reporter.warn(
          fmt::format("the value is nan for {}, with no letter in common; try a larger -k", pairs));
    } else {
      reporter.warn(
          fmt::format("the value is nan for {}, with too little homology; klcf ani lists only "
                      "the related pairs, and --metric acs has a value for all",
                      pairs));
    }
  }
  if (limited_.count() == 0) return;
  reporter.warn(fmt::format(
      "record ends or N limit the matches of {} ({}), so {} may show fragmentation, rotation or N "
      "rather than divergence; klcf ani does not",
      count_of_pairs(limited_), limited_.text(), name_of(run_.settings.measure.metric)));
}

}  // namespace klcf
