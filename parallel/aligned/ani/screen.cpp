#include "parallel/aligned/ani/screen.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>
#include <utility>

#include "parallel/aligned/ani/sketch_join.hpp"

namespace klcf {

void Screen::for_each_candidate(const PairSet& pairs, const Filter& wanted, const Meter& meter,
                                const Visit& visit) {
  const auto rows = static_cast<Member>(pairs.rows.size());
  const std::size_t all = pairs.pairs_before(rows);
  if (all == 0) return meter.done();
  const ScreenPlan plan = plan_screen(job_, single_, pairs, room_);
  std::size_t skipping = 0;
  for (Member place = 0; place < pairs.size(); ++place) {
    if (plan.is_indexed[place]) continue;
    skips_index_[pairs[place]] = true;
    ++skipping;
  }

  // The rows come in bands whose related pairs fit the memory.
  const double search_share = skipping == pairs.size() ? 0 : 0.2;
  const double fitting = static_cast<double>(job_.memory.screen_bytes) / 32 /
                         (plan.related_share * pairs.size() + 1e-9);
  auto height = static_cast<Member>(std::clamp<double>(fitting, 1, rows));
  if (search_share == 0) height = rows;
  for (Member first = 0; first < rows;) {
    const Interval asked{first, first + std::min(height, rows - first)};
    const IndexedBand band =
        search(pairs, plan, asked, wanted, meter.part(first == 0 ? search_share : 0));
    const double share = ratio(pairs.pairs_before(band.rows.end) - pairs.pairs_before(first), all);
    give_out(pairs, plan, band, wanted, meter.part((1 - search_share) * share), visit);
    height = band.rows == asked ? height + height / 4 + 1 : band.rows.size();
    first = band.rows.end;
  }
}

/// If the pairs outgrow the memory, it gives up the later rows.
Screen::IndexedBand Screen::search(const PairSet& pairs, const ScreenPlan& plan, Interval rows,
                                   const Filter& wanted, const Meter& meter) {
  std::vector<Member> places(job_.run.roster.size());
  const auto indexed_in = [&](Interval some) {
    std::vector<Member> members;
    for (Member place = some.start; place < some.end; ++place) {
      if (plan.is_indexed[place]) places[members.emplace_back(pairs[place])] = place;
    }
    return members;
  };
  std::vector<Member> some = indexed_in(rows);
  std::vector<Member> later = indexed_in(pairs.partners_of(rows.end - 1));
  IndexedBand band{rows};
  if (some.empty()) {
    meter.done();
    return band;
  }

  const std::size_t most =
      job_.memory.screen_bytes / (3 * sizeof(MemberPair)) + 2 * std::size_t{pairs.size()};
  std::mutex mutex;
  const auto add = [&](Member member, std::span<const Member> relatives) {
    const std::scoped_lock lock(mutex);
    for (const Member relative : relatives) {
      const auto [row, column] = std::minmax(places[member], places[relative]);
      if (row < band.rows.end && wanted({pairs[row], pairs[column]})) {
        band.pairs.push_back({row, column});
      }
    }
    if (band.pairs.size() < most) return;
    const auto middle = band.pairs.begin() + static_cast<std::ptrdiff_t>(most / 2);
    std::nth_element(band.pairs.begin(), middle, band.pairs.end());
    band.rows.end = std::max(middle->first, rows.start + 1);
    std::erase_if(band.pairs, [&](MemberPair pair) { return pair.first >= band.rows.end; });
  };
  job_.memory.make_room_for(room_);
  join_sketches(job_, std::move(some), pairs.among, std::move(later), room_, add, meter);
  std::sort(band.pairs.begin(), band.pairs.end());
  return band;
}

void Screen::give_out(const PairSet& pairs, const ScreenPlan& plan, const IndexedBand& band,
                      const Filter& wanted, const Meter& meter, const Visit& visit) const {
  std::vector<Member> skipping;
  for (Member place = 0; place < pairs.size(); ++place) {
    if (!plan.is_indexed[place]) skipping.push_back(place);
  }
  const auto skipping_from = [&](Member place) {
    return std::span(std::ranges::lower_bound(skipping, place), skipping.end());
  };
  std::size_t count = band.pairs.size();
  for (Member row = band.rows.start; row < band.rows.end; ++row) {
    const Interval partners = pairs.partners_of(row);
    count += plan.is_indexed[row] ? skipping_from(partners.start).size() : partners.size();
  }
  if (count == 0) return meter.done();

  // The first batches are small, so that the first results come soon.
  std::size_t batch_size = std::min<std::size_t>(job_.memory.band_pairs, 1 << 16);
  std::vector<MemberPair> batch;
  std::size_t passed = 0;
  const auto flush = [&] {
    const Meter share = meter.part(ratio(std::exchange(passed, 0), count));
    batch.empty() ? share.done() : visit(batch, share);
    batch.clear();
    batch_size = std::min(4 * batch_size, job_.memory.band_pairs);
  };
  const auto offer = [&](Member row, Member column) {
    ++passed;
    if (const MemberPair pair{pairs[row], pairs[column]}; wanted(pair)) batch.push_back(pair);
    if (batch.size() == batch_size) flush();
  };

  auto found = band.pairs.begin();
  for (Member row = band.rows.start; row < band.rows.end; ++row) {
    const Interval partners = pairs.partners_of(row);
    for (Member column = partners.start; !plan.is_indexed[row] && column < partners.end; ++column) {
      offer(row, column);
    }
    if (!plan.is_indexed[row]) continue;
    const auto offer_found = [&](Member before) {
      for (; found != band.pairs.end() && *found < MemberPair{row, before}; ++found) {
        offer(row, found->second);
      }
    };
    for (const Member column : skipping_from(partners.start)) {
      offer_found(column);
      offer(row, column);
    }
    offer_found(partners.end);
  }
  flush();
}

std::vector<Member> members_of(Interval range) {
  std::vector<Member> members(range.size());
  std::iota(members.begin(), members.end(), range.start);
  return members;
}

}  // namespace klcf
