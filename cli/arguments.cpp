#include "cli/arguments.hpp"

#include <algorithm>
#include <utility>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/output.hpp"
#include "cli/values.hpp"
#include "core/align/thresholds.hpp"
#include "core/io/option_names.hpp"

namespace klcf::cli {
namespace {

template <class Value>
using Choices = std::vector<std::pair<std::string_view, Value>>;

/// Adds every value of an enumeration.
template <class Enum, class Value = Enum>
Choices<Value> choices_of(Choices<Value> choices = {}) {
  for (std::size_t i = 0; i < names_of<Enum>.size(); ++i) {
    choices.emplace_back(names_of<Enum>[i], static_cast<Enum>(i));
  }
  return choices;
}

/// Declares the options of one command. Each writes straight into the Arguments.
class Declarations {
 public:
  Declarations(CLI::App& program, Arguments& arguments, Command command, const std::string& name,
               const std::string& summary, const std::string& examples)
      : app_(*program.add_subcommand(name, summary)), to_(arguments) {
    app_.footer("Examples:\n" + examples);
    app_.callback([&arguments, command] { arguments.command = command; });
  }

  Declarations& inputs(const std::string& name, const std::string& help) {
    app_.add_option(name, to_.inputs, help)->type_name("");
    return *this;
  }

  /// Unlike in inputs(), CLI11 does not read "[a,b]" as a list here, which --text needs.
  Declarations& input(const std::string& name, const std::string& help) {
    const auto add = [&to = to_](const std::string& input) { to.inputs.push_back(input); };
    app_.add_option_function<std::string>(name, add, help)->type_name("");
    return *this;
  }

  Declarations& common() {
    Arguments& to = to_;
    value("-k,--mismatches", "N", "The most mismatches in a match [5]", [&](auto flag, auto text) {
      to.options.mismatches = parse_count(flag, text);
      to.has_mismatches = true;
    });
    value("-t,--threads", "N", "Threads [the cores this process may use]",
          [&](auto flag, auto text) {
            to.options.threads =
                static_cast<unsigned>(std::min<std::size_t>(parse_count(flag, text, 1), 1 << 16));
          });
    path("-o,--output", "Write the result here, whole or not at all", to.output);
    choice("--alphabet", "How letters compare",
           choices_of<Alphabet, std::optional<Alphabet>>({{"auto", std::nullopt}}),
           to.read.alphabet);
    choice("--strand", "Which strands of DNA match", choices_of<Strands>(), to.options.strands);
    app_.add_flag("--raw", to.read.raw, "Each file is one string of bytes");
    choice("--engine", "All give the same result", choices_of<Engine>(), to.options.engine);
    choice("--isa", "The instruction set", choices_of<Isa>(), to.options.isa);
    app_.add_flag("-v,--verbose", to.verbose, "Say which engines were picked, and why");
    return *this;
  }

  Declarations& dry_run() {
    app_.add_flag("--dry-run", to_.dry_run, "Only estimate the time and the memory");
    return *this;
  }

  Declarations& text() {
    app_.add_flag("--text", to_.text, "The two arguments are the strings themselves");
    return *this;
  }

  Declarations& statistics() {
    Arguments& to = to_;
    app_.add_flag("--suffix", to.statistics.suffix, "The longest match that ends at each position");
    app_.add_flag("--witness", to.statistics.witness, "Add where each match lies in the target");
    value("--min-length", "L", "Give 0 for lengths below L, which is far faster",
          [&](auto flag, auto text) { to.statistics.min_length = parse_count(flag, text); });
    choice<std::optional<Format>>("--format", "The output's format",
                                  {{"tsv", Format::tsv}, {"bedgraph", Format::bedgraph}},
                                  to.format);
    path("--plot", "Draw the match length along the query, as SVG", to.plot);
    return *this;
  }

  Declarations& collection() {
    Arguments& to = to_;
    app_.add_flag("-i,--per-record", to.per_record, "Each record is a genome");
    value("-l,--list", "FILE", "Inputs: a path a line, optionally a tab and a name",
          [&](auto, auto text) { to.lists.emplace_back(text); });
    app_.add_flag("--skip-empty", to.skip_empty, "Go on past a genome that has no sequence");
    path("--store", "Keep finished pairs here, to resume or extend", to.distances.store);
    return inputs("INPUT", "Sequence files or folders; each file is a genome").memory().dry_run();
  }

  Declarations& memory() {
    value("--memory", "SIZE", "Stay within this, such as 16G [the machine's limit]",
          [&to = to_](auto flag, auto text) { to.distances.memory = parse_size(flag, text); });
    return *this;
  }

  Declarations& some_pairs() {
    Arguments& to = to_;
    value("--query", "FILE", "Compare only these with the inputs; repeatable",
          [&](auto, auto text) { to.queries.emplace_back(text); });
    value("--shard", "I/N", "Compute part I of N, for klcf merge",
          [&](auto flag, auto text) { to.distances.shard = parse_shard(flag, text); });
    return *this;
  }

