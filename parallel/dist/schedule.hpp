#pragma once

#include <functional>
#include <vector>

#include "core/storage/store/run.hpp"

namespace klcf {

/// The block scheduler. A band of rows stays loaded while blocks of later columns pass by it, and
/// the two together fit the room. Rows and columns are places in one list of genomes.
class Schedule {
 public:
  /// The most genomes in a block. With this many partners, preparing one costs next to nothing.
  static constexpr Member max_block = 512;

  Schedule(Member genomes, const std::function<std::size_t(Member)>& bytes_of, std::size_t room,
           Member most_rows);

  [[nodiscard]] std::vector<Interval> bands(Interval rows, Interval columns) const;
  /// Of the columns beyond a band.
  [[nodiscard]] std::vector<Interval> blocks(Interval band, Interval columns) const;

 private:
  [[nodiscard]] std::size_t bytes_of(Interval places) const {
    return bytes_before_[places.end] - bytes_before_[places.start];
  }
  /// The first places, at least one, that fit in the room.
  [[nodiscard]] Interval fitting(Interval places, std::size_t room, Member most) const;

  std::vector<std::size_t> bytes_before_{0};
  std::size_t room_;
  Member most_rows_;
};

}  // namespace klcf
