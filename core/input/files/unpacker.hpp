#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/input/files/archive_entries.hpp"
#include "core/input/files/folder.hpp"
#include "core/input/files/unpack_budget.hpp"

namespace klcf {

/// Reads zip and tar archives, compressed or not. An entry's bytes go to one nameless temporary
/// file, so no archive can choose a path to write to.
class Unpacker {
 public:
  /// The limits are for all the archives of a run together, also those within others.
  explicit Unpacker(Warn warn,
                    UnpackBudget::Limits limits = UnpackBudget::Limits::from_environment())
      : warn_(std::move(warn)), budget_(limits) {}

  /// Whether it is an archive, by its first bytes.
  static bool takes(SequenceFile& file);

  /// An archive as a folder. Its listing throws Error on damage, and on passing a limit.
  Directory folder_of(SequenceFile archive, std::size_t depth = 1);

 private:
  using Entry = ArchiveEntries::File;
  using Entries = std::vector<Entry>;

  std::shared_ptr<const Entries> unpack(SequenceFile archive, std::size_t depth);
  Directory::Contents list(const std::filesystem::path& path,
                           const std::shared_ptr<const Entries>& all,
                           std::span<const Entry> entries, std::size_t prefix, std::size_t depth);

  Warn warn_;
  UnpackBudget budget_;
  std::shared_ptr<SpillFile> spill_;
};

}  // namespace klcf
