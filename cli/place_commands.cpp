#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/output.hpp"
#include "core/output/plot/dot_plot.hpp"
#include "core/output/text/text_formats.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf::cli {
namespace {

class Matches : public Command {
  [[nodiscard]] Help help() const override {
    return {"matches", "Every ungapped match that two genomes share",
            "  klcf matches a.fa b.fa --min-length 100 -k 5 --plot dots.svg\n"
            "  klcf matches a.fa b.fa --format paf\n"
            "  klcf matches genome.fa --min-length 500"};
  }

  void declare(Declarations& to) override {
    to.input("QUERY", "A sequence file; - is standard input", arguments.inputs);
    to.input("TARGET", "The other. Without it, the query's own repeats", arguments.inputs);
    to.count("--min-length", "L", "The length of a window with at most k mismatches [100]",
             wanted_.min_length, 1);
    to.flag("--text", "The arguments are the strings themselves", arguments.text);
    arguments.declare_formats(to, {Format::tsv, Format::paf});
    arguments.declare_output(to, "--plot", "Draw a dot plot, as SVG", arguments.plot);
  }

  void run(Console& console) override {
    require(!arguments.inputs.empty(), "matches takes one or two inputs; see klcf matches --help");
    check_engine(arguments.options, false);
    Output output(arguments.output);
    const auto picture = output_if_named(arguments.plot);
    const std::vector<Genome> genomes = genomes_of(arguments);
    const Genome& query = genomes.front();
    const Genome& target = genomes.back();

    const TextSink out = output.row_sink(console);
    const RowSink<Match> table = arguments.format == Format::paf
                                     ? paf_rows(query, target, out)
                                     : tsv_rows(match_columns(query, target), out);
    const auto plot =
        picture ? std::make_unique<DotPlot>(GenomeLayout::of(query), GenomeLayout::of(target))
                : nullptr;
    const MatchSink sink = [&](const Match& match) {
      table(match);
      if (plot) plot->add(match);
    };
    genomes.size() == 1 ? for_each_repeat(query, sink, arguments.options, wanted_)
                        : for_each_match(query, target, sink, arguments.options, wanted_);
    output.commit();
    if (!picture) return;
    picture->write(
        plot->svg(fmt::format("{} against {}, L = {}, k = {}", query.name(), target.name(),
                              wanted_.min_length, arguments.options.mismatches)));
    picture->commit();
  }

  MatchOptions wanted_;
};

class Find : public Command {
  [[nodiscard]] Help help() const override {
    return {"find", "Every site of each primer, probe or guide",
            "  klcf find primers.bed genomes/ -k 2 --exact-end 3\n"
            "  klcf find --text GTGYCAGCMGCCGCGGTAA genome.fa\n"
            "  klcf find probes.csv -i viruses.fa.gz -k 5 --summary",
            rule_for_patterns};
  }

  void declare(Declarations& to) override {
    arguments.options.mismatches = 0;
    to.input("PATTERNS", "FASTA, or a table of names and sequences", patterns_);
    arguments.declare_genomes(to, "GENOME");
    using enum ColumnRole;
    arguments.declare_columns(to, {name, sequence, assay, role, forward, reverse, probe});
    to.flag("--text", "PATTERNS is one pattern itself", arguments.text);
    to.count("--exact-start", "N", "No mismatch in a pattern's first N letters",
             wanted_.exact_start);
    to.count("--exact-end", "N", "No mismatch in its last N: a PAM, or a primer's 3' end",
             wanted_.exact_end);
    to.flag("--circular", "A hit may cross a record's origin", wanted_.circular);
    arguments.declare_formats(to, {Format::tsv, Format::bed});
    to.flag("--summary", "One row for each pattern and genome, with its hits", summary_);
  }

  void run(Console& console) override {
    arguments.check_collection("find", "patterns, and then input files, a folder or --list");
    require(!patterns_.empty(), "find needs patterns; see klcf find --help");
    require(!summary_ || arguments.format != Format::bed,
            "--summary has no places, so it excludes --format bed");
    check_engine(arguments.options, false);
    require(!arguments.text || arguments.read.columns.empty(),
            "--text is no table, so it excludes --columns");
    const std::string& given = patterns_.front();
    const CollectionFiles files = files_of(arguments, {arguments.text ? "" : given});
    Output output(arguments.output);
    const std::vector<Pattern> patterns =
        arguments.text ? std::vector{Pattern{given, given}} : read_patterns(given, arguments.read);
    const TextSink out = output.row_sink(console);
    if (summary_) {
      count_sites(patterns, files, tsv_rows(site_count_columns(patterns), out), arguments.options,
                  wanted_);
    } else if (arguments.format == Format::bed) {
      const auto add = [rows = bed_rows(patterns, out),
                        names = BedNameWatch(console)](const Site& site) mutable {
        names.see(site.record);
        rows(site);
      };
      for_each_site(patterns, files, add, arguments.options, wanted_);
    } else {
      for_each_site(patterns, files, tsv_rows(site_columns(patterns), out), arguments.options,
                    wanted_);
    }
    output.commit();
  }

  std::vector<std::string> patterns_;
  FindOptions wanted_;
  bool summary_ = false;
};

}  // namespace

void add_place_commands(Commands& commands) {
  commands.push_back(std::make_unique<Matches>());
  commands.push_back(std::make_unique<Find>());
}

}  // namespace klcf::cli
