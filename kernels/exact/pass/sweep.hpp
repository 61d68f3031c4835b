// The sweep of a pass: Figure 1's diagonals, a bit for each, with a window of fixed length.
#pragma once

#include "kernels/exact/counter.hpp"
#include "kernels/exact/pass/lead_follower.hpp"
#include "kernels/exact/pass/pass_kernels.hpp"
#include "kernels/exact/pass/set_bits.hpp"

namespace klcf::KLCF_BUILD {

class Sweep {
 public:
  Sweep(Pass& pass, const BitPlanes& planes)
      : pass_(pass),
        planes_(planes),
        passed_(offsets_at_once * leads_in_block),
        follower_(pass,
                  {pass.pair.query.data() - first_address, pass.pair.target.data() - first_address},
                  offsets_at_once * leads_in_block * Bits::size) {}

  void run(Interval blocks, Interval offsets) {
    static constexpr auto counts =
        tabulate<max_digits - 2>([](auto i) { return &Sweep::count_all<3 + i>; });
    const auto count = counts[digits_for(pass_.length, pass_.pair.k) - 3];
    for (Position block = blocks.start; block < blocks.end && !pass_.gave_up(); ++block) {
      load_rows(block * rows);
      for (Position offset = offsets.start; offset < offsets.end; offset += offsets_at_once) {
        (this->*count)({offset, std::min(offset + offsets_at_once, offsets.end)});
        follow(block * rows, offset);
      }
    }
    follower_.flush();
  }

 private:
  static constexpr Position rows = SweepTile::block_rows;
  static constexpr Position leads_in_block = rows / lead_starts;
  static constexpr Position offsets_at_once = 36;
  static constexpr std::size_t max_digits = digits_for(Pass::max_length, 0);

  struct Codes {
    static constexpr std::size_t batch = 256;

    [[nodiscard]] std::uint64_t mismatches(Address x, Address y) const {
      return mismatch_bits(query + x, target + y);
    }
    void prefetch(Address /*x*/, Address /*y*/) const {}

    const Code* query;
    const Code* target;
  };

  void load_rows(Position first) {
    const Text& query = pass_.pair.query;
    for (Position row = 0; row < rows + pass_.length; ++row) {
      columns_[row] = planes_.column(query.data()[first + row], row);
    }
    const Position windows = query.size() - pass_.length + 1 - first;
    leads_ = std::min<Position>(divide_up(windows, lead_starts), leads_in_block);
  }

  template <std::size_t Digits>
  void count_all(Interval offsets) {
    // Each vector of diagonals has two registers beside its digits.
    constexpr std::size_t most =
        std::clamp<std::size_t>((vector_registers - 4) / (Digits + 2), 1, 3);
    Position done = 0;
    for (; done + most <= offsets.size(); done += most) count<Digits, most>(offsets.start, done);
    for (; done < offsets.size(); ++done) count<Digits, 1>(offsets.start, done);
  }

  /// Takes `Groups` vectors of diagonals down the block, from the offset first + done.
  template <std::size_t Digits, std::size_t Groups>
  [[gnu::flatten]] void count(Position first, Position done) {
    const std::size_t words = std::size_t{first + done} * Bits::size;
    const auto load = [&](const std::uint64_t* column, std::size_t group) {
      return load_bits(column + words + group * Bits::size);
    };
    const Position length = pass_.length;
    const auto* const* leaving = columns_.data();

    std::array<TwinCounter<Digits>, Groups> counters;
    unroll<Groups>([&](auto g) {
      counters[g].reset(pass_.pair.k);
      counters[g].add(std::array{counters[g].ends(load(leaving[0], g), load(leaving[length], g))});
    });
    Position row = 1;
    for (; row + 4 <= length; row += 4) {
      unroll<Groups>([&](auto g) {
        counters[g].add(tabulate<4>([&](auto c) { return load(leaving[row + c], g); }));
      });
    }
    for (; row < length; ++row) {
      unroll<Groups>([&](auto g) { counters[g].add(std::array{load(leaving[row], g)}); });
    }

    SetBits::Writer passed(passed_);
    std::array<RawBits, Groups> all_fail;
    const auto advance = [&] {
      const auto* const* entering = leaving + length;
      unroll<Groups>([&](auto g) {
        counters[g].advance(load(leaving[1], g), load(leaving[2], g), load(entering[1], g),
                            load(entering[2], g));
      });
      leaving += 2;
    };
    for (Position lead = 0, leads = leads_;; advance()) {
      unroll<Groups>([&](auto g) { all_fail[g] = counters[g].too_many(); });
#pragma GCC unroll 1
      for (Position twin = 1; twin < lead_starts / 2; ++twin) {
        advance();
        unroll<Groups>([&](auto g) { all_fail[g] &= counters[g].too_many(); });
      }
      unroll<Groups>([&](auto g) {
        passed.add(~all_fail[g], ((done + g) * leads_in_block + lead) * Bits::size);
      });
      if (++lead == leads) break;
    }
  }

  void follow(Position first_row, Position first_offset) {
    const Position strip = planes_.strip();
    const Position circle = strip * 64 * Bits::size;
    const Borders& query = pass_.query_borders;
    const Borders& target = pass_.target_borders;
    while (passed_.size() > 0) {
      follower_.add([&](Address* __restrict here, Address* __restrict there) {
        const std::size_t count = passed_.size();
        passed_.take_round([&](std::size_t i, std::uint32_t tag, std::uint32_t bit) {
          const Position row = tag / Bits::size % leads_in_block * lead_starts;
          const Position offset = first_offset + tag / Bits::size / leads_in_block;
          const Position lane = tag % Bits::size * 64 + bit;
          // The last strip runs on into the first.
          const Address address = first_address + lane * strip + offset + row;
          here[i] = query.marked(first_address + first_row + row);
          there[i] = target.marked(address < circle ? address : address - circle);
        });
        return count;
      });
    }
  }

  Pass& pass_;
  const BitPlanes& planes_;
  std::array<const std::uint64_t*, rows + Pass::max_length> columns_{};
  Position leads_ = 0;  // In this block, on each diagonal.
  SetBits passed_;
  LeadFollower<Codes> follower_;
};

inline void sweep_tile(Pass& pass, const SweepTile& tile) {
  Sweep(pass, tile.planes).run(tile.blocks, tile.offsets);
}

}  // namespace klcf::KLCF_BUILD
