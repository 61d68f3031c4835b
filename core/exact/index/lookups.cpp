#include "core/exact/index/lookups.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "core/exact/search/probes.hpp"

namespace klcf {
namespace {

/// Calls visit(probe, pieces) on each. Sparse probes miss the cache, so it prefetches their
/// letters.
template <class Visit>
void for_each_probe(const Text& query, std::span<const Probe> probes, const SeedPlans& plans,
                    Visit visit) {
  constexpr std::size_t ahead = 16;
  for (std::size_t p = 0; p < probes.size(); ++p) {
    const Interval coming = probes[std::min(p + ahead, probes.size() - 1)].span;
    __builtin_prefetch(query.data() + coming.start - TwoBitText::margin);
    __builtin_prefetch(query.data() + coming.start + TwoBitText::margin);
    __builtin_prefetch(query.data() + coming.end + TwoBitText::margin);
    visit(probes[p], plans.plan(probes[p].span.size()).pieces);
  }
}

}  // namespace

Lookups::Lookups(const Text& query, std::span<const LargeVector<Probe>> parts,
                 const SeedPlans& plans, const WordShape& shape, const ForEach& for_each) {
  struct Share {
    std::vector<std::size_t> uses;
    std::size_t blocks = 0;  // Of packed letters: how many, and then the first.
    std::size_t lookups = 0;
    std::vector<std::size_t> cursors;
  };
  std::vector<Share> shares(parts.size());
  for_each(parts.size(), [&](std::size_t p) {
    if (parts[p].empty()) return;
    Share& share = shares[p];
    share.uses.resize(plans.all().size());
    std::size_t letters = 0;
    for (const Probe& probe : parts[p]) {
      ++share.uses[&plans.plan(probe.span.size()) - plans.all().data()];
      letters += probe.span.size();
    }
    share.blocks = TwoBitText::blocks_for(parts[p].size(), letters,
                                          {parts[p].front().span.start, parts[p].back().span.end});
  });
  std::vector<std::size_t> uses(plans.all().size());
  std::size_t count = 0;
  std::size_t blocks = 0;
  for (Share& share : shares) {
    for (std::size_t i = 0; i < share.uses.size(); ++i) {
      uses[i] += share.uses[i];
      share.lookups += share.uses[i] * plans.all()[i].pieces.size();
    }
    count += share.lookups;
    blocks += std::exchange(share.blocks, blocks);
  }
  letters_ = TwoBitText(blocks);
  grouped_.resize(count);
  populate(grouped_, for_each);
  constexpr std::size_t sorted_from = 2048;
  constexpr std::size_t most_cached = 1 << 16;
  in_two_steps_ = count > most_cached;
  group_starts_.resize(2);
  if (count >= sorted_from) choose_orders(plans, uses, shape);

  const auto word_of = [&query, shape, pieces = plans.pieces()](Interval probe, std::size_t i) {
    return shape.word_at(query.data() + probe.start + pieces[i].offset, pieces[i].letters);
  };
  const std::size_t groups = group_starts_.size() - 1;
  for_each(parts.size(), [&](std::size_t p) {
    std::vector<std::size_t>& counts = shares[p].cursors;
    counts.resize(groups);
    if (groups == 1) {
      counts[0] = shares[p].lookups;
      return;
    }
    for_each_probe(query, parts[p], plans, [&](const Probe& probe, Interval pieces) {
      for (std::uint32_t i = pieces.start; i < pieces.end; ++i) {
        ++counts[orders_[i].first_group == 0 ? 0 : orders_[i].group_of(word_of(probe.span, i))];
      }
    });
  });
  // Each share's count becomes its place within the group.
  for_each_slice(static_cast<Position>(groups), divide_up(1 << 14, shares.size() + 1), for_each,
                 [&](Interval mine) {
                   for (Share& share : shares) {
                     for (Position g = mine.start; g < mine.end; ++g) {
                       group_starts_[g + 1] +=
                           std::exchange(share.cursors[g], group_starts_[g + 1]);
                     }
                   }
                 });
  std::partial_sum(group_starts_.begin(), group_starts_.end(), group_starts_.begin());
  for_each(parts.size(), [&](std::size_t p) {
    for (std::size_t g = 0; g < groups; ++g) shares[p].cursors[g] += group_starts_[g];
    TwoBitText::Writer writer(letters_, query, shares[p].blocks);
    for_each_probe(query, parts[p], plans, [&](const Probe& probe, Interval pieces) {
      const Position place = writer.add(probe.span);
      for (std::uint32_t i = pieces.start; i < pieces.end; ++i) {
        const Word word = word_of(probe.span, i);
        Lookup* out = &grouped_[shares[p].cursors[groups == 1 ? 0 : orders_[i].group_of(word)]++];
        __builtin_prefetch(out + 8, 1);
        *out = {place + plans.pieces()[i].offset, word, i,
                std::min(probe.before, Lookup::max_before)};
      }
    });
  });
}

void Lookups::choose_orders(const SeedPlans& plans, std::span<const std::size_t> uses,
                            const WordShape& shape) {
  struct Kind {
    std::size_t lookups;
    Order order;
  };
  std::array<std::array<Kind, SeedPlans::max_radius + 1>, flank_size> kinds{};
  for (std::size_t p = 0; p < uses.size(); ++p) {
    const Interval pieces = plans.all()[p].pieces;
    for (const Piece& piece :
         plans.pieces().subspan(pieces.start, uses[p] > 0 ? pieces.size() : 0)) {
      kinds[piece.letters][piece.radius].lookups += uses[p];
    }
  }
  Position groups = 1;
  for (Position letters = 0; letters < kinds.size(); ++letters) {
    for (Position radius = 0; radius <= SeedPlans::max_radius; ++radius) {
      auto& [lookups, order] = kinds[letters][radius];
      const unsigned bits = shape.bits * letters;
      order = {0, static_cast<std::uint8_t>(bits), 0};
      // Small buckets gain little from sorting. Their leads are mostly long matches, which several
      // pieces find, and which are walked only once if those stay together.
      if (lookups == 0 || (radius == 0 && letters + 1 >= shape.length)) continue;
      const auto width = static_cast<unsigned>(std::bit_width(lookups));
      const unsigned key = std::min({bits, width, 20U});
      const unsigned first =
          in_two_steps_ ? std::min({key, width - std::min(width, 5U), 10U}) : key;
      order = {std::exchange(groups, groups + (1U << first)), static_cast<std::uint8_t>(bits - key),
               static_cast<std::uint8_t>(key - first)};
    }
  }
  for (const Piece& piece : plans.pieces()) {
    orders_.push_back(kinds[piece.letters][piece.radius].order);
  }
  group_starts_.resize(groups + 1);
}

std::span<const Lookup> Lookups::tile(std::size_t index, std::size_t count,
                                      LargeVector<Lookup>& buffer) const {
  const auto cut = [&](std::size_t i) {  // No group that is yet to be sorted is cut in two.
    const std::size_t even = i * size() / count;
    if (!in_two_steps_ || even <= group_starts_[1]) return even;
    return *std::ranges::lower_bound(group_starts_, even);
  };
  const std::size_t first = cut(index);
  const std::span mine = std::span(grouped_).subspan(first, cut(index + 1) - first);
  if (!in_two_steps_ || first + mine.size() <= group_starts_[1]) return mine;

  buffer.resize(mine.size());
  std::size_t done = group_starts_[1] - std::min(first, group_starts_[1]);
  std::ranges::copy(mine.first(done), buffer.begin());
  std::vector<Position> cursors;
  while (done < mine.size()) {
    const std::size_t end = *std::ranges::upper_bound(group_starts_, first + done) - first;
    const std::span group = mine.subspan(done, end - done);
    const Order order = orders_[group.front().piece];
    cursors.assign(std::size_t{1} << order.later_bits, 0);
    const auto cursor_of = [&](const Lookup& lookup) -> Position& {
      return cursors[lookup.word >> order.dropped_bits & (cursors.size() - 1)];
    };
    for (const Lookup& lookup : group) ++cursor_of(lookup);
    std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), Position{0});
    for (const Lookup& lookup : group) buffer[done + cursor_of(lookup)++] = lookup;
    done = end;
  }
  return buffer;
}

