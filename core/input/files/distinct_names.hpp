// Names that clash are made fuller, and the others stay as they are.
#pragma once

#include <span>
#include <string>
#include <unordered_map>

#include "core/base/strings/names.hpp"
#include "core/input/files/sequence_file.hpp"
#include "core/input/formats/genome_reader.hpp"

namespace klcf {

/// Names the files that clash by the folders that differ.
void tell_apart(std::span<SequenceFile* const> files);

/// The names of records that are genomes: the first word, else with its version, else the header.
class RecordNames {
 public:
  void add(const Heading& heading);
  /// These two once all have been added.
  [[nodiscard]] bool clashes(const Heading& heading) const;
  [[nodiscard]] const std::string& of(const Heading& heading) const;

 private:
  using Counts = std::unordered_map<std::size_t, std::size_t>;  // By hash.
  Counts names_;
  Counts versioned_;
};

/// The records whose name is the first of several plain words, and so no identifier.
class CutNames {
 public:
  void add(const Heading& heading, std::string_view name);
  void report(const Warn& warn) const;

 private:
  Some cut_;
};

/// Refuses the genomes whose names still clash.
class NameCheck {
 public:
  explicit NameCheck(bool per_record) : per_record_(per_record) {}

  /// Throws Error, naming both sources.
  void add(std::string_view name, const std::string& source);

 private:
  bool per_record_;
  std::unordered_map<std::string, std::string> sources_;
};

}  // namespace klcf
