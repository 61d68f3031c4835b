// Figure 1 for small k: a lane for each diagonal, with its queue in k + 1 registers.
#pragma once

#include <array>

#include "core/exact/search/probes.hpp"
#include "kernels/exact/follower.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

inline constexpr Position max_register_k = vector_registers - 5;

/// A run of rows short enough to be numbered in a byte. Matches of any length still come out
/// exactly, because the lanes only test probes and the follower does the rest.
class QueueRun {
 public:
  static constexpr Position max_rows = 255;
  static constexpr Position max_probe = 128;
  static constexpr std::size_t max_vectors = 2;

  /// The lanes that match a row's probe.
  struct Survivors {
    std::array<std::uint64_t, max_vectors> lanes;
    std::size_t row;
  };

  void load(const Text& query, std::span<const Interval> probes) {
    first_ = probes.front().start;
    count_ = probes.back().end - first_;
    for (Position i = 0; i < count_; ++i) {
      rows_[i] = {splat(query.data()[first_ + i]), splat(number(i)), splat(no_row)};
    }
    for (const Interval probe : probes) {
      rows_[probe.end - 1 - first_].probe_start = splat(number(probe.start - first_));
    }
  }

  [[nodiscard]] Position first() const { return first_; }
  [[nodiscard]] Interval probe_ending_on(std::size_t row) const {
    const auto start = static_cast<std::int8_t>(rows_[row].probe_start) - number(0);
    return {first_ + start, first_ + static_cast<Position>(row) + 1};
  }

  /// Takes `Vectors` vectors of diagonals down the rows, and shows their queues after each row.
  template <std::size_t K, std::size_t Vectors, class Visit>
  [[gnu::always_inline]] void walk(const Code* target, Visit visit) const {
    // queue[t] holds, per lane, the row of the (t+1)-th most recent mismatch.
    std::array<std::array<Bytes, K + 1>, Vectors> queues;
    unroll<Vectors>([&](auto v) { unroll<K + 1>([&](auto t) { queues[v][t] = Bytes(no_row); }); });
    for (std::size_t i = 0, count = count_; i < count; ++i) {
      const Bytes letter = broadcast(rows_[i].letter);
      const Bytes row = broadcast(rows_[i].number);
      unroll<Vectors>([&](auto v) {
        auto& queue = queues[v];
        const auto same = load_codes(target + i + v * Bytes::size) == letter;
        unroll<K>([&](auto t) { queue[K - t] = select(same, queue[K - t], queue[K - t - 1]); });
        queue[0] = select(same, queue[0], row);
      });
      visit(i, row, queues);
    }
  }

  /// Lists the lanes whose oldest mismatch lies before a probe. Returns the end of the list.
  template <std::size_t K, std::size_t Vectors>
  [[gnu::flatten]] Survivors* pass(const Code* target, Survivors* out) const {
    walk<K, Vectors>(target, [&](std::size_t i, Bytes /*row*/, const auto& queues) {
      const Bytes probe_start = broadcast(rows_[i].probe_start);
      std::uint64_t any = 0;
      unroll<Vectors>([&](auto v) { any |= out->lanes[v] = bits_of(queues[v][K] < probe_start); });
      out->row = i;
      out += any != 0 ? 1 : 0;
    });
    return out;
  }

 private:
  static constexpr std::int8_t no_row = -128;

  /// Each value is a byte four times over, which broadcasts straight from memory.
  struct Row {
    std::int32_t letter;
    std::int32_t number;
    std::int32_t probe_start;  // no_row unless a probe ends here.
  };

  static int number(Position row) { return static_cast<int>(row) + no_row + 1; }
  static std::int32_t splat(int byte) {
    return static_cast<std::int32_t>(static_cast<std::uint8_t>(byte) * 0x01010101U);
  }
  static Bytes broadcast(std::int32_t splatted) { return reinterpret<Bytes>(Ints(splatted)); }

  Position first_ = 0;
  Position count_ = 0;
  std::array<Row, max_rows> rows_;
};

inline void scan_register_queues(const ScanTile& tile, Findings& findings) {
  static constexpr auto vectors_for = [](std::size_t k) -> std::size_t {
    return 2 * (k + 1) + 4 <= vector_registers ? QueueRun::max_vectors : 1;
  };
  static constexpr auto passes =
      tabulate<max_register_k + 1>([](auto k) { return &QueueRun::pass<k, vectors_for(k)>; });
  const auto pass = passes[tile.pair.k];
  const std::size_t vectors = vectors_for(tile.pair.k);
  const Text& target = tile.pair.target;

  Follower follower(tile.pair, findings);
  QueueRun run;
  std::array<QueueRun::Survivors, QueueRun::max_rows + 1> survivors;
  const Windows probes = probes_for(tile.probes, QueueRun::max_probe);
  for (std::span rest(probes); !rest.empty();) {
    const std::size_t count = leading_run(rest, QueueRun::max_rows, 0);
    run.load(tile.pair.query, rest.first(count));
    rest = rest.subspan(count);
    for (std::size_t d = tile.diagonals.start; d < tile.diagonals.end; d += vectors * Bytes::size) {
      const auto* end = (run.*pass)(target.data() + d, survivors.data());
      for (const auto* found = survivors.data(); found != end; ++found) {
        const Interval probe = run.probe_ending_on(found->row);
        for (std::size_t v = 0, base = d; v < vectors && base < tile.diagonals.end;
             ++v, base += Bytes::size) {
          for_each_bit(found->lanes[v] & low_bits(tile.diagonals.end - base), [&](Position lane) {
            const std::size_t place = base + lane + (probe.start - run.first());
            follower.follow(probe, wrapped(target, place));
          });
        }
      }
    }
  }
}

}  // namespace klcf::KLCF_BUILD
