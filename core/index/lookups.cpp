#include "core/index/lookups.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "core/search/probes.hpp"

namespace klcf {
namespace {

/// Calls visit(probe, pieces) on each. Sparse probes miss the cache, so it sends for their letters.
template <class Visit>
void for_each_probe(const Text& query, std::span<const Probe> probes, const SeedPlans& plans,
                    Visit visit) {
  constexpr std::size_t ahead = 16;
  for (std::size_t p = 0; p < probes.size(); ++p) {
    const Interval coming = probes[std::min(p + ahead, probes.size() - 1)].span;
    __builtin_prefetch(query.data() + coming.start - PackedText::margin);
    __builtin_prefetch(query.data() + coming.start + PackedText::margin);
    __builtin_prefetch(query.data() + coming.end + PackedText::margin);
    visit(probes[p], plans.plan(probes[p].span.size()).pieces);
  }
}

}  // namespace

Lookups::Lookups(const Text& query, std::span<const LargeVector<Probe>> parts,
                 const SeedPlans& plans, const WordShape& shape, const ForEach& for_each) {
  struct Share {
    std::size_t lookups = 0;
    std::size_t blocks = 0;  // Of packed letters: how many, and then the first.
    std::vector<std::size_t> cursors;
  };
  std::vector<Share> shares(parts.size());
  for_each(parts.size(), [&](std::size_t p) {
    if (parts[p].empty()) return;
    std::size_t lookups = 0;
    std::size_t letters = 0;
    for (const Probe& probe : parts[p]) {
      lookups += plans.plan(probe.span.size()).pieces.size();
      letters += probe.span.size();
    }
    const Interval span{parts[p].front().span.start, parts[p].back().span.end};
    shares[p] = {lookups, PackedText::blocks_for(parts[p].size(), letters, span), {}};
  });
  std::size_t count = 0;
  std::size_t blocks = 0;
  for (Share& share : shares) {
    count += share.lookups;
    blocks += std::exchange(share.blocks, blocks);
  }
  letters_ = PackedText(blocks);
  grouped_.resize(count);
  choose_bins(plans, shape, parts.size() == 1);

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
        ++counts[bins_[i].first == 0 ? 0 : group_of(bin_of(i, word_of(probe.span, i)))];
      }
    });
  });
  for (std::size_t g = 0, next = 0; g < groups; group_starts_[++g] = next) {
    for (Share& share : shares) next += std::exchange(share.cursors[g], next);
  }
  for_each(parts.size(), [&](std::size_t p) {
    PackedText::Writer writer(letters_, query, shares[p].blocks);
    for_each_probe(query, parts[p], plans, [&](const Probe& probe, Interval pieces) {
      const Position place = writer.add(probe.span);
      for (std::uint32_t i = pieces.start; i < pieces.end; ++i) {
        const Word word = word_of(probe.span, i);
        Lookup* out = &grouped_[shares[p].cursors[groups == 1 ? 0 : group_of(bin_of(i, word))]++];
        __builtin_prefetch(out + 8, 1);
        *out = {place + plans.pieces()[i].offset, word, i,
                std::min(probe.before, Lookup::max_before)};
      }
    });
  });
}

/// Bins go by the word's length and radius, and then by its first letters.
void Lookups::choose_bins(const SeedPlans& plans, const WordShape& shape, bool one_part) {
  constexpr std::size_t sorted_from = 2048;
  constexpr std::size_t most_cached = 1 << 16;
  constexpr Position most_groups = 1024;
  const auto key_bits = std::min<unsigned>(std::bit_width(size() / 2), 18);
  std::array<std::array<Position, SeedPlans::max_radius + 1>, flank_size> firsts{};
  Position count = 1;
  for (const Piece& piece :
       plans.pieces().first(size() < sorted_from ? 0 : plans.pieces().size())) {
    // Small buckets gain little from sorting. Their leads are mostly long matches, which several
    // pieces find, and which are walked only once if those stay together.
    if (piece.radius == 0 && piece.letters + 1U >= shape.length) {
      bins_.push_back({0, shape.bits * piece.letters});
      continue;
    }
    const Position letters = std::min<Position>(piece.letters, key_bits / shape.bits);
    Position& first = firsts[piece.letters][piece.radius];
    if (first == 0) first = std::exchange(count, count + (1U << shape.bits * letters));
    bins_.push_back({first, shape.bits * (piece.letters - letters)});
  }
  if (!one_part || size() > most_cached) group_bits_ = std::bit_width(count / most_groups);
  group_starts_.resize(group_of(count - 1) + 2);
}

std::span<const Lookup> Lookups::tile(std::size_t index, std::size_t count,
                                      LargeVector<Lookup>& buffer) const {
  const auto cut = [&](std::size_t i) {  // No group that is yet to be sorted is cut in two.
    const std::size_t even = i * size() / count;
    if (group_bits_ == 0 || even <= group_starts_[1]) return even;
    return *std::ranges::lower_bound(group_starts_, even);
  };
  const std::size_t first = cut(index);
  const std::span mine = std::span(grouped_).subspan(first, cut(index + 1) - first);
  if (group_bits_ == 0 || first + mine.size() <= group_starts_[1]) return mine;

  buffer.resize(mine.size());
  std::size_t done = group_starts_[1] - std::min(first, group_starts_[1]);
  std::ranges::copy(mine.first(done), buffer.begin());
  std::vector<Position> cursors(std::size_t{1} << group_bits_);
  const auto cursor_of = [&](const Lookup& lookup) -> Position& {
    return cursors[(bin_of(lookup.piece, lookup.word) - 1) & (cursors.size() - 1)];
  };
  while (done < mine.size()) {
    const std::size_t end = *std::ranges::upper_bound(group_starts_, first + done) - first;
    const std::span group = mine.subspan(done, end - done);
    std::ranges::fill(cursors, 0);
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