  Declarations& measure() {
    Measure& measure = to_.distances.measure;
    choice("--metric",
           "The distance. Its ani counts substitutions only, and no\ngaps; for an aligner's value, "
           "run klcf ani",
           choices_of<Metric>(), measure.metric);
    value("--sample", "N", "Estimate acs from N positions, with a standard error",
          [&](auto flag, auto text) { measure.sample = parse_count(flag, text, 2); });
    return *this;
  }

  Declarations& max_distance() {
    value("--max-distance", "D", "List only the pairs within D, as tsv",
          [&to = to_](auto flag, auto text) { to.max_distance = parse_real(flag, text); });
    return *this;
  }

  Declarations& pair_output(Format usual) {
    Choices<std::optional<Format>> formats{{"phylip", Format::phylip}, {"tsv", Format::tsv}};
    if (usual == Format::tsv) std::ranges::reverse(formats);
    choice("--format", "The output's format", formats, to_.format);
    path("--tree", "Write the neighbour-joining tree, as Newick", to_.tree);
    path("--plot", "Draw a heat map beside the tree, as SVG", to_.plot);
    return *this;
  }

  Declarations& thresholds(const Thresholds& defaults) {
    Thresholds& to = to_.thresholds;
    value("--min-ani", "X",
          fmt::format("The least ani, in percent [{}]", defaults.min_ani.value_or(0)),
          [&](auto flag, auto text) { to.min_ani = parse_real(flag, text); });
    value("--min-aligned", "F",
          fmt::format("The least aligned fraction, of the better-covered genome [{}]",
                      defaults.min_aligned.value_or(0)),
          [&](auto flag, auto text) { to.min_aligned = parse_real(flag, text); });
    value("--min-total-ani", "X", "The least total_ani; it turns the two defaults above off",
          [&](auto flag, auto text) { to.min_total_ani = parse_real(flag, text); });
    value("--max-snps", "N", "The most snps",
          [&](auto flag, auto text) { to.max_snps = parse_count(flag, text); });
    return *this;
  }

  Declarations& all() {
    app_.add_flag("--all", to_.all, "Every pair: no screen and no thresholds");
    return *this;
  }

  Declarations& grouping() {
    choice<Linkage>("--linkage", "How genomes join",
                    {{"greedy", Linkage::greedy}, {"single", Linkage::single}}, to_.linkage);
    path("--priority", "Names and scores; higher ones become representatives first", to_.priority);
    return *this;
  }

 private:
  using Setter = std::function<void(std::string_view flag, std::string_view text)>;

  /// An option may come many times. Unless the setter collects them, the last one holds.
  void value(const std::string& names, const std::string& type, const std::string& help,
             Setter set) {
    const std::size_t comma = names.find(',');
    const std::string flag =
        comma == std::string::npos ? names : names.substr(0, comma) + "/" + names.substr(comma + 1);
    app_.add_option(names, help)
        ->type_name(type)
        ->expected(1)
        ->trigger_on_parse()
        ->each([flag, set = std::move(set)](const std::string& text) { set(flag, text); });
  }

  template <class Path>
  void path(const std::string& names, const std::string& help, Path& target) {
    value(names, "FILE", help, [&target](std::string_view flag, std::string_view text) {
      if (text.empty()) throw UsageError(fmt::format("{}: the file name is empty", flag));
      target = text;
    });
  }

  /// The first choice is the default.
  template <class Value>
  void choice(const std::string& name, const std::string& help, Choices<Value> choices,
              Value& target) {
    std::string names;
    for (const auto& choice : choices) {
      names += fmt::format("{}{}", names.empty() ? "" : ", ", choice.first);
    }
    value(name, "NAME", fmt::format("{} [{}]:\n{}", help, choices.front().first, names),
          [&target, names, choices](std::string_view flag, std::string_view text) {
            const auto found = std::ranges::find(choices, text, &Choices<Value>::value_type::first);
            if (found == choices.end()) {
              throw UsageError(fmt::format("{}: '{}' is not one of {}", flag, text, names));
            }
            target = found->second;
          });
  }

