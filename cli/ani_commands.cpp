#include <numeric>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/results.hpp"
#include "core/aligned/align/thresholds.hpp"
#include "core/aligned/snps/cohort.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/output/plot/plots.hpp"
#include "core/output/text/text_formats.hpp"
#include "parallel/exact/checks.hpp"
#include "parallel/input/catalog.hpp"

namespace klcf::cli {
namespace {

constexpr std::string_view rule_for_alignments =
    "Columns with N or another IUPAC code count in no figure.";

class AlignmentCommand : public Command {
 protected:
  void declare_scoring(Declarations& to) {
    to.choice("--scoring", "The scores that end an alignment: nucmer's or BLASTN's",
              choices_of<Scoring>(), scoring_);
  }

  void declare_thresholds(Declarations& to, const Thresholds& defaults) {
    declare_scoring(to);
    to.real("--min-ani", "X",
            fmt::format("The least ani, in percent [{}]", defaults.min_ani.value_or(0)),
            thresholds_.min_ani);
    to.real("--min-aligned", "F",
            fmt::format("The least aligned fraction, of the better-covered genome [{}]",
                        defaults.min_aligned.value_or(0)),
            thresholds_.min_aligned);
    to.real("--min-aligned-both", "F", "The least aligned fraction, of the worse-covered genome",
            thresholds_.min_aligned_both);
    to.real("--min-total-ani", "X", "The least total_ani; it turns the two defaults above off",
            thresholds_.min_total_ani);
    to.count("--max-snps", "N", "The most snps; for an outbreak, use klcf snps",
             thresholds_.max_snps);
  }

  void note_if_outbreak(const Collection& collection, Console& console) const {
    const auto is_bacterial = [](const Roster::Entry& entry) {
      return entry.size >= bacterial_size;
    };
    if (!thresholds_.max_snps ||
        std::ranges::none_of(collection.catalog().roster().entries, is_bacterial)) {
      return;
    }
    console.say(
        "note",
        "these snps include recombination and assembly errors; for an outbreak, use klcf snps");
  }

  Thresholds thresholds_;
  Scoring scoring_ = Scoring::automatic;
};

class Align : public AlignmentCommand {
  [[nodiscard]] Help help() const override {
    return {"align", "The one-to-one alignment behind a pair's ANI, as PAF",
            "  klcf align draft.fa finished.fa -o draft.paf --plot dots.svg\n"
            "  klcf align a.fa b.fa --unaligned islands.tsv",
            "In the CIGAR, a column with N or another IUPAC code is an X.", Family::aligned};
  }

  void declare(Declarations& to) override {
    to.input("A", "A sequence file, the query of the PAF; - is standard input", arguments.inputs);
    to.input("B", "The other, its target", arguments.inputs);
    declare_scoring(to);
    arguments.declare_output(to, "--unaligned", "List the parts of either that have no homologue",
                             unaligned_);
    arguments.declare_output(to, "--plot", "Draw a dot plot, with A's contigs in B's order, as SVG",
                             arguments.plot);
  }

  void run(Console& console) override {
    require(arguments.inputs.size() == 2, "align takes two inputs; see klcf align --help");
    arguments.check_alignment(help().name, console);
    Output output(arguments.output);
    const auto unaligned = output_if_named(unaligned_);
    const auto plot = output_if_named(arguments.plot);
    const std::vector<Genome> pair = genomes_of(arguments);
    const GenomeAlignment alignment = align(pair[0], pair[1], arguments.options, scoring_);
    write_file(unaligned, [&](const TextSink& out) {
      list_unaligned(alignment, pair[0], pair[1], tsv_rows(unaligned_columns(), out));
    });
    if (plot) {
      const std::string figure = alignment.blocks.empty()
                                     ? "no homology"
                                     : fmt::format("ani {:.2f}", alignment.identity.ani);
      plot->write(
          alignment_plot(alignment, pair[0], pair[1],
                         fmt::format("{} against {}, {}", pair[0].name(), pair[1].name(), figure)));
      plot->commit();
    }
    write_paf(alignment, pair[0], pair[1], output.sink());
    output.commit();
  }

  std::string unaligned_;
};

class Ani : public AlignmentCommand {
  [[nodiscard]] Help help() const override {
    return {"ani", "The average nucleotide identity (ANI) of all related pairs",
            "  klcf ani genomes/\n"
            "  klcf ani -i phages.fa --min-total-ani 70\n"
            "  klcf ani --query new.fa refs.klcf --top 3",
            rule_for_alignments, Family::aligned};
  }

  void declare(Declarations& to) override {
    arguments.declare_collection(to);
    arguments.declare_some_pairs(to);
    declare_thresholds(to, pair_defaults);
    to.flag("--all", "Every pair: no screen and no thresholds", all_);
    to.count("--top", "N", "Only each query's N pairs of highest ani, best first", top_, 1);
    to.flag("--query-per-record", "Each record of the queries is a genome",
            arguments.query_per_record);
    arguments.declare_pair_output(to, Format::tsv);
    arguments.declare_ani_distance(to);
  }

