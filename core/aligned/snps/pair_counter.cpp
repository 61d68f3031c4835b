#include "core/aligned/snps/pair_counter.hpp"

namespace klcf {

SnpDistance PairCounter::count(std::size_t first, std::size_t second) {
  return within(first, second, no_limit).value_or(SnpDistance{});
}

std::optional<SnpDistance> PairCounter::within(std::size_t first, std::size_t second,
                                               std::size_t most) {
  const Calls& a = cohort_.calls(first);
  const Calls& b = cohort_.calls(second);
  if (cohort_.has_tracts || cohort_.min_spacing > 0) {
    const SnpDistance found = cohort_.has_tracts ? outside_tracts(a, b) : spaced(a, b);
    return found.snps <= most ? std::optional(found) : std::nullopt;
  }
  // Only a count that drops nothing can stop early.
  const auto snps = static_cast<Position>(count_substitutions(a, b, most));
  return snps <= most ? std::optional(SnpDistance{snps, sites_of(a, b), snps}) : std::nullopt;
}

std::vector<Tract> PairCounter::tracts(std::size_t first, std::size_t second) {
  std::vector<Tract> found;
  count(first, second);
  for (const Interval tract : tracts_) {
    const DifferingSite& from = differences_[tract.start];
    const Position offset = cohort_.reference.records()[from.record].offset;
    const Position end = differences_[tract.end - 1].position + 1;
    found.push_back(
        {first, second, {from.record, from.position - offset, end - offset}, tract.size()});
  }
  return found;
}

BlockSums PairCounter::by_block(std::size_t first, std::size_t second) {
  const Blocks blocks({0, cohort_.reference.size()});
  BlockSums sums(blocks, 1);
  const auto add = [&](Position p) { return ++sums.at(0, blocks.index_of(p)) > 0; };
  const CallsView a = cohort_.calls(first).view();
  const CallsView b = cohort_.calls(second).view();
  if (cohort_.has_tracts || cohort_.min_spacing > 0) count(first, second);
  if (cohort_.has_tracts) {
    for (const DifferingSite& difference : differences_) add(difference.position);
    for (const Interval tract : tracts_) {
      for (Position i = tract.start; i < tract.end; ++i) {
        --sums.at(0, blocks.index_of(differences_[i].position));
      }
    }
  } else if (cohort_.min_spacing > 0 && !was_too_dense_) {
    for_each_spaced_snp(a, b, cohort_.spacing(), add);
  } else {
    for_each_difference(a, b, [&](Variant variant) {
      return !variant.is_substitution() || add(variant.position());
    });
  }
  return sums;
}

SnpDistance PairCounter::outside_tracts(const Calls& first, const Calls& second) {
  const Text& reference = cohort_.reference.text();
  SiteCursor cursor(first, second);
  std::uint32_t record = 0;
  differences_.clear();
  for_each_difference(first.view(), second.view(), [&](Variant variant) {
    const Position p = variant.position();
    if (p >= reference.record(record).end) {
      record = static_cast<std::uint32_t>(reference.record_index(p));
    }
    if (variant.is_substitution()) differences_.push_back({p, cursor.sites_before(p), record});
    return true;
  });
  const auto all = static_cast<Position>(differences_.size());
  SnpDistance found{all, cursor.sites_before(reference.size()), all};
  tracts_ = finder_.find(differences_, found.sites);
  for (const Interval tract : tracts_) {
    found.snps -= tract.size();
    found.tract_sites += sites_in(tract, differences_);
  }
  return found;
}

SnpDistance PairCounter::spaced(const Calls& first, const Calls& second) {
  SnpDistance found{.sites = sites_of(first, second)};
  for_each_spaced_snp(first.view(), second.view(), cohort_.spacing(), [&](Position) {
    ++found.snps;
    return true;
  });
  // The spacing covers the sites at which one more SNP would be dropped.
  SiteCursor cursor(first, second);
  Position covered = 0;
  Position reached = 0;
  for_each_difference(first.view(), second.view(), [&](Variant variant) {
    found.all_snps += variant.is_substitution() ? 1 : 0;
    const auto [start, end] = variant.letters();
    const Interval record = cohort_.reference.text().record_at(variant.position());
    const Position from =
        std::max(reached, start - std::min(start - record.start, cohort_.min_spacing));
    reached = std::max(from, end + std::min(record.end - end, cohort_.min_spacing));
    const Position before = cursor.sites_before(from);
    covered += cursor.sites_before(reached) - before;
    return true;
  });
  was_too_dense_ = covered > found.sites / dropped_parts && found.snps < found.all_snps;
  if (was_too_dense_) found.snps = found.all_snps;
  return found;
}

}  // namespace klcf