  CLI::App& app_;
  Arguments& to_;
};

void declare_commands(CLI::App& app, Arguments& arguments) {
  Declarations(app, arguments, Command::lcf, "lcf",
               "The longest common substring with k mismatches",
               "  klcf lcf -k 10 a.fa b.fa.gz\n"
               "  klcf lcf --text -k 1 abcde xbcye")
      .input("A", "A sequence file; - is standard input")
      .input("B", "The other, searched on both strands")
      .common()
      .text()
      .dry_run();
  Declarations(app, arguments, Command::ms, "ms",
               "Matching statistics: the longest match at each query position",
               "  klcf ms query.fa target.fa -o ms.tsv --plot ms.svg\n"
               "  klcf ms --min-length 100 --witness query.fa target.fa")
      .input("QUERY", "A sequence file; - is standard input")
      .input("TARGET", "The file that is searched")
      .common()
      .text()
      .statistics()
      .dry_run();
  Declarations(app, arguments, Command::dist, "dist", "All-vs-all distances",
               "  klcf dist genomes/ --tree tree.nwk --plot heat.svg\n"
               "  klcf dist -i viruses.fa.gz --metric ani --format tsv\n"
               "  klcf dist -l list.txt --sample 10000 --shard 3/16 --store 3.db")
      .common()
      .collection()
      .some_pairs()
      .measure()
      .max_distance()
      .pair_output(Format::phylip);
  Declarations(app, arguments, Command::ani, "ani",
               "The related pairs of a collection, by alignment",
               "  klcf ani genomes/\n"
               "  klcf ani -i phages.fa --min-total-ani 70\n"
               "  klcf ani --query new.fa -l all.txt --store all.db")
      .common()
      .collection()
      .some_pairs()
      .thresholds(pair_defaults)
      .all()
      .pair_output(Format::tsv);
  Declarations(app, arguments, Command::cluster, "cluster",
               "Groups of genomes, each with a representative",
               "  klcf cluster genomes/ --priority checkm.tsv\n"
               "  klcf cluster isolates/ --max-snps 20 --linkage single")
      .common()
      .collection()
      .thresholds(cluster_defaults)
      .grouping();
  Declarations(app, arguments, Command::merge, "merge",
               "Join the stores of a sharded run and write its result",
               "  klcf merge shards/*.db -o matrix.phy --tree tree.nwk")
      .inputs("STORE", "The stores of all the shards")
      .common()
      .memory()
      .max_distance()
      .pair_output(Format::phylip);
  Declarations(app, arguments, Command::info, "info",
               "The version, instruction sets, threads and memory", "  klcf info")
      .common();
}

void require(bool condition, const char* message) {
  if (!condition) throw UsageError(message);
}

void check_pair_command(Arguments& arguments, bool has_alphabet) {
  if (arguments.inputs.size() != 2) {
    throw UsageError(fmt::format("{0} takes two inputs, not {1}; see klcf {0} --help",
                                 arguments.command == Command::lcf ? "lcf" : "ms",
                                 arguments.inputs.size()));
  }
  require(!arguments.text || !arguments.read.raw, "--text takes no files, so it excludes --raw");
  require(!arguments.statistics.witness || arguments.format != Format::bedgraph,
          "--witness needs --format tsv");
  if (arguments.text && !has_alphabet) arguments.read.alphabet = Alphabet::bytes;
}

void check_collection_command(const Arguments& arguments, const std::string& name) {
  if (arguments.inputs.empty() && arguments.lists.empty()) {
    throw UsageError(fmt::format("{0} needs {1}; see klcf {0} --help", name,
                                 arguments.command == Command::merge
                                     ? "the stores to join"
                                     : "input files, a folder or --list"));
  }
  const bool square = arguments.format == Format::phylip;
  const bool needs_all = arguments.needs_matrix();
  require(!square || !arguments.max_distance,
          "--max-distance gives a list, so it excludes --format phylip");
  require(!needs_all || arguments.queries.empty(),
          "--query gives only some pairs, so it excludes --format phylip, --tree and --plot");
  if (arguments.distances.shard.count == 1) return;
  require(!needs_all,
          "a --shard has only some pairs; give --format phylip, --tree and --plot to klcf merge");
  require(!arguments.distances.store.empty() || arguments.format || arguments.dry_run,
          "--shard needs --store, for klcf merge, or else --format tsv");
}

}  // namespace

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  Arguments arguments;
  CLI::App app("klcf: exact longest common substrings and matching statistics with k mismatches",
               "klcf");
  app.set_version_flag("-V,--version", fmt::format("klcf {}", system_info().version));
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(26);
  declare_commands(app, arguments);
  app.footer(
      "Examples:\n"
      "  klcf ani genomes/\n"
      "  klcf dist genomes/ --tree tree.nwk\n"
      "  klcf lcf -k 10 a.fa b.fa\n"
      "  klcf dist --help");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    Output output("");
    output.write(text.str());
    output.commit();
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{}; see klcf --help", error.what()));
  }
  require(!app.get_subcommands().empty(),
          "name a command: lcf, ms, dist, ani, cluster, merge or info; see klcf --help");

  const CLI::App& command = *app.get_subcommands().front();
  arguments.has_strands = command.count("--strand") > 0;
  require(
      !arguments.read.raw || arguments.read.alphabet.value_or(Alphabet::bytes) == Alphabet::bytes,
      "--raw compares bytes, so it takes no other --alphabet");
  if (arguments.command == Command::lcf || arguments.command == Command::ms) {
    check_pair_command(arguments, command.count("--alphabet") > 0);
  } else if (arguments.command != Command::info) {
    check_collection_command(arguments, command.get_name());
  }
  const auto from_stdin = [](const auto& paths) { return std::ranges::count(paths, "-"); };
  require(arguments.text || from_stdin(arguments.inputs) + from_stdin(arguments.lists) +
                                    from_stdin(arguments.queries) +
                                    (arguments.priority == "-" ? 1 : 0) <=
                                1,
          "standard input (-) can be read only once");
  return arguments;
}

}  // namespace klcf::cli
