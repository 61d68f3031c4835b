#include "core/exact/pass/maxima.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace klcf {
namespace {

constexpr std::size_t slice_addresses = std::size_t{1} << 19;
constexpr std::size_t raises_ahead = 24;

}  // namespace

Maxima::Maxima(Position size, bool shared, const ForEach& for_each)
    : size_(size),
      bytes_(addresses_for(size)),
      region_bits_(std::max<unsigned>(std::bit_width(bytes_.size() / 256), 12)),
      regions_(shared ? (bytes_.size() >> region_bits_) + 2 : 0) {
  for_each_slice(static_cast<Position>(bytes_.size()), 4 * slice_addresses, for_each,
                 [&](Interval slice) { std::fill_n(&bytes_[slice.start], slice.size(), 0); });
}

inline void Maxima::raise_one(Address address, const LeadLengths& lengths) {
  using Vector = std::uint8_t __attribute__((vector_size(lead_starts)));
  const auto offered = std::bit_cast<Vector>(lengths);
  Vector known;
  std::memcpy(&known, &bytes_[address], sizeof known);
  known = known > offered ? known : offered;
  std::memcpy(&bytes_[address], &known, sizeof known);
}

/// The bytes of a lead often lie across two cache lines.
inline void Maxima::prefetch(Address address) const {
  __builtin_prefetch(&bytes_[address], 1);
  __builtin_prefetch(&bytes_[address + lead_starts - 1], 1);
}

void Maxima::raise(std::span<const Address> addresses, std::span<const LeadLengths> lengths) {
  if (!regions_.empty()) return raise_by_region(addresses, lengths);
  const std::size_t cached = size_ < slice_addresses ? addresses.size() : raises_ahead;
  std::size_t i = 0;
  for (; i + cached < addresses.size(); ++i) {
    prefetch(addresses[i + raises_ahead]);
    raise_one(addresses[i], lengths[i]);
  }
  for (; i < addresses.size(); ++i) raise_one(addresses[i], lengths[i]);
}

/// A thread's leads are sorted by region, so that it takes each lock once.
void Maxima::raise_by_region(std::span<const Address> addresses,
                             std::span<const LeadLengths> lengths) {
  std::vector<std::uint32_t> bounds(regions_.size() + 1);
  for (const Address address : addresses) ++bounds[(address >> region_bits_) + 2];
  std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
  LargeVector<std::uint32_t> order(addresses.size());
  for (std::uint32_t i = 0; i < addresses.size(); ++i) {
    order[bounds[(addresses[i] >> region_bits_) + 1]++] = i;
  }

  // Each call sets out from another region, or threads would queue behind each other.
  const std::size_t count = regions_.size() - 1;
  const std::size_t first = addresses.empty() ? 0 : addresses.back() % count;
  for (std::size_t step = 0; step < count; ++step) {
    const std::size_t region = (first + step) % count;
    if (bounds[region] == bounds[region + 1]) continue;
    // A lead may reach into the next region.
    const std::scoped_lock own(regions_[region]);
    const std::scoped_lock next(regions_[region + 1]);
    for (std::size_t i = bounds[region]; i < bounds[region + 1]; ++i) {
      const std::uint32_t later = order[std::min(i + raises_ahead, order.size() - 1)];
      prefetch(addresses[later]);
      __builtin_prefetch(&lengths[later]);
      raise_one(addresses[order[i]], lengths[order[i]]);
    }
  }
}

void Maxima::raise(Interval long_match) {
  const std::scoped_lock lock(long_mutex_);
  long_matches_.push_back({long_match.start, long_match.end, 0});
}

void Maxima::close(Position strand_size, const ForEach& for_each) {
  for (Hit& match : long_matches_) {
    if (match.start >= strand_size) match = {size_ - match.end, size_ - match.start, 0};
  }
  add_steps(long_steps_, long_matches_);
  long_matches_ = Hits();
  if (strand_size == size_) return;

  // A match from `start` of the reverse strand ends at size_ - start on the forward one.
  std::uint8_t* lengths = bytes_.data() + first_address;
  for_each_slice(strand_size, slice_addresses, for_each, [&](Interval starts) {
    const Position last_end = std::min(starts.end + longest_in_byte, strand_size);
    // Those that belong to another slice go to a spare byte, which spares a branch.
    std::uint8_t spare = 0;
    for (Position end = starts.start + 1; end <= last_end; ++end) {
      const std::uint8_t length = lengths[size_ - end];
      std::uint8_t& known =
          end - length - starts.start < starts.size() ? lengths[end - length] : spare;
      known = std::max(known, length);
    }
  });
  size_ = strand_size;
}

