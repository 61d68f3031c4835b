#include "cli/arguments.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "cli/declarations.hpp"

namespace klcf::cli {

void require(bool condition, std::string_view message) {
  if (!condition) throw UsageError(std::string(message));
}

void Arguments::declare_common(Declarations& to) {
  to.value("-k,--mismatches", "N",
           fmt::format("The most mismatches in a match [{}]", options.mismatches),
           [this](auto flag, auto value) {
             options.mismatches = parse_count(flag, value);
             has_mismatches = true;
           });
  to.value("-t,--threads", "N", "Threads [the cores this process may use]",
           [this](auto flag, auto value) {
             options.threads =
                 static_cast<unsigned>(std::min<std::size_t>(parse_count(flag, value, 1), 1 << 16));
           });
  declare_output(to, "-o,--output", "Write the result here, whole or not at all", output);
  to.choice("--alphabet", "How letters compare",
            choices_of<Alphabet, std::optional<Alphabet>>({{"auto", std::nullopt}}), read.alphabet,
            &has_alphabet);
  to.choice("--strand", "Which strands of DNA match", choices_of<Strands>(), options.strands,
            &has_strands);
  to.flag("--raw", "Each file is one string of bytes", read.raw);
  to.choice("--engine", "All give the same result", choices_of<Engine>(), options.engine);
  to.choice("--isa", "The instruction set", choices_of<Isa>(), options.isa);
  to.flag("-v,--verbose", "Say which engines were picked, and why", verbose);
}

void Arguments::declare_output(Declarations& to, const std::string& names, const std::string& help,
                               std::string& target) {
  to.path(names, help, target);
  outputs.push_back(&target);
}

void Arguments::declare_dry_run(Declarations& to) {
  to.flag("--dry-run", "Only estimate the time and the memory", dry_run);
}

void Arguments::declare_memory(Declarations& to) {
  to.value("--memory", "SIZE", "Stay within this, such as 16G [the machine's limit]",
           [this](auto flag, auto value) { distances.memory = parse_size(flag, value); });
}

void Arguments::declare_genomes(Declarations& to, const std::string& name) {
  to.inputs(name, "Sequence files, folders, or zip or tar archives", inputs);
  to.flag("-i,--per-record", "Each record is a genome, rather than each file", per_record);
  to.value("-l,--list", "FILE", "Inputs: a path a line, optionally a tab and a name",
           [this](auto, auto value) { lists.emplace_back(value); });
  to.flag("-r,--recursive", "Search subfolders, even of a folder that has genomes", recursive);
  to.flag("--skip-empty", "Go on past a genome that has no sequence, or only N", skip_empty);
  declare_memory(to);
}

void Arguments::declare_collection(Declarations& to) {
  declare_genomes(to, "INPUT");
  to.path("--store", "Keep finished pairs here, to resume or extend", distances.store);
  declare_dry_run(to);
}

void Arguments::declare_some_pairs(Declarations& to) {
  to.value("--query", "FILE", "Compare only these with the inputs; repeatable",
           [this](auto, auto value) { queries.emplace_back(value); });
  to.value("--shard", "I/N", "Compute part I of N, for klcf merge",
           [this](auto flag, auto value) { distances.shard = parse_shard(flag, value); });
}

void Arguments::declare_pair_output(Declarations& to, Format usual) {
  Choices<std::optional<Format>> formats{{"phylip", Format::phylip}, {"tsv", Format::tsv}};
  if (usual == Format::tsv) std::ranges::reverse(formats);
  to.choice("--format", "The output's format", formats, format);
  declare_output(to, "--tree", "Write the neighbour-joining tree, as Newick", tree);
  declare_output(to, "--plot", "Draw a heat map beside the tree, as SVG", plot);
}

void Arguments::check_common() const {
  require(!read.raw || read.alphabet.value_or(Alphabet::bytes) == Alphabet::bytes,
          "--raw compares bytes, so it takes no other --alphabet");
}

void Arguments::check_standard_input(std::string_view more) const {
  const auto count = [](const auto& paths) { return std::ranges::count(paths, "-"); };
  require(count(inputs) + count(lists) + count(queries) + (more == "-" ? 1 : 0) <= 1,
          "standard input (-) can be read only once");
}

void Arguments::check_collection(std::string_view command, std::string_view needs) const {
  require(!inputs.empty() || !lists.empty(),
          fmt::format("{0} needs {1}; see klcf {0} --help", command, needs));
  check_standard_input();
  require(format != Format::phylip || !max_distance,
          "--max-distance gives a list, so it excludes --format phylip");
  require(!needs_matrix() || queries.empty(),
          "--query gives only some pairs, so it excludes --format phylip, --tree and --plot");
  if (distances.shard.count == 1) return;
  require(!needs_matrix(),
          "a --shard has only some pairs; give --format phylip, --tree and --plot to klcf merge");
  require(!distances.store.empty() || format || dry_run,
          "--shard needs --store, for klcf merge, or else --format tsv");
}

}  // namespace klcf::cli
