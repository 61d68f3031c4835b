#include "cli/arguments.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/declarations.hpp"
#include "core/base/strings/names.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf::cli {
namespace {

/// Shared options stand under their own heading, wherever a command declares them.
class Section {
 public:
  Section(Declarations& to, const std::string& title) : to_(to) { to.section(title); }
  Section(const Section&) = delete;
  Section& operator=(const Section&) = delete;
  ~Section() { to_.section("Options"); }

 private:
  Declarations& to_;
};

}  // namespace

void require(bool condition, std::string_view message) {
  if (!condition) throw UsageError(std::string(message));
}

void Arguments::declare_common(Declarations& to, Family family) {
  to.section(family == Family::exact ? "Matching" : "");
  to.count("-k,--mismatches", "N",
           fmt::format("The most mismatches in a match [{}]", options.mismatches),
           options.mismatches);
  to.choice("--strand", "Which strands of DNA match", choices_of<Strands>(), options.strands);
  to.choice("--alphabet", "How letters compare",
            choices_of<Alphabet, std::optional<Alphabet>>({{"auto", std::nullopt}}), read.alphabet);
  to.flag("--raw", "Each file is one string of bytes", read.raw);
  to.choice("--engine", "The algorithm; all give the same result", choices_of<Engine>(),
            options.engine);

  declare_output(to, "-o,--output", "Write the result here, whole or not at all", output);

  to.section("Running");
  to.value("-t,--threads", "N", "Threads [the cores this process may use]",
           [this](auto flag, auto value) {
             options.threads =
                 static_cast<unsigned>(std::min<std::size_t>(parse_count(flag, value, 1), 1 << 16));
           });
  to.flag("-v,--verbose", "Say which methods were picked, and why", verbose);
  to.section(family == Family::files ? "" : "Running");
  to.choice("--isa", "The instruction set", choices_of<Isa>(), options.isa);
}

void Arguments::declare_formats(Declarations& to, std::initializer_list<Format> formats) {
  constexpr std::array names{"tsv", "bedgraph", "phylip", "paf", "bed", "matrix", "fasta"};
  Choices<std::optional<Format>> choices;
  for (const Format each : formats) {
    choices.emplace_back(names.at(static_cast<std::size_t>(each)), each);
  }
  const Section section(to, "Output");
  to.choice("--format", "The output's format", choices, format);
}

void Arguments::declare_output(Declarations& to, const std::string& names, const std::string& help,
                               std::string& target) {
  const Section section(to, "Output");
  to.path(names, help, target);
  outputs.push_back(&target);
}

void Arguments::declare_columns(Declarations& to, std::vector<ColumnRole> roles) {
  Some names(roles.size());
  for (const ColumnRole role : roles) names.add(name_of(role));
  const Section section(to, "Input");
  to.value("--columns", "ROLE=COLUMN,...",
           "Where the table has things, by heading or by number from 1:\n" + names.text(),
           [this, roles = std::move(roles)](auto flag, auto value) {
             parse_columns(flag, value, roles, read.columns);
           });
}

void Arguments::declare_dry_run(Declarations& to) {
  const Section section(to, "Running");
  to.flag("--dry-run", "Only estimate the time and the memory", dry_run);
}

void Arguments::declare_memory(Declarations& to) {
  const Section section(to, "Running");
  to.value(
      "--memory", "SIZE", "Stay within this, such as 16G [the machine's limit]",
      [this](auto flag, auto value) { read.memory = distances.memory = parse_size(flag, value); });
}

void Arguments::declare_genomes(Declarations& to, const std::string& name) {
  const Section section(to, "Input");
  to.inputs(name, "Sequence files, folders, zip or tar archives, or packs", inputs);
  to.flag("-i,--per-record", "Each record is a genome, rather than each file", per_record);
  to.value("-l,--list", "FILE", "Inputs: a path a line, optionally a tab and a name",
           [this](auto, auto value) { lists.emplace_back(value); });
  to.flag("-r,--recursive", "Search subfolders, even of a folder that has genomes", recursive);
  to.flag("--skip-empty", "Go on past a genome that has no sequence, or only N", skip_empty);
  declare_memory(to);
}

void Arguments::declare_collection(Declarations& to) {
  declare_genomes(to, "INPUT");
  const Section section(to, "Running");
  to.path("--store", "Keep finished pairs here, to resume or extend", distances.store);
  declare_dry_run(to);
}

