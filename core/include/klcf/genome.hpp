// Genomes, and how to read them. Part of <klcf/klcf.hpp>.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace klcf {

/// A 0-based place in a sequence, or a length.
using Position = std::uint32_t;

/// The most letters that a genome holds. One that is searched on both strands counts twice.
inline constexpr std::size_t max_genome_size = 4'290'000'000;

enum class Alphabet : std::uint8_t {
  dna,      ///< Case is folded and U is T. Other IUPAC codes, X, I and ? mismatch all.
  protein,  ///< Case is folded. X, * and ? mismatch all, even themselves.
  bytes,    ///< All 256 values, as they are.
};

/// A name can hold any character, and each writer changes those that its format cannot. Names that
/// are spelt for the strictest of a run's formats are the same in all its outputs.
enum class NameSpelling : std::uint8_t {
  as_given,
  table,     ///< With _ for a control character, and before what a spreadsheet takes for a formula.
  one_word,  ///< Also with _ for a space, as PHYLIP and FASTA need.
};

/// One contig. No match crosses its ends.
struct Record {
  std::string name{};
  Position offset = 0;  ///< The total length of the records before it.
  Position length = 0;
};

/// A record as text, for building a genome in memory.
struct Sequence {
  std::string name{};
  std::string_view letters{};
};

class Text;

/// A named list of records. It never changes, so copies are cheap and threads can share it.
class Genome {
 public:
  /// Without an alphabet, the letters decide between dna and protein.
  /// Throws Error on a letter that the alphabet lacks.
  Genome(std::string name, const std::vector<Sequence>& sequences,
         std::optional<Alphabet> alphabet = std::nullopt);

  /// A genome of one record, which takes the genome's name.
  Genome(const std::string& name, std::string_view letters,
         std::optional<Alphabet> alphabet = std::nullopt);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Alphabet alphabet() const;
  [[nodiscard]] std::span<const Record> records() const;
  /// The total length of the records, on one strand.
  [[nodiscard]] Position size() const;

  /// Some of the letters, in upper case, counted as Record::offset is. Every letter that mismatches
  /// all comes back as N, or in protein as X.
  [[nodiscard]] std::string letters(Position start, Position count) const;
  /// A copy that shares the letters.
  [[nodiscard]] Genome renamed(std::string name) const;

  /// The encoded letters, which are opaque outside the library.
  [[nodiscard]] const Text& text() const;

 private:
  friend class GenomeBuilder;
  struct Content;
  Genome(std::string name, std::shared_ptr<const Content> content);

  std::string name_;
  std::shared_ptr<const Content> content_;
};

/// What a column of a user's table holds.
enum class ColumnRole : std::uint8_t {
  name,
  sequence,
  assay,
  role,
  forward,
  reverse,
  probe,
  score,
  completeness,
  contamination,
};

/// For each role a heading, or a number from 1.
using NamedColumns = std::map<ColumnRole, std::string>;

struct ReadOptions {
  /// Absent: each file is dna or protein, by its letters.
  std::optional<Alphabet> alphabet{};
  /// The file is one string of bytes, neither decompressed nor parsed.
  bool raw = false;
  /// Told of anything that was dropped, such as alignment gaps.
  std::function<void(std::string_view)> warning{};
  /// For a table. Nothing is guessed for these roles.
  NamedColumns columns{};
  /// In bytes. A genome or a table that would take over half of it is refused. 0: what this process
  /// may use.
  std::size_t memory = 0;
};

/// Reads FASTA, FASTQ, GenBank, EMBL, GFF3, GFA, 2bit or a bare sequence; plain, gzip, bzip2, xz or
/// zstd. "-" is standard input. A folder or an archive must hold one genome. The genome takes the
/// file's name, less folder and extensions.
Genome read_genome(const std::filesystem::path& path, const ReadOptions& options = {});

/// Every genome of a folder or an archive.
std::vector<Genome> read_genomes(const std::filesystem::path& path,
                                 const ReadOptions& options = {});

/// As read_genome, but each record is a genome, named by the first word of its header.
std::vector<Genome> read_records(const std::filesystem::path& path,
                                 const ReadOptions& options = {});

/// A sequence file, or a folder or a zip or tar archive of them.
struct InputFile {
  std::filesystem::path path{};
  std::string name{};  ///< Empty: the genome takes the file's name.
};

/// Reads a list with one path a line, and optionally a tab and a name. Lines that start with # are
/// comments. A relative path is tried from the working folder, and then from the list's.
std::vector<InputFile> read_list(const std::filesystem::path& list,
                                 const ReadOptions& options = {});

}  // namespace klcf
