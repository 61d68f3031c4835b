#pragma once

#include <vector>

#include "core/exact/search/goal.hpp"

namespace klcf {

/// Goals for consecutive parts of a query, which are searched in the same rounds and so share their
/// lookups. Each part is exact by itself and has its own lock, so threads can list their windows
/// and take their hits at once.
class SplitGoal final : public Receiver {
 public:
  /// The letter of a hit that says which part wants it.
  enum class Key : std::uint8_t { first_letter, last_letter };

  explicit SplitGoal(Goal& whole) : parts_{&whole} {}
  /// Each part has the keys from its entry of `firsts` to the next.
  SplitGoal(std::vector<Goal*> parts, std::vector<Position> firsts, Key key);

  [[nodiscard]] std::size_t size() const { return parts_.size(); }
  [[nodiscard]] Goal& operator[](std::size_t part) const { return *parts_[part]; }

  [[nodiscard]] Keep keep() const override { return parts_.front()->keep(); }
  [[nodiscard]] Position longest_window() const override {
    return parts_.front()->longest_window();
  }
  void take(std::span<Hit> hits) override;

 private:
  [[nodiscard]] std::size_t part_of(const Hit& hit) const;

  std::vector<Goal*> parts_;
  std::vector<Position> firsts_;
  Key key_ = Key::first_letter;
  // The part of each multiple of 2^shift_ from the first key, which all but finds a hit's.
  unsigned shift_ = 0;
  std::vector<std::uint32_t> coarse_;
};

}  // namespace klcf
