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
    to.count("--max-snps", "N", "Only the pairs within this many", max_snps_);
    arguments.declare_formats(to, {Format::tsv, Format::matrix});
    arguments.declare_output(to, "--clusters", "Write the single-linkage clusters at --max-snps",
                             clusters_);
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
    const bool is_square = arguments.format == Format::matrix;
    const bool wants_clusters = !clusters_.empty() || !arguments.plot.empty();
    require(max_snps_ || clusters_.empty(), "--clusters needs --max-snps");
    require(!is_square || !max_snps_ || wants_clusters,
            "--format matrix has every pair, so --max-snps is only for --clusters and --plot");
    const CollectionFiles files = files_of(arguments, {reference_, mask_});
    Output output(arguments.output);
    const auto clusters_file = output_if_named(clusters_);
    const auto vcf = output_if_named(vcf_);
    const auto tracts = output_if_named(tracts_);
    const auto genome_table = output_if_named(genome_table_);
    TreeFiles trees(arguments);
    if (!mask_.empty()) wanted_.mask = read_mask(mask_, arguments.read);
    if (!reference_.empty()) wanted_.reference = read_genome(reference_, arguments.read);
    const Collection collection(files, arguments.options, wanted_);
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
        fmt::format("the reference is {}, with {} and --trim-ends {}", calls.reference().name(),
                    calls.has_tracts() ? "tracts left out"
                                       : fmt::format("--min-spacing {}", calls.min_spacing()),
                    calls.trim_ends()));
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
    const std::vector<std::size_t> clusters =
        write_pairs(calls, output.row_sink(console), wants_clusters);
    output.commit();
    write_file(clusters_file, [&](const TextSink& out) {
      list_snp_clusters(calls.names(), clusters, tsv_rows(snp_cluster_columns(), out));
    });
    if (trees.are_wanted()) draw(calls, clusters, trees);
  }

  /// Returns the clusters, if they are wanted.
  [[nodiscard]] std::vector<std::size_t> write_pairs(const SnpCalls& calls, const TextSink& out,
                                                     bool wants_clusters) const {
    SnpSink sink;
    if (arguments.format == Format::matrix) {
      calls.write_matrix(out, arguments.options);
    } else {
      sink = by_pair(tsv_rows(snp_columns(calls.names()), out));
    }
    if (max_snps_ && wants_clusters) return calls.clusters(*max_snps_, arguments.options, sink);
    if (sink) calls.for_each_pair(sink, max_snps_, arguments.options);
    return {};
  }

  void draw(const SnpCalls& calls, std::vector<std::size_t> clusters, TreeFiles& trees) const {
    const DistanceMatrix matrix = calls.matrix(arguments.options);
    Replicates replicates(trees.replicates());
    if (replicates.count() > 0) calls.resample(replicates, arguments.options);
    std::erase(clusters, 0);
    std::string title =
        fmt::format("SNPs between {} genomes, on {}", matrix.size(), calls.reference().name());
    trees.write(
        matrix, replicates, title,
        {.cells = HeatMapMarks::counts,
         .clusters = clusters,
         .remark = max_snps_ ? fmt::format("; clusters within {} are framed", *max_snps_) : ""});
  }

  SnpOptions wanted_;
  std::optional<std::size_t> max_snps_;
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
