#include "core/aligned/snps/numbering.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "klcf/error.hpp"

namespace klcf {

std::vector<std::optional<std::size_t>> earlier_places(const std::vector<std::string>& names,
                                                       const SnpClusters& earlier) {
  const auto key_of = [](const std::string& name) { return phylip_name(trimmed(name)); };
  std::unordered_map<std::string, std::size_t> known;
  for (std::size_t i = 0; i < earlier.names.size(); ++i) known.emplace(key_of(earlier.names[i]), i);
  std::vector<std::optional<std::size_t>> places(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (const auto found = known.find(key_of(names[i])); found != known.end()) {
      places[i] = found->second;
    }
  }
  return places;
}

std::vector<std::string_view> departed(std::span<const std::optional<std::size_t>> places,
                                       const SnpClusters& earlier) {
  std::vector<bool> stays(earlier.names.size());
  for (const std::optional<std::size_t>& place : places) {
    if (place) stays[*place] = true;
  }
  std::vector<std::string_view> gone;
  for (std::size_t i = 0; i < stays.size(); ++i) {
    if (!stays[i]) gone.emplace_back(earlier.names[i]);
  }
  return gone;
}

void check_keepable(const SnpClusters& now, const SnpClusters& earlier) {
  const auto thresholds = [](const SnpClusters& clusters) {
    Some all(clusters.levels.size(), ",");
    for (const SnpClusters::Level& level : clusters.levels) all.add(std::to_string(level.max_snps));
    return all.text();
  };
  const std::string_view source =
      earlier.source.empty() ? "the earlier clusters' table" : std::string_view(earlier.source);
  const bool is_old = earlier.reference_digest.empty();
  if (is_old ? now.levels.size() != earlier.levels.size()
             : thresholds(now) != thresholds(earlier)) {
    throw Error(fmt::format(
        "{} was made with {}, and not with --max-snps {}; give the same, or start anew without "
        "--keep",
        source, is_old ? "another number of thresholds" : "--max-snps " + thresholds(earlier),
        thresholds(now)));
  }
  if (!is_old && now.reference_digest != earlier.reference_digest) {
    throw Error(
        fmt::format("{} was made with the reference {}, and {} has other letters; give that "
                    "--reference, or start anew without --keep",
                    source, earlier.reference, now.reference));
  }
}

void number_clusters(std::vector<std::vector<std::size_t>> groups,
                     const std::vector<std::string>& names, std::span<const std::size_t> before,
                     SnpClusters::Level& level) {
  std::ranges::sort(groups, {}, [&](const std::vector<std::size_t>& group) {
    return std::tuple(names.size() - group.size(), std::string_view(names[group[0]]), group[0]);
  });
  // For each group, how many members it has of each earlier cluster, or under 0 of none.
  std::vector<std::map<std::size_t, std::size_t>> shares(groups.size());
  struct Fate {
    std::size_t parts = 0;
    std::size_t heir = 0;  // The group with the largest part, or the first of such.
    std::size_t largest = 0;
  };
  std::map<std::size_t, Fate> fates;
  for (std::size_t g = 0; g < groups.size() && !before.empty(); ++g) {
    for (const std::size_t genome : groups[g]) ++shares[g][before[genome]];
    for (const auto& [number, count] : shares[g]) {
      Fate& fate = fates[number];
      fate = count > fate.largest ? Fate{fate.parts + 1, g, count}
                                  : Fate{fate.parts + 1, fate.heir, fate.largest};
    }
  }

  level.numbers.assign(names.size(), 0);
  level.changes.assign(before.size(), ClusterChange::same);
  for (std::size_t g = 0; g < groups.size(); ++g) {
    std::map<std::size_t, std::size_t>& own = shares[g];
    const bool has_new = own.erase(0) > 0;
    const auto inherited =
        std::ranges::find_if(own, [&](const auto& share) { return fates[share.first].heir == g; });
    const std::size_t number = inherited != own.end() ? inherited->first : ++level.last_number;
    ClusterChange change = has_new ? ClusterChange::grown : ClusterChange::same;
    if (own.empty()) change = ClusterChange::fresh;
    if (own.size() == 1 && fates[own.begin()->first].parts > 1) change = ClusterChange::split;
    if (own.size() > 1) change = ClusterChange::merged;
    for (const std::size_t genome : groups[g]) {
      level.numbers[genome] = number;
      if (!before.empty()) level.changes[genome] = change;
    }
  }
}

}  // namespace klcf
