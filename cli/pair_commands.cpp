#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/output.hpp"
#include "core/input/files/file_content.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/output/plot/plots.hpp"
#include "core/output/text/text_formats.hpp"
#include "parallel/base/workers.hpp"
#include "parallel/exact/checks.hpp"
#include "parallel/input/catalog.hpp"

namespace klcf::cli {
namespace {

class Lcf : public Command {
  [[nodiscard]] Help help() const override {
    return {"lcf", "The longest common substring with k mismatches",
            "  klcf lcf -k 10 a.fa b.fa.gz\n"
            "  klcf lcf -k 2 genome.fa\n"
            "  klcf lcf --text -k 1 abcde xbcye"};
  }

  void declare(Declarations& to) override {
    to.input("A", "A sequence file; - is standard input", arguments.inputs);
    to.input("B", "The other. Without it, A's longest repeat", arguments.inputs);
    to.flag("--text", "The arguments are the strings themselves", arguments.text);
    arguments.declare_dry_run(to);
  }

  void run(Console& /*console*/) override {
    require(!arguments.inputs.empty(), "lcf takes one or two inputs; see klcf lcf --help");
    const Options& options = arguments.options;
    check_engine(options, true);
    Output output(arguments.output);
    const std::vector<Genome> genomes = genomes_of(arguments);
    const Genome& first = genomes.front();
    const Genome& second = genomes.back();
    const bool is_alone = genomes.size() == 1;
    if (arguments.dry_run) {
      return print_estimate(is_alone ? estimate_longest_repeat(first, options)
                                     : estimate_longest_match(first, second, options));
    }
    const Match best =
        is_alone ? longest_repeat(first, options) : longest_match(first, second, options);
    tsv_rows(match_columns(first, second), output.sink())(best);
    output.commit();
  }
};

class Ms : public Command {
  [[nodiscard]] Help help() const override {
    return {"ms", "Matching statistics: the longest match at each query position",
            "  klcf ms query.fa target.fa -o ms.tsv --plot ms.svg\n"
            "  klcf ms --min-length 100 --witness query.fa references/\n"
            "  klcf ms -k 2 genome.fa --format bedgraph"};
  }

  void declare(Declarations& to) override {
    to.input("QUERY", "A sequence file; - is standard input. Alone, it is\nmatched against itself",
             query_);
    arguments.declare_genomes(to, "TARGET");
    to.flag("--text", "The arguments are the strings themselves", arguments.text);
    to.flag("--suffix", "The longest match that ends at each position", wanted_.suffix);
    to.flag("--witness", "Add where each match lies in the target", wanted_.witness);
    to.count("--min-length", "L", "Give 0 for lengths below L, which is far faster",
             wanted_.min_length);
    arguments.declare_formats(to, {Format::tsv, Format::bedgraph});
    arguments.declare_output(to, "--plot", "Draw the match length along the query, as SVG",
                             arguments.plot);
    arguments.declare_dry_run(to);
  }

  void run(Console& console) override {
    require(!query_.empty(), "ms needs a query; see klcf ms --help");
    require(!wanted_.witness || arguments.format != Format::bedgraph,
            "--witness needs --format tsv");
    require(!arguments.text || (arguments.lists.empty() && !arguments.per_record),
            "--text takes no files, so it excludes --list and --per-record");
    check_engine(arguments.options, false);
    Output output(arguments.output);
    const auto plot = output_if_named(arguments.plot);
    const Inputs inputs = read_inputs();
    if (!inputs.many) {
      arguments.warn_of_idle({"--recursive", "--skip-empty", "--memory"},
                             "without a collection of targets", console);
    }
    const Genome& query = inputs.genomes.front();
    if (arguments.dry_run) return print_estimate(estimate(inputs));

    const CollectionStatistics found = search(inputs);
    write_file(plot, [&](const TextSink& out) {
      const std::string targets = found.targets.size() == 1
                                      ? found.targets[0].genome
                                      : fmt::format("{} genomes", found.targets.size());
      out(length_profile(found.statistics, query,
                         fmt::format("{} against {}, k = {}", query.name(), targets,
                                     arguments.options.mismatches)));
    });
    BedNameWatch names(console);
    for (const Record& record : query.records()) {
      if (arguments.format == Format::bedgraph) names.see(record.name);
    }
    Workers(arguments.options.threads)
        .print(arguments.format == Format::bedgraph
                   ? bedgraph_pages(found.statistics, query)
                   : statistics_pages(found, query, wanted_.witness),
               output.sink());
    output.commit();
  }

  /// The query, with any one target beside it; and the targets, if they may be many.
  struct Inputs {
    std::vector<Genome> genomes;
    std::optional<Collection> many{};
  };

  [[nodiscard]] bool may_have_many() const {
    const std::vector<std::string>& inputs = arguments.inputs;
    if (inputs.size() > 1 || !arguments.lists.empty() || arguments.per_record) return true;
    std::error_code ignored;
    return !inputs.empty() && !arguments.text && !arguments.read.raw &&
           (std::filesystem::is_directory(inputs[0], ignored) ||
            kind_of(inputs[0]) == FileKind::archive ||
            content_of_file(inputs[0]) == FileContent::pack);
  }

  Inputs read_inputs() {
    if (!may_have_many() || arguments.text) {
      arguments.inputs.insert(arguments.inputs.begin(), query_[0]);
      const std::vector<Genome> genomes = genomes_of(arguments);
      if (genomes.size() <= 2) return {genomes};
      return {{genomes[0]}, Collection(std::vector(genomes.begin() + 1, genomes.end()))};
    }
    require(!arguments.inputs.empty() || !arguments.lists.empty(),
            "--per-record is for the targets, and there are none");
    CollectionFiles files = files_of(arguments, query_);
    files.has_partner = true;
    return {{read_genome(query_[0], arguments.read)}, Collection(files, arguments.options)};
  }

  [[nodiscard]] Estimate estimate(const Inputs& inputs) const {
    const auto& [genomes, many] = inputs;
    const Options& options = arguments.options;
    if (many) return estimate_collection_statistics(genomes[0], *many, options, wanted_);
    if (genomes.size() == 1) return estimate_repeat_statistics(genomes[0], options, wanted_);
    return estimate_matching_statistics(genomes[0], genomes[1], options, wanted_);
  }

  [[nodiscard]] CollectionStatistics search(const Inputs& inputs) const {
    const auto& [genomes, many] = inputs;
    const Options& options = arguments.options;
    if (many) return collection_statistics(genomes[0], *many, options, wanted_);
    return {genomes.size() == 1 ? repeat_statistics(genomes[0], options, wanted_)
                                : matching_statistics(genomes[0], genomes[1], options, wanted_),
            {{genomes.back().name(), Catalog::names_in(genomes.back())}}};
  }

  std::vector<std::string> query_;
  StatisticsOptions wanted_;
};

}  // namespace

void add_pair_commands(Commands& commands) {
  commands.push_back(std::make_unique<Lcf>());
  commands.push_back(std::make_unique<Ms>());
}

}  // namespace klcf::cli