Position Maxima::reach_at(Position start) const {
  Position reach = start;
  for (Position j = start - std::min(start, longest_in_byte); j < start; ++j) {
    reach = std::max(reach, j + by_position()[j]);
  }
  return reach;
}

Maxima::Survey Maxima::survey(Interval starts, Position settled_from) const {
  constexpr Position run = 1024;
  Survey survey;
  Position known = reach_at(starts.start);
  for_each_tread(long_steps_, starts, [&](Interval tread, Position end) {
    // Along a tread only the bytes can give a longer match than its first start has.
    const std::uint8_t* lengths = by_position();
    std::uint8_t highest = 0;
    for (const std::uint8_t length : std::span(lengths + tread.start, tread.size())) {
      highest = std::max(highest, length);
    }
    known = std::max(known, end);
    survey.settled.longest =
        std::max({survey.settled.longest, Position{highest}, known - tread.start});

    for (Position first = tread.start; first < tread.end; first += run) {
      // Which starts are open is random, so the loop does not branch.
      std::array<Interval, run> open;
      std::size_t count = 0;
      std::uint64_t sum = 0;
      Position reach = known;
#pragma GCC unroll 4
      for (Position j = first, last = std::min(first + run, tread.end); j < last; ++j) {
        reach = std::max(reach, j + lengths[j]);
        sum += reach - j;
        open[count] = {j, reach};
        count += reach - j < settled_from ? 1 : 0;
      }
      known = reach;
      for (const Interval match : std::span(open).first(count)) {
        survey.open.push_back(match.start);
        survey.ends.push_back(match.end);
        sum -= match.size();
      }
      survey.settled.sum += sum;
    }
  });
  return survey;
}

Maxima::Survey Maxima::survey(Position settled_from, const ForEach& for_each) const {
  std::vector<Survey> parts(divide_up(size_, slice_addresses / 8));
  if (parts.size() <= 1) return survey({0, size_}, settled_from);
  for_each(parts.size(), [&](std::size_t p) {
    parts[p] = survey(Interval{0, size_}.part(p, parts.size()), settled_from);
  });
  Survey all;
  for (const Survey& part : parts) {
    all.settled = {all.settled.sum + part.settled.sum,
                   std::max(all.settled.longest, part.settled.longest)};
    all.open.insert(all.open.end(), part.open.begin(), part.open.end());
    all.ends.insert(all.ends.end(), part.ends.begin(), part.ends.end());
  }
  return all;
}

void Maxima::settle(std::span<const Position> starts, std::span<const Position> ends) {
  for (std::size_t i = 0; i < starts.size(); ++i) {
    bytes_[first_address + starts[i]] = static_cast<std::uint8_t>(ends[i] - starts[i]);
  }
}

Staircase Maxima::steps(Interval starts, Position k) const {
  const Interval near{starts.start - std::min(starts.start, longest_in_byte), starts.end};
  Staircase steps(near.size() + 2);
  std::size_t count = 0;
  Position reach = 0;
  const auto climb = [&](Interval match) {
    steps[count] = match;
    const bool rises = match.end > reach && match.size() > k;
    count += rises ? 1 : 0;
    reach = rises ? match.end : reach;
  };
  auto next = std::ranges::lower_bound(long_steps_, near.start, {}, &Interval::start);
  if (next != long_steps_.begin()) climb(next[-1]);
  for (Position j = near.start; j < near.end; ++j) {
    if (next != long_steps_.end() && next->start == j) {
      climb(*next++);
    } else {
      climb({j, j + by_position()[j]});
    }
  }
  steps.resize(count);
  return steps;
}

}  // namespace klcf
