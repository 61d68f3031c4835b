#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/inputs/folder.hpp"

namespace klcf {

/// Reads zip and tar archives, compressed or not. An entry's bytes go to one nameless temporary
/// file, so no archive can choose a path to write to.
class Unpacker {
 public:
  /// For all the archives of a run together, also those within others.
  struct Limits {
    std::size_t bytes = std::size_t{512} << 20;
    std::size_t bytes_per_byte = 100;  ///< More, for each byte of an outermost archive.
    std::size_t entries = 1'000'000;
    std::size_t depth = 3;
  };

  explicit Unpacker(Warn warn) : Unpacker(std::move(warn), Limits{}) {}
  Unpacker(Warn warn, Limits limits) : warn_(std::move(warn)), left_(limits) {}

  /// Whether it is an archive, by its first bytes.
  static bool takes(SequenceFile& file);

  /// An archive as a folder. Its listing throws Error on damage, and on passing a limit.
  Directory folder_of(SequenceFile archive, std::size_t depth = 1);

 private:
  struct Entry;
  using Entries = std::vector<Entry>;

  std::shared_ptr<const Entries> unpack(const SequenceFile& archive, std::size_t depth);
  Directory::Contents list(const std::filesystem::path& path,
                           const std::shared_ptr<const Entries>& all,
                           std::span<const Entry> entries, std::size_t prefix, std::size_t depth);

  Warn warn_;
  Limits left_;
  std::shared_ptr<SpillFile> spill_;
};

}  // namespace klcf