void avoid_repeats(Windows& windows, const Text& query, const WordIndex& index,
                   Position probe_length) {
  const WordShape& shape = index.shape();
  constexpr Position crowd = 256;
  const Position shorter = shape.length - std::min(shape.length - 1, 4 / shape.bits);
  const auto is_common = [&](Position end) {
    return std::ranges::any_of(std::array{end - shape.length, end - probe_length}, [&](Position p) {
      // The table of a shorter word is in cache, and nearly always settles it.
      const auto exceeds = [&](Position letters) {
        return index.bucket(shape.word_at(query.data() + p, letters), letters).size() > crowd;
      };
      return exceeds(shorter) && exceeds(shape.length);
    });
  };
  bool changed = false;
  for (std::size_t i = 0; i < windows.size(); ++i) {
    const Code* coming = query.data() + windows[std::min(i + 16, windows.size() - 1)].end;
    __builtin_prefetch(coming - shape.length);
    __builtin_prefetch(coming - std::min(probe_length, Text::margin));
    Interval& window = windows[i];
    constexpr int most_tries = 16;
    const Position step = std::max(probe_length / 2, window.size() / most_tries);
    if (window.size() < probe_length + step || !is_common(window.end)) continue;
    Position end = window.end - step;
    while (is_common(end) && end - window.start >= probe_length + step) end -= step;
    if (is_common(end)) continue;
    window.end = end;
    changed = true;
  }
  if (changed) keep_innermost(windows);
}

}  // namespace klcf