  void run(Console& console) override {
    arguments.check_alignment(help().name, console);
    const DistanceOptions& shared = arguments.distances;
    AniOptions wanted{with_defaults(thresholds_, pair_defaults),
                      all_ || arguments.needs_matrix() || arguments.bootstrap > 0,
                      shared.memory,
                      shared.store,
                      shared.shard,
                      scoring_,
                      top_};
    check_ani_options(wanted, !arguments.queries.empty());
    if (wanted.all && thresholds_ != Thresholds{}) {
      console.say("warning",
                  "--all, --tree, --plot and a matrix take every pair, so the thresholds have "
                  "no effect");
    }
    const CollectionFiles files = files_of(arguments, {}, writes_phylip(arguments, Format::tsv));
    Results results(arguments, console);
    const Collection collection(files, arguments.options, wanted);
    note_if_outbreak(collection, console);
    const Subject subject{.names = collection.names(),
                          .queries = collection.query_count(),
                          .thresholds = wanted.all ? Thresholds{} : wanted.thresholds,
                          .lists_top = top_ > 0};
    results.note_queries(subject);
    wanted.memory = results.memory_left(subject);
    wanted.keeps_blocks = arguments.bootstrap > 0;
    if (arguments.dry_run) {
      return results.print_estimate(subject,
                                    estimate_identities(collection, arguments.options, wanted));
    }
    results.write_identities(subject,
                             [&](const IdentitySink& sink, const AniReplicates& replicates) {
                               wanted.replicates = replicates;
                               for_each_identity(collection, sink, arguments.options, wanted);
                             });
  }

  bool all_ = false;
  std::size_t top_ = 0;
};

class Cluster : public AlignmentCommand {
  [[nodiscard]] Help help() const override {
    return {
        "cluster", "Cluster or dereplicate genomes by ANI",
        "  klcf cluster bins/ --quality checkm.tsv --min-completeness 50 --representatives "
        "best.txt\n"
        "  klcf cluster -i contigs.fa --min-aligned 0.85 --scoring anim --representatives votus.fa",
        rule_for_alignments, Family::aligned};
  }

  void declare(Declarations& to) override {
    arguments.declare_collection(to);
    declare_thresholds(to, cluster_defaults);
    to.choice("--linkage",
              "A member passes with its representative (greedy), with any\nmember (single) or with "
              "all (complete)",
              choices_of<Linkage>(), wanted_.linkage);
    to.path("--priority", "Names and scores; higher ones become representatives first", priority_);
    to.path("--quality",
            "CheckM's table; the priority is then completeness less\nfive times the contamination",
            quality_);
    arguments.declare_columns(to, {ColumnRole::name, ColumnRole::score, ColumnRole::completeness,
                                   ColumnRole::contamination});
    to.real("--min-completeness", "X", "With --quality: a genome below this is in no cluster",
            wanted_.min_completeness);
    to.real("--max-contamination", "X", "With --quality: a genome above this is in no cluster",
            wanted_.max_contamination);
    to.path("--keep", "An earlier result of cluster, whose representatives are kept", keep_);
    arguments.declare_output(
        to, "--representatives",
        "Write the representatives as a list for -l, or as FASTA\nif the name is such as x.fa",
        representatives_);
  }

  void run(Console& console) override {
    arguments.check_alignment(help().name, console);
    wanted_.thresholds = with_defaults(thresholds_, cluster_defaults);
    wanted_.memory = arguments.distances.memory;
    wanted_.store = arguments.distances.store;
    wanted_.scoring = scoring_;
    check_quality_filters(wanted_, !quality_.empty());
    require(arguments.read.columns.empty() || !priority_.empty() || !quality_.empty(),
            "--columns needs --priority or --quality");
    const bool as_fasta = kind_of(representatives_) == FileKind::fasta;
    const CollectionFiles files = files_of(arguments, {priority_, quality_, keep_}, as_fasta);
    Output output(arguments.output);
    const Collection collection(files, arguments.options, wanted_);
    const auto chosen_file = output_if_named(
        representatives_,
        as_fasta ? earlier_representatives(representatives_, collection) : Earlier::unknown);
    const std::vector<std::string>& names = collection.names();
    note_if_outbreak(collection, console);
    if (!priority_.empty()) wanted_.priorities = read_priorities(priority_, names, arguments.read);
    if (!quality_.empty()) wanted_.qualities = read_qualities(quality_, names, arguments.read);
    if (!keep_.empty()) {
      EarlierClusters earlier = read_clusters(keep_, names, arguments.read);
      wanted_.keep = std::move(earlier.keep);
      wanted_.earlier_representatives = std::move(earlier.representatives);
    }
    std::vector<std::size_t> chosen(names.size());
    std::iota(chosen.begin(), chosen.end(), 0);
    if (chosen_file && !as_fasta) {
      collection.write_list(chosen, [](std::string_view) {});  // It fails now or never.
    }
    if (arguments.dry_run) {
      return print_estimate(estimate_clusters(collection, arguments.options, wanted_));
    }

    const std::vector<Membership> groups = cluster(collection, arguments.options, wanted_);
    std::erase_if(chosen, [&](std::size_t i) { return groups[i].representative != i; });
    write_file(chosen_file, [&](const TextSink& out) {
      as_fasta ? collection.write_fasta(chosen, out) : collection.write_list(chosen, out);
    });
    const auto table = tsv_rows(cluster_columns(names), output.sink());
    for (std::size_t i = 0; i < groups.size(); ++i) {
      table({i, groups[i].representative, groups[i].identity});
    }
    output.commit();
  }

  ClusterOptions wanted_;
  std::string priority_;
  std::string quality_;
  std::string keep_;
  std::string representatives_;
};

}  // namespace

void add_ani_commands(Commands& commands) {
  commands.push_back(std::make_unique<Ani>());
  commands.push_back(std::make_unique<Align>());
  commands.push_back(std::make_unique<Cluster>());
}

}  // namespace klcf::cli
