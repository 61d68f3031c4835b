#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/output.hpp"
#include "cli/tree_files.hpp"

namespace klcf::cli {
namespace {

class Snps : public Command {
  [[nodiscard]] Help help() const override {
    return {"snps", "SNP distances and clusters of an outbreak",
            "  klcf snps isolates/ --max-snps 20 --clusters clusters.tsv --plot snps.svg\n"
            "  klcf snps isolates/ --reference ref.fa --max-snps 5,20 --keep old.tsv --clusters "
            "new.tsv --report week.html\n"
            "  klcf snps isolates/ --reference ref.fa --mask repeats.bed --vcf snps.vcf\n"
            "  klcf snps isolates/ --format matrix --core core.fa",
            "A genome has no call where it has N or another IUPAC code.", Family::aligned};
  }

  void declare(Declarations& to) override {
    arguments.declare_genomes(to, "INPUT");
    arguments.declare_dry_run(to);
    to.path("--reference", "Align each genome to this [a good one of the inputs]", reference_);
    to.count("--min-spacing", "N",
             "In place of tracts, drop a SNP with another difference this near",
             wanted_.min_spacing);
    to.count("--trim-ends", "N", "No call this near an alignment's end [50; under 500 kb, 0]",
             wanted_.trim_ends);
    to.path("--mask", "The reference's parts to leave out: BED, GFF, GTF or VCF", mask_);
    to.value("--max-snps", "N,...",
             "Only the pairs within this many; several give clusters at each",
             [this](auto flag, auto text) { thresholds_ = parse_counts(flag, text); });
    to.path("--keep", "An earlier --clusters, whose numbers are kept", keep_);
    to.path("--metadata", "For --report: a table of names, with dates, places and more", metadata_);
    arguments.declare_columns(to, {ColumnRole::name});
    arguments.declare_formats(to, {Format::tsv, Format::phylip, Format::matrix});
    arguments.declare_output(to, "--clusters", "Write the single-linkage clusters at --max-snps",
                             clusters_);
    arguments.declare_output(to, "--report",
                             "Write one HTML page on the clusters and what has changed", report_);
    arguments.declare_output(to, "--mst", "Write the minimum spanning tree, as a table", mst_);
    arguments.declare_output(to, "--vcf", "Write the substitutions, with each genome's genotype",
                             vcf_);
    arguments.declare_output(to, "--core",
                             "Write the variable sites that all genomes have, as FASTA", core_);
    arguments.declare_output(to, "--alignment", "Write each genome along the reference, as FASTA",
                             alignment_);
    arguments.declare_output(to, "--tracts",
                             "Write the runs of dense differences that snps leaves out", tracts_);
    arguments.declare_output(to, "--genome-table",
                             "Write each genome's calls, status and nearest relative",
                             genome_table_);
    arguments.declare_trees(to);
    arguments.declare_output(to, "--plot", "Draw a heat map of the counts, as SVG", arguments.plot);
  }

