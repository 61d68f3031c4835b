#pragma once

#include "core/assays/oligo_roles.hpp"
#include "core/input/tables/sheet.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

/// A pattern, and what its file says of its use.
struct Oligo {
  Pattern pattern;
  std::size_t line = 0;
  std::optional<OligoRole> role{};
  std::string assay{};   ///< By its row, or by a column of assays.
  std::string target{};  ///< By a column such as Gene, where one value may have several assays.
};

struct Oligos {
  std::vector<Oligo> all;
  bool states_alternates = false;  ///< An `assay` with several pairs of primers is meant as one.
  std::string advice{};            ///< For a message that cannot tell the assays.
};

/// Reads what read_patterns does.
Oligos read_oligos(const std::filesystem::path& path, const ReadOptions& options);

/// Finds the columns of names and of sequences in a table, whatever else it holds.
Oligos read_pattern_table(LineReader& lines, std::optional<Alphabet> alphabet,
                          const NamedColumns& named);

/// Gives the oligos of a primer BED's rows their assays: by record and amplicon number.
void number_amplicons(const std::vector<TableRow>& rows, std::vector<Oligo>& oligos);

}  // namespace klcf
