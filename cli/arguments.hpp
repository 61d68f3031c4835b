#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "klcf/klcf.hpp"

namespace klcf::cli {

class Console;
class Declarations;

enum class Format : std::uint8_t { tsv, bedgraph, phylip, paf, bed, matrix, fasta };

/// The help lists the commands by family, and hides the options that do nothing for one.
enum class Family : std::uint8_t { exact, aligned, files };

/// The options that commands of several families share.
struct Arguments {
  std::vector<std::string> inputs;
  Options options;
  ReadOptions read;
  std::string output;
  std::optional<Format> format;
  std::string tree;
  std::string plot;
  std::string tree_plot;
  std::size_t bootstrap = 0;
  TreeOptions rooting;
  bool text = false;
  bool verbose = false;
  bool dry_run = false;

  std::vector<std::string> lists;
  std::vector<std::string> queries;
  bool per_record = false;
  bool query_per_record = false;
  bool skip_empty = false;
  bool recursive = false;
  DistanceOptions distances;
  std::optional<double> max_distance;
  std::optional<AniDistance> ani_distance;

  std::vector<const std::string*> outputs;
  std::vector<std::string> words;  ///< The whole command line.

  std::set<std::string> given;  ///< The options on it, by their long names.

  /// Those of every command.
  void declare_common(Declarations& to, Family family);
  /// A file to write. None may be an input or another of them.
  void declare_output(Declarations& to, const std::string& names, const std::string& help,
                      std::string& target);
  /// The first is the default.
  void declare_formats(Declarations& to, std::initializer_list<Format> formats);
  /// --columns, for a table that may have these.
  void declare_columns(Declarations& to, std::vector<ColumnRole> roles);
  void declare_dry_run(Declarations& to);
  void declare_memory(Declarations& to);
  /// Many genomes, as `name` and in lists.
  void declare_genomes(Declarations& to, const std::string& name);
  /// Those, and a store for their pairs.
  void declare_collection(Declarations& to);
  void declare_some_pairs(Declarations& to);
  void declare_ani_distance(Declarations& to);
  /// --tree and the options that go with it.
  void declare_trees(Declarations& to);
  void declare_pair_output(Declarations& to, Format usual);

  /// These throw UsageError on options that contradict each other.
  void check_common() const;
  void check_collection(std::string_view command,
                        std::string_view needs = "input files, a folder or --list") const;
  /// The same for a command that aligns. It warns of options that have no effect.
  void check_alignment(std::string_view command, Console& console) const;
  /// Warns that those of some options which were given have no effect `where`.
  void warn_of_idle(std::initializer_list<const char*> names, std::string_view where,
                    Console& console) const;
  /// Only one of the inputs and `more` can be standard input.
  void check_standard_input(const std::vector<std::string>& more = {}) const;

  [[nodiscard]] bool needs_tree() const {
    return !tree.empty() || !tree_plot.empty() || !plot.empty();
  }
  [[nodiscard]] bool wants_square() const {
    return format == Format::phylip || format == Format::matrix;
  }
  [[nodiscard]] bool needs_matrix() const { return wants_square() || needs_tree(); }
  /// For the genomes' names, so that all the outputs agree. `one_word` says that one is PHYLIP or
  /// FASTA.
  [[nodiscard]] NameSpelling spelling(bool one_word) const {
    return one_word       ? NameSpelling::one_word
           : needs_tree() ? NameSpelling::table
                          : NameSpelling::as_given;
  }
};

/// Throws UsageError with the message unless the condition holds.
void require(bool condition, std::string_view message);

}  // namespace klcf::cli
