#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace klcf {

/// What the archives of a run may unpack to, all together. Sequences of one outbreak shrink
/// thousands of times, so it is mainly the disk that bounds those, and the rest is bounded apart.
class UnpackBudget {
 public:
  struct Limits {
    /// The defaults, or those that KLCF_UNPACK_LIMIT sets. Throws UsageError if that is no size.
    static Limits from_environment();

    std::size_t bytes = std::size_t{4} << 30;          ///< Set aside on the disk.
    std::size_t other_bytes = std::size_t{512} << 20;  ///< Of all that is no sequence.
    std::size_t entries = 1'000'000;
    std::size_t depth = 3;
    bool spares_disk = true;  ///< Whether half of the free space is a limit too.
  };

  explicit UnpackBudget(Limits limits) : left_(limits) {}

  [[nodiscard]] std::size_t depth() const { return left_.depth; }
  [[nodiscard]] std::size_t entries() const { return left_.entries; }

  /// Takes the size of the disk's free space, before anything is set aside there.
  void set_free_space(std::size_t bytes);
  /// Each byte of an outermost archive allows more.
  void earn(std::size_t bytes);

  /// These throw Error, naming the archive, past a limit.
  void count_entry(std::string_view archive);
  void count_unpacked(std::string_view archive, std::size_t bytes);
  void count_set_aside(std::string_view archive, std::size_t bytes);
  /// Takes back the count of unpacked bytes if they could be a genome's.
  void credit_if_sequence(std::string_view bytes);

 private:
  Limits left_;
  std::size_t disk_left_ = std::string::npos;
};

}  // namespace klcf
