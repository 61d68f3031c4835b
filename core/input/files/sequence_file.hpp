#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "core/base/system/byte_source.hpp"
#include "core/base/system/random_access.hpp"
#include "core/base/system/spill_file.hpp"
#include "core/storage/pack/pack.hpp"

namespace klcf {

/// A file to read, wherever its bytes are: on disk, in a pipe, in a pack, or set aside from an
/// archive.
class SequenceFile {
 public:
  /// Throws Error if there is no such file.
  explicit SequenceFile(std::filesystem::path path);
  /// Bytes of a spill file. The path is for names and messages only.
  SequenceFile(std::filesystem::path path, std::shared_ptr<const SpillFile> spill,
               std::uint64_t offset, std::size_t size);

  /// A genome of a pack, which reads as FASTA.
  SequenceFile(const std::filesystem::path& pack, InPack genome);

  /// Null unless it is one.
  [[nodiscard]] const InPack* packed() const { return packed_.pack ? &packed_ : nullptr; }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// As it is stored; 0 for a pipe.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Whether the path alone leads to all its bytes.
  [[nodiscard]] bool is_on_disk() const { return is_regular_ && more_.empty(); }
  [[nodiscard]] bool can_reopen() const {
    return is_regular_ || spill_ != nullptr || packed() != nullptr;
  }

  [[nodiscard]] Input open(const Warn& warn = {}) const;
  /// Reads from the start without using a pipe's bytes up.
  [[nodiscard]] Input preview();

  /// If it can be reopened.
  [[nodiscard]] RandomAccess random_access() const;
  /// Copies a pipe's bytes aside, so that it can be opened again. `check` reads them on their way,
  /// and may throw. Throws Error once they take half of the free space in TMPDIR.
  void keep(const std::function<void(Input)>& check = {});
  /// Adds the text of another file to this one's.
  void join(SequenceFile other);

  std::string name;  ///< Of its genome.

 private:
  [[nodiscard]] Input open_own() const;

  std::filesystem::path path_;
  std::size_t size_ = 0;
  bool is_regular_ = false;
  std::shared_ptr<const SpillFile> spill_;
  std::uint64_t offset_ = 0;
  std::shared_ptr<Input> pipe_;  // Once it has been looked into.
  std::vector<SequenceFile> more_;
  InPack packed_;
};

}  // namespace klcf
