#pragma once

#include "core/input/files/distinct_names.hpp"
#include "core/input/files/empty_genomes.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "klcf/collection.hpp"
#include "parallel/input/reading.hpp"

namespace klcf {

/// The rules for some of a collection's files, its inputs or its queries: which they are, how each
/// is read, and what its genomes are called. They are the same whether the genomes are then kept in
/// a Catalog or searched as they come.
class Intake {
 public:
  Intake(const CollectionFiles& collection, const std::vector<InputFile>& group, bool by_record,
         const Options& options);

  [[nodiscard]] ReadRequest request(const SequenceFile& file, const Warn& note) const;
  /// Sets the pipes aside for a second reading. What no genome could be is refused as it comes,
  /// since a pipe may be endless. `most_bytes` is for one genome.
  void keep_pipes(std::size_t most_bytes);

  /// With per_record, every heading must be learnt before the first name is given.
  void learn(const Heading& heading) { names_.add(heading); }
  /// With `is_checked`, throws Error if an earlier such genome has the name.
  std::string name(const Heading& heading, const std::string& source, bool is_checked);
  [[nodiscard]] bool clashes(const Heading& heading) const { return names_.clashes(heading); }
  /// Warns of names that were cut. Throws Error if the group has no genomes that take part.
  void finish(std::string_view group, std::size_t genomes) const;

  const CollectionFiles& given;
  const bool per_record;
  const std::size_t memory;
  const Warn warn;
  const std::shared_ptr<std::vector<SequenceFile>> files;

 private:
  RecordNames names_;
  NameCheck check_;
  CutNames cut_;
};

/// For the genomes of both groups.
EmptyGenomes empty_genomes_of(const Intake& intake);

/// Throws Error if a file has too many records for each to be a genome.
void check_genome_count(std::string_view label, std::size_t records);

}  // namespace klcf
