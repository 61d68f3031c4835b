#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/output.hpp"
#include "core/plot/plots.hpp"
#include "parallel/pair/checks.hpp"
#include "parallel/runtime/workers.hpp"

namespace klcf::cli {
namespace {

class PairCommand : public Command {
 protected:
  void declare_pair(Declarations& to, const std::string& first, const std::string& second) {
    to.input(first, "A sequence file; - is standard input", arguments.inputs);
    to.input(second, "The other, searched on both strands", arguments.inputs);
    to.flag("--text", "The two arguments are the strings themselves", arguments.text);
    arguments.declare_dry_run(to);
  }

  void check_pair(bool longest_only) const {
    require(arguments.inputs.size() == 2,
            fmt::format("{0} takes two inputs, not {1}; see klcf {0} --help", help().name,
                        arguments.inputs.size()));
    check_engine(arguments.options, longest_only);
  }
};

class Lcf : public PairCommand {
  [[nodiscard]] Help help() const override {
    return {"lcf", "The longest common substring with k mismatches",
            "  klcf lcf -k 10 a.fa b.fa.gz\n"
            "  klcf lcf --text -k 1 abcde xbcye"};
  }

  void declare(Declarations& to) override { declare_pair(to, "A", "B"); }

  void run(Console& /*console*/) override {
    check_pair(true);
    Output output(arguments.output);
    const std::vector<Genome> pair = genomes_of(arguments);
    if (arguments.dry_run) {
      return print_estimate(estimate_longest_match(pair[0], pair[1], arguments.options));
    }
    const Match best = longest_match(pair[0], pair[1], arguments.options);
    MatchTable(pair[0], pair[1], MatchTable::tsv, output.sink()).add(best);
    output.commit();
  }
};

class Ms : public PairCommand {
  [[nodiscard]] Help help() const override {
    return {"ms", "Matching statistics: the longest match at each query position",
            "  klcf ms query.fa target.fa -o ms.tsv --plot ms.svg\n"
            "  klcf ms --min-length 100 --witness query.fa target.fa"};
  }

  void declare(Declarations& to) override {
    declare_pair(to, "QUERY", "TARGET");
    to.flag("--suffix", "The longest match that ends at each position", wanted_.suffix);
    to.flag("--witness", "Add where each match lies in the target", wanted_.witness);
    to.count("--min-length", "L", "Give 0 for lengths below L, which is far faster",
             wanted_.min_length);
    to.choice<std::optional<Format>>("--format", "The output's format",
                                     {{"tsv", Format::tsv}, {"bedgraph", Format::bedgraph}},
                                     arguments.format);
    arguments.declare_output(to, "--plot", "Draw the match length along the query, as SVG",
                             arguments.plot);
  }

  void run(Console& console) override {
    check_pair(false);
    require(!wanted_.witness || arguments.format != Format::bedgraph,
            "--witness needs --format tsv");
    Output output(arguments.output);
    const auto plot = output_if_named(arguments.plot);
    const std::vector<Genome> pair = genomes_of(arguments);
    const Genome& query = pair[0];
    const Genome& target = pair[1];
    if (arguments.dry_run) {
      return print_estimate(
          estimate_matching_statistics(query, target, arguments.options, wanted_));
    }
    const MatchingStatistics statistics =
        matching_statistics(query, target, arguments.options, wanted_);
    if (plot) {
      plot->write(length_profile(statistics, query,
                                 fmt::format("{} against {}, k = {}", query.name(), target.name(),
                                             arguments.options.mismatches)));
      plot->commit();
    }
    BedNameWatch names(console);
    for (const Record& record : query.records()) {
      if (arguments.format == Format::bedgraph) names.see(record.name);
    }
    Workers(arguments.options.threads)
        .print(arguments.format == Format::bedgraph
                   ? bedgraph_pages(statistics, query)
                   : statistics_pages(statistics, query, target, wanted_.witness),
               output.sink());
    output.commit();
  }

  StatisticsOptions wanted_;
};

}  // namespace

void add_pair_commands(Commands& commands) {
  commands.push_back(std::make_unique<Lcf>());
  commands.push_back(std::make_unique<Ms>());
}

}  // namespace klcf::cli
