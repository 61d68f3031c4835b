// A bit for each diagonal. Vertical counters hold each diagonal's mismatches in the current probe,
// one vector for each binary digit, so a step costs O(log k) operations for a whole vector.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "core/exact/search/probes.hpp"
#include "kernels/exact/counter.hpp"
#include "kernels/exact/follower.hpp"
#include "kernels/kernels.hpp"

namespace klcf::KLCF_BUILD {

/// What to add and subtract to go from probe to probe. It depends only on the query, so it is
/// worked out once and replayed for every offset into the strips.
struct SliceProgram {
  using Column = const std::uint64_t*;
  using Fill = std::array<Column, 4>;
  struct Step {
    Column enters;
    Column leaves;
    std::uint32_t probe;
    std::uint32_t completes;  ///< 1 if the counters now cover exactly that probe.
  };
  /// Counters start from nothing, take the fills, and then the steps.
  struct Stretch {
    std::size_t fills;
    std::size_t steps;
  };

  std::vector<Fill> fills;
  std::vector<Step> steps;
  std::vector<Stretch> stretches;
  Position longest = 0;

  void compile(const Text& query, std::span<const Interval> probes, const BitPlanes& planes) {
    fills.clear();
    steps.clear();
    stretches.clear();
    longest = 0;
    const Position origin = probes.front().start;
    // Hands out the columns from `next` up to `end`, and then blanks.
    const auto take = [&](Position& next, Position end) {
      if (next == end) return planes.no_column();
      ++next;
      return planes.column(query.data()[next - 1], next - 1 - origin);
    };
    Interval held{0, 0};
    for (std::uint32_t i = 0; i < probes.size(); ++i) {
      const Interval probe = probes[i];
      longest = std::max(longest, probe.size());
      const Position moves = std::max(probe.start - held.start, probe.end - held.end);
      if (i == 0 || probe.start >= held.end || moves > probe.size() / 3 + 2) {
        stretches.push_back({0, 0});
        for (held = {probe.start, probe.start}; held.end < probe.end - 1;
             ++stretches.back().fills) {
          for (Column& column : fills.emplace_back()) column = take(held.end, probe.end - 1);
        }
      }
      for (; held != probe; ++stretches.back().steps) {
        steps.push_back({take(held.end, probe.end), take(held.start, probe.start), i, 0});
      }
      steps.back().completes = 1;
    }
  }
};

/// `Groups` vectors of counters, for consecutive offsets.
template <std::size_t Digits, std::size_t Groups>
class Counters {
 public:
  explicit Counters(Position k) {
    unroll<Groups>([&](auto g) { groups_[g].reset(k); });
  }

  void fill(const SliceProgram::Fill& columns, std::size_t offset) {
    unroll<Groups>([&](auto g) {
      groups_[g].add(tabulate<4>([&](auto c) { return load(columns[c], offset, g); }));
    });
  }

  void step(const SliceProgram::Step& step, std::size_t offset) {
    unroll<Groups>([&](auto g) {
      groups_[g].step(load(step.enters, offset, g), load(step.leaves, offset, g));
    });
  }

  /// Stores the top digits, and returns whether any diagonal has k mismatches or fewer.
  bool store_verdicts(std::uint64_t* out) const {
    RawBits all_over = groups_[0].too_many();
    unroll<Groups>([&](auto g) {
      reinterpret<Bits>(groups_[g].too_many()).store_aligned(out + g * Bits::size);
      all_over &= groups_[g].too_many();
    });
    return any(reinterpret<Ints>(all_over) != Ints(-1));
  }

 private:
  static RawBits load(SliceProgram::Column column, std::size_t offset, std::size_t group) {
    return load_bits(column + (offset + group) * Bits::size);
  }

