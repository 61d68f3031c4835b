#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/results.hpp"
#include "core/align/thresholds.hpp"
#include "core/io/text_formats.hpp"
#include "core/plot/plots.hpp"
#include "core/snps/cohort.hpp"
#include "core/system/machine.hpp"
#include "parallel/collection/catalog.hpp"

namespace klcf::cli {
namespace {

constexpr std::string_view rule_for_alignments =
    "Columns with N or another IUPAC code count in no figure.";

class AlignmentCommand : public Command {
 protected:
  void declare_scoring(Declarations& to) {
    to.choice("--scoring", "Whose scores end an alignment: nucmer's or BLASTN's",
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
        std::ranges::none_of(collection.catalog().roster().entries, is_bacterial))
      return;
    console.say(
        "note",
        "these snps include recombination and assembly errors; for an outbreak, use klcf snps");
  }

  Thresholds thresholds_;
  Scoring scoring_ = Scoring::automatic;
};

class Align : public AlignmentCommand {
  [[nodiscard]] Help help() const override {
    return {"align", "The one-to-one alignment behind a pair's ani, as PAF",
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
    return {"ani", "The related pairs of a collection, by alignment",
            "  klcf ani genomes/\n"
            "  klcf ani -i phages.fa --min-total-ani 70\n"
            "  klcf ani --query new.fa -l all.txt --store all.db",
            rule_for_alignments, Family::aligned};
  }

  void declare(Declarations& to) override {
    arguments.declare_collection(to);
    arguments.declare_some_pairs(to);
    declare_thresholds(to, pair_defaults);
    to.flag("--all", "Every pair: no screen and no thresholds", all_);
    arguments.declare_pair_output(to, Format::tsv);
  }

  void run(Console& console) override {
    arguments.check_alignment(help().name, console);
    const DistanceOptions& shared = arguments.distances;
    AniOptions wanted{with_defaults(thresholds_, pair_defaults),
                      all_ || arguments.needs_matrix(),
                      shared.memory,
                      shared.store,
                      shared.shard,
                      scoring_};
    if (wanted.all && thresholds_ != Thresholds{}) {
      console.say(
          "warning",
          "--all, --tree, --plot and --format phylip take every pair, so the thresholds have "
          "no effect");
    }
    const CollectionFiles files = files_of(arguments);
    Results results(arguments, console);
    const Collection collection(files, arguments.options, wanted);
    note_if_outbreak(collection, console);
    const Subject subject{.names = collection.names(),
                          .queries = collection.query_count(),
                          .thresholds = wanted.all ? Thresholds{} : wanted.thresholds};
    results.note_queries(subject);
    wanted.memory = results.memory_left(subject);
    if (arguments.dry_run) {
      return print_estimate(estimate_identities(collection, arguments.options, wanted),
                            usable_memory(shared.memory) - wanted.memory);
    }
    results.write_identities(subject, [&](const IdentitySink& sink) {
      for_each_identity(collection, sink, arguments.options, wanted);
    });
  }

  bool all_ = false;
};

class Cluster : public AlignmentCommand {
  [[nodiscard]] Help help() const override {
    return {"cluster", "Groups of genomes, each with a representative",
            "  klcf cluster genomes/ --priority checkm.tsv\n"
            "  klcf cluster isolates/ --max-snps 20 --linkage single",
            rule_for_alignments, Family::aligned};
  }

  void declare(Declarations& to) override {
    arguments.declare_collection(to);
    declare_thresholds(to, cluster_defaults);
    to.choice("--linkage", "How genomes join", choices_of<Linkage>(), linkage_);
    to.path("--priority", "Names and scores; higher ones become representatives first", priority_);
  }

  void run(Console& console) override {
    arguments.check_alignment(help().name, console);
    ClusterOptions wanted{with_defaults(thresholds_, cluster_defaults),
                          linkage_,
                          {},
                          arguments.distances.memory,
                          arguments.distances.store,
                          scoring_};
    const CollectionFiles files = files_of(arguments, {priority_});
    Output output(arguments.output);
    const Collection collection(files, arguments.options, wanted);
    note_if_outbreak(collection, console);
    if (!priority_.empty()) {
      wanted.priorities = read_priorities(priority_, collection.names(), arguments.read);
    }
    if (arguments.dry_run) {
      return print_estimate(estimate_clusters(collection, arguments.options, wanted));
    }

    const std::vector<Membership> groups = cluster(collection, arguments.options, wanted);
    const auto table = tsv_rows(cluster_columns(collection.names()), output.sink());
    for (std::size_t i = 0; i < groups.size(); ++i) {
      table({i, groups[i].representative, groups[i].identity});
    }
    output.commit();
  }

  Linkage linkage_ = Linkage::greedy;
  std::string priority_;
};

}  // namespace

void add_ani_commands(Commands& commands) {
  commands.push_back(std::make_unique<Ani>());
  commands.push_back(std::make_unique<Align>());
  commands.push_back(std::make_unique<Cluster>());
}

}  // namespace klcf::cli
