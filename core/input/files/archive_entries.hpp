#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/strings/names.hpp"

namespace klcf {

/// The files of an archive, as they would stand after it was unpacked.
class ArchiveEntries {
 public:
  /// Some bytes of the spill file.
  struct File {
    std::string name;  ///< Within the archive, with '/' between its parts.
    std::uint64_t offset = 0;
    std::size_t size = 0;
  };

  /// Relative to the archive's top, which nothing lies above.
  static std::string normal_name(std::string_view name);

  /// Each replaces an earlier entry of its name.
  void add_file(const File& file);
  void add_hard_link(const std::string& name, std::string_view target);
  void add_symbolic_link(const std::string& name, std::string_view target);

  [[nodiscard]] const Some& replaced() const { return replaced_; }
  /// By name, with links followed and without hidden files. Throws Error, naming the archive, on a
  /// link to a genome that it lacks.
  [[nodiscard]] std::vector<File> visible(std::string_view archive) const;

 private:
  struct Node {
    std::uint64_t offset = 0;
    std::size_t size = 0;
    std::optional<std::string> link{};  // The name that it leads to.
  };

  void add(const std::string& name, Node node);
  /// With the links among its folders followed too.
  [[nodiscard]] std::string resolved(std::string name) const;

  std::map<std::string, Node, std::less<>> nodes_;
  Some replaced_;
};

}  // namespace klcf