  void run(Console& console) override {
    arguments.check_alignment("snps", console);
    const bool lists_clusters = !clusters_.empty() || !report_.empty();
    const bool wants_clusters = !thresholds_.empty() && (lists_clusters || !arguments.plot.empty());
    require(!thresholds_.empty() || !lists_clusters,
            "--clusters needs --max-snps, and so does --report");
    require(!arguments.wants_square() || thresholds_.empty() || wants_clusters,
            "a matrix has every pair, so --max-snps is only for --clusters, --report and "
            "--plot");
    require(keep_.empty() || wants_clusters, "--keep needs --max-snps, and --clusters or --report");
    require(keep_.empty() || !reference_.empty(),
            "--keep needs --reference, since another one would change the counts");
    if (report_.empty()) arguments.warn_of_idle({"--metadata"}, "without --report", console);
    if (metadata_.empty()) arguments.warn_of_idle({"--columns"}, "without --metadata", console);
    const CollectionFiles files =
        files_of(arguments, {reference_, mask_, keep_, metadata_},
                 arguments.format == Format::phylip || !core_.empty() || !alignment_.empty());
    Output output(arguments.output);
    const auto clusters_file = output_if_named(clusters_);
    const auto report = output_if_named(report_);
    const auto mst = output_if_named(mst_);
    const auto vcf = output_if_named(vcf_);
    const auto tracts = output_if_named(tracts_);
    const auto genome_table = output_if_named(genome_table_);
    TreeFiles trees(arguments);
    if (!mask_.empty()) wanted_.mask = read_mask(mask_, arguments.read);
    if (!reference_.empty()) wanted_.reference = read_genome(reference_, arguments.read);
    const auto earlier =
        keep_.empty() ? nullptr
                      : std::make_unique<SnpClusters>(read_snp_clusters(keep_, arguments.read));
    if (earlier && wanted_.reference) {
      check_earlier_clusters(*wanted_.reference, thresholds_, *earlier);
    }
    const Collection collection(files, arguments.options, wanted_);
    const auto metadata = metadata_.empty() ? nullptr
                                            : std::make_unique<Metadata>(read_metadata(
                                                  metadata_, collection.names(), arguments.read));
    const auto core =
        output_if_named(core_, earlier_alignment(arguments, core_, collection.names()));
    const auto alignment =
        output_if_named(alignment_, earlier_alignment(arguments, alignment_, collection.names()));
    wanted_.memory = trees.memory_left(collection.names(), trees.are_wanted() ? 2 : 0);
    if (arguments.dry_run) {
      return trees.print(estimate_snps(collection, arguments.options, wanted_),
                         collection.names().size(), wanted_.memory);
    }

    const SnpCalls calls(collection, arguments.options, wanted_);
    console.say(
        "note",
        fmt::format("the reference is {}, with {} and --trim-ends {}{}", calls.reference().name(),
                    calls.has_tracts() ? "tracts left out"
                                       : fmt::format("--min-spacing {}", calls.min_spacing()),
                    calls.trim_ends(),
                    reference_.empty() ? "; give it as --reference from now on, since more genomes "
                                         "may bring another, and so other counts"
                                       : ""));
    write_file(tracts, [&](const TextSink& out) {
      if (!calls.has_tracts()) {
        console.say("note",
                    "there are no tracts with --min-spacing, or with a reference under 500 kb");
      }
      std::ranges::for_each(calls.tracts(arguments.options),
                            tsv_rows(tract_columns(calls.names(), calls.reference()), out));
    });
    write_file(genome_table, [&](const TextSink& out) {
      const std::vector summaries = calls.summaries(arguments.options);
      const auto rows = tsv_rows(genome_columns(calls.names(), summaries), out);
      for (std::size_t g = 0; g < summaries.size(); ++g) rows(g);
    });
    write_file(vcf, [&](const TextSink& out) { calls.write_vcf(out, arguments.options); });
    write_file(alignment, [&](const TextSink& out) { calls.write_alignment(out); });
    write_file(core, [&](const TextSink& out) {
      console.say("note", fmt::format("the core leaves out constant A,C,G,T: {}",
                                      fmt::join(calls.write_core(out, arguments.options), ",")));
    });
    write_file(mst, [&](const TextSink& out) {
      std::ranges::for_each(calls.spanning_tree(arguments.options),
                            tsv_rows(link_columns(calls.names()), out));
    });
    const SnpSink pairs = pair_rows(calls, output.row_sink(console));
    SnpClusters clusters;
    if (wants_clusters) {
      clusters = calls.clusters_at(thresholds_, earlier.get(), arguments.options, pairs);
    } else if (pairs) {
      calls.for_each_pair(
          pairs, thresholds_.empty() ? std::nullopt : std::optional(std::ranges::max(thresholds_)),
          arguments.options);
    }
    output.commit();
    write_file(clusters_file, [&](const TextSink& out) { write_snp_clusters(clusters, out); });
    write_file(report, [&](const TextSink& out) {
      calls.write_report(
          clusters, out, arguments.options,
          {earlier.get(), metadata.get(), fmt::format("klcf {}", fmt::join(arguments.words, " "))});
    });
    if (trees.are_wanted()) {
      draw(calls, clusters.levels.empty() ? SnpClusters::Level() : clusters.levels.back(), trees);
    }
  }

  /// A matrix is written at once, and then there is no sink.
  [[nodiscard]] SnpSink pair_rows(const SnpCalls& calls, const TextSink& out) const {
    if (!arguments.wants_square()) {
      return by_pair(tsv_rows(snp_columns(calls.names()), out));
    }
    arguments.format == Format::matrix ? calls.write_matrix(out, arguments.options)
                                       : calls.write_phylip(out, arguments.options);
    return {};
  }

  void draw(const SnpCalls& calls, const SnpClusters::Level& level, TreeFiles& trees) const {
    std::vector<std::size_t> clusters = level.numbers;
    const DistanceMatrix matrix = calls.matrix(arguments.options);
    Replicates replicates(trees.replicates());
    if (replicates.count() > 0) calls.resample(replicates, arguments.options);
    std::erase(clusters, 0);
    std::string title =
        fmt::format("SNPs between {} genomes, on {}", matrix.size(), calls.reference().name());
    trees.write(matrix, replicates, title,
                {.cells = HeatMapMarks::counts,
                 .clusters = clusters,
                 .remark = clusters.empty()
                               ? ""
                               : fmt::format("; clusters within {} are framed", level.max_snps)});
  }

  SnpOptions wanted_;
  std::vector<std::size_t> thresholds_;
  std::string keep_;
  std::string metadata_;
  std::string report_;
  std::string mst_;
  std::string reference_;
  std::string mask_;
  std::string clusters_;
  std::string vcf_;
  std::string core_;
  std::string alignment_;
  std::string tracts_;
  std::string genome_table_;
};

}  // namespace

void add_snps_command(Commands& commands) { commands.push_back(std::make_unique<Snps>()); }

}  // namespace klcf::cli