  std::array<Counter<Digits>, Groups> groups_;
};

/// The probes that some diagonal matched in one pass, with the top digits that say which.
struct SliceSurvivors {
  LargeVector<std::uint64_t> verdicts;
  LargeVector<std::uint32_t> probes;
};

template <std::size_t Digits, std::size_t Groups>
[[gnu::flatten]] std::size_t replay(const SliceProgram& program, Position k, std::size_t offset,
                                    SliceSurvivors& survivors) {
  const auto* fill = program.fills.data();
  const auto* step = program.steps.data();
  std::uint64_t* verdicts = survivors.verdicts.data();
  std::uint32_t* probes = survivors.probes.data();
  std::size_t count = 0;
  for (const auto stretch : program.stretches) {
    Counters<Digits, Groups> counters(k);
    for (const auto* end = fill + stretch.fills; fill != end; ++fill) counters.fill(*fill, offset);
    // Against a small target most steps have a survivor, so a branch would be a guess.
    for (const auto* end = step + stretch.steps; step != end; ++step) {
      counters.step(*step, offset);
      probes[count] = step->probe;
      count += step->completes & counters.store_verdicts(verdicts + count * Groups * Bits::size);
    }
  }
  return count;
}

/// As many groups of counters as the registers hold.
constexpr std::size_t groups_for(std::size_t digits) {
  return std::clamp<std::size_t>(std::bit_floor((vector_registers - 4) / digits), 1,
                                 BitPlanes::row_group);
}

class SliceScan {
 public:
  SliceScan(const Pair& pair, const BitPlanes& planes, Findings& findings)
      : pair_(pair), planes_(planes), follower_(pair, findings) {}

  void run(std::span<const Interval> probes, Interval offsets) {
    static constexpr auto replays = tabulate<max_digits - min_digits + 1>(
        [](auto i) { return &replay<min_digits + i, groups_for(min_digits + i)>; });
    program_.compile(pair_.query, probes, planes_);
    const std::size_t digits = digits_for(program_.longest, pair_.k);
    const std::size_t groups = groups_for(digits);
    survivors_.probes.resize(probes.size() + 1);
    survivors_.verdicts.resize((probes.size() + 1) * groups * Bits::size);
    for (std::size_t offset = offsets.start; offset < offsets.end; offset += groups) {
      const std::size_t count = replays[digits - min_digits](program_, pair_.k, offset, survivors_);
      for (std::size_t i = 0; i < count; ++i) {
        const Interval probe = probes[survivors_.probes[i]];
        follow(probe, offset + (probe.start - probes.front().start),
               &survivors_.verdicts[i * groups * Bits::size],
               std::min(groups, offsets.end - offset));
      }
    }
  }

 private:
  static constexpr std::size_t min_digits = 3;
  static constexpr std::size_t max_digits = std::bit_width(BitPlanes::max_probe) + 1;

  void follow(Interval probe, std::size_t row, const std::uint64_t* verdicts, std::size_t groups) {
    const std::size_t circle = std::size_t{planes_.strip()} * 64 * Bits::size;
    std::uint64_t words = 0;
    for (std::size_t g = 0; g < groups; ++g) {
      words |= bits_of(Bits::load_aligned(verdicts + g * Bits::size) != Bits(~std::uint64_t{0}))
               << g * Bits::size;
    }
    for_each_bit(words, [&](Position word) {
      for_each_bit(~verdicts[word], [&](Position bit) {
        const std::size_t strip = word % Bits::size * 64 + bit;
        const std::size_t place = strip * planes_.strip() + row + word / Bits::size;
        follower_.follow(probe, place < circle ? place : place % circle);
      });
    });
  }

  const Pair& pair_;
  const BitPlanes& planes_;
  Follower follower_;
  SliceProgram program_;
  SliceSurvivors survivors_;
};

inline void scan_bit_slices(const ScanTile& tile, const BitPlanes& planes, Findings& findings) {
  SliceScan scan(tile.pair, planes, findings);
  for (std::span rest = tile.probes; !rest.empty();) {
    const std::size_t count = leading_run(rest, planes.span(), planes.span());
    scan.run(rest.first(count), tile.diagonals);
    rest = rest.subspan(count);
  }
}

}  // namespace klcf::KLCF_BUILD