void Arguments::declare_some_pairs(Declarations& to) {
  const Section section(to, "Input");
  to.value("--query", "FILE", "Compare only these with the inputs; repeatable",
           [this](auto, auto value) { queries.emplace_back(value); });
  to.section("Running");
  to.value("--shard", "I/N", "Compute part I of N, for klcf merge",
           [this](auto flag, auto value) { distances.shard = parse_shard(flag, value); });
}

void Arguments::declare_ani_distance(Declarations& to) {
  const Section section(to, "Output");
  to.choice("--distance", "For a matrix, tree or plot of aligned pairs",
            choices_of<AniDistance, std::optional<AniDistance>>(), ani_distance);
}

void Arguments::declare_trees(Declarations& to) {
  declare_output(to, "--tree", "Write the neighbour-joining tree, as Newick", tree);
  declare_output(to, "--tree-plot", "Draw the tree alone, as SVG", tree_plot);
  const Section section(to, "Trees");
  to.count("--bootstrap", "N", "Give each split the percent of N replicates that have it",
           bootstrap, 1);
  to.value("--outgroup", "NAME", "Root the tree beside this genome; repeatable",
           [this](auto, auto name) { rooting.outgroup.emplace_back(name); });
  to.flag("--midpoint", "Root the tree halfway along its longest path", rooting.midpoint);
}

void Arguments::declare_pair_output(Declarations& to, Format usual) {
  declare_formats(to, {usual, usual == Format::tsv ? Format::phylip : Format::tsv, Format::matrix});
  declare_trees(to);
  declare_output(to, "--plot", "Draw a heat map beside the tree, as SVG", plot);
}

void Arguments::check_common() const {
  require(!read.raw || read.alphabet.value_or(Alphabet::bytes) == Alphabet::bytes,
          "--raw compares bytes, so it takes no other --alphabet");
}

void Arguments::check_standard_input(const std::vector<std::string>& more) const {
  const auto count = [](const auto& paths) { return std::ranges::count(paths, "-"); };
  require(count(inputs) + count(lists) + count(queries) + count(more) <= 1,
          "standard input (-) can be read only once");
}

void Arguments::check_alignment(std::string_view command, Console& console) const {
  check_collection(command);
  check_engine({.isa = options.isa}, false);
  check_shard(distances.shard);
  require(options.strands != Strands::forward,
          fmt::format("{} aligns both strands; leave --strand out", command));
  warn_of_idle({"--mismatches", "--engine"}, "on an alignment", console);
}

void Arguments::warn_of_idle(std::initializer_list<const char*> names, std::string_view where,
                             Console& console) const {
  Some idle(names.size());
  for (const std::string name : names) {
    if (given.contains(name)) idle.add(name == "--mismatches" ? "-k" : name);
  }
  if (idle.count() == 0) return;
  console.say("warning", fmt::format("{} {} no effect {}", idle.text(),
                                     idle.count() == 1 ? "has" : "have", where));
}

void Arguments::check_collection(std::string_view command, std::string_view needs) const {
  require(!inputs.empty() || !lists.empty(),
          fmt::format("{0} needs {1}; see klcf {0} --help", command, needs));
  check_standard_input();
  require(!wants_square() || !max_distance,
          "--max-distance gives a list, so it excludes --format phylip and matrix");
  require(!needs_matrix() || queries.empty(),
          "--query gives only some pairs, so it excludes a matrix, --tree and --plot");
  require(!query_per_record || !queries.empty(), "--query-per-record needs --query");
  require(!ani_distance || needs_matrix(), "--distance is for a matrix, --tree and --plot");
  require(bootstrap <= 100'000, "--bootstrap takes up to 100000 replicates");
  require(bootstrap == 0 || !tree.empty() || !tree_plot.empty() || !distances.store.empty(),
          "--bootstrap needs --tree or --tree-plot, or a --store for a later one");
  require((rooting.outgroup.empty() && !rooting.midpoint) || needs_tree(),
          "--outgroup and --midpoint need --tree, --tree-plot or --plot");
  require(rooting.outgroup.empty() || !rooting.midpoint,
          "a tree has one root; give --outgroup or --midpoint");
  if (distances.shard.count == 1) return;
  require(!needs_matrix(),
          "a --shard has only some pairs; ask klcf merge for a matrix, --tree and --plot");
  require(!distances.store.empty() || format || dry_run,
          "--shard needs --store, for klcf merge, or else --format tsv");
}

}  // namespace klcf::cli
