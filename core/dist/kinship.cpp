#include "core/dist/kinship.hpp"

#include <algorithm>

#include "core/base/system/checksum.hpp"

namespace klcf {
namespace {

constexpr Position shortest_piece = 32;

struct Piece {
  std::uint64_t hash;
  Position start;
};

/// The text cut at places that its letters choose, about 128 apart, so that copies are cut alike.
/// They are sorted by hash.
std::vector<Piece> pieces_of(const Text& text) {
  std::vector<Piece> pieces;
  for (Position start = 0, end = shortest_piece; end < text.size(); ++end) {
    if ((eight_codes(text.data() + end) + 1) * 0x9E3779B97F4A7C15 >> 56U >= 3) continue;
    pieces.push_back({checksum_of(std::as_bytes(text.codes().subspan(start, end - start))), start});
    start = end;
    end += shortest_piece;
  }
  std::ranges::sort(pieces, {}, &Piece::hash);
  return pieces;
}

template <class Visit>
void for_each_shared(std::span<const Piece> ours, std::span<const Piece> theirs, Visit visit) {
  for (std::size_t i = 0, j = 0; i < ours.size() && j < theirs.size();) {
    const std::uint64_t a = ours[i].hash;
    const std::uint64_t b = theirs[j].hash;
    visit(a == b, ours[i].start, theirs[j].start);
    i += a <= b ? 1 : 0;
    j += b <= a ? 1 : 0;
  }
}

/// Grows each pair of places into a stretch, by comparing the letters.
std::vector<Kin::Stretch> stretches_at(std::vector<std::pair<Position, Position>> places,
                                       const Text& text, const Text& parent) {
  std::ranges::sort(places);
  std::vector<Kin::Stretch> stretches;
  Position done = 0;
  for (auto [start, origin] : places) {
    if (start < done) continue;
    const Interval ours = text.record_at(start);
    const Interval theirs = parent.record_at(origin);
    while (start > std::max(ours.start, done) && origin > theirs.start &&
           text.data()[start - 1] == parent.data()[origin - 1]) {
      --start;
      --origin;
    }
    const auto [here, there] = std::mismatch(text.data() + start, text.data() + ours.end,
                                             parent.data() + origin, parent.data() + theirs.end);
    done = static_cast<Position>(here - text.data());
    stretches.push_back(
        {{start, done}, origin, done == ours.end && there == parent.data() + theirs.end});
  }
  return stretches;
}

}  // namespace

Position Kin::inherited(Position match_length) const {
  Position starts = 0;
  for (const Stretch& stretch : stretches) {
    starts += stretch.letters.size() - std::min(match_length, stretch.letters.size());
  }
  return starts;
}

std::vector<std::optional<Kin>> find_kin(std::span<const Text* const> texts,
                                         const ForEach& for_each) {
  std::vector<std::vector<Piece>> pieces(texts.size());
  for_each(texts.size(), [&](std::size_t i) {
    if (texts[i] != nullptr) pieces[i] = pieces_of(*texts[i]);
  });
  std::vector<std::optional<Kin>> kin(texts.size());
  for_each(texts.size(), [&](std::size_t i) {
    std::pair<std::size_t, std::size_t> best{0, 0};  // Shared pieces, and the text.
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      std::size_t count = 0;
      for_each_shared(pieces[i], pieces[earlier],
                      [&](bool same, Position, Position) { count += same ? 1 : 0; });
      best = std::max(best, {count, earlier});
    }
    if (best.first <= pieces[i].size() / 4) return;
    std::vector<std::pair<Position, Position>> places;
    for_each_shared(pieces[i], pieces[best.second], [&](bool same, Position here, Position there) {
      if (same) places.emplace_back(here, there);
    });
    kin[i] = {best.second, stretches_at(std::move(places), *texts[i], *texts[best.second])};
  });
  return kin;
}

Inheritance inherit(const Kin& kin, std::span<const Interval> steps, Position size, Position k) {
  Inheritance known;
  known.steps.reserve(steps.size() + kin.stretches.size());
  Position settled = 0;
  for (const auto& [letters, origin, ends_both] : kin.stretches) {
    // A match that reaches the stretch's end may go on differently, even one of k letters.
    const Position end = origin + letters.size();
    Position last = ends_both ? end : end - std::min(k, letters.size());
    auto step = std::ranges::upper_bound(steps, origin, {}, &Interval::start);
    if (step != steps.begin() && step[-1].end > origin + k) --step;
    const Position shift = letters.start - origin;
    for (; step != steps.end() && step->start < last; ++step) {
      const Position start = std::max(step->start, origin);
      if (step->end >= end && !ends_both) {
        last = start;
        break;
      }
      known.steps.push_back({start + shift, step->end + shift, 0});
    }
    if (last == origin) continue;
    if (settled < letters.start) known.open.push_back({settled, letters.start});
    settled = last + shift;
  }
  if (settled < size) known.open.push_back({settled, size});
  return known;
}

}  // namespace klcf
