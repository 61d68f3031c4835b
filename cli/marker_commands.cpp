#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/output.hpp"
#include "core/output/text/text_formats.hpp"
#include "parallel/exact/checks.hpp"

namespace klcf::cli {
namespace {

class Unique : public Command {
  [[nodiscard]] Help help() const override {
    return {"unique", "Marker k-mers that all targets have and no excluded genome has",
            "  klcf unique targets/ --exclude neighbours/ -k 3 --min-length 100\n"
            "  klcf unique genome.fa --once --length 20 --format bed"};
  }

  void declare(Declarations& to) override {
    arguments.options.mismatches = 2;
    arguments.declare_genomes(to, "TARGET");
    to.paths("--exclude", "Genomes that must not have a marker within k", excluded_);
    to.value("--exclude-list", "FILE", "More of those, as with --list",
             [this](auto, auto path) { excluded_lists_.emplace_back(path); });
    to.count("--length", "L", "The length of a marker [25]", wanted_.length, 1);
    to.count("--target-mismatches", "N", "The most mismatches with which a target has it [0]",
             wanted_.target_mismatches);
    to.real("--min-targets", "F", "The share of the targets that must have it [1]", min_targets_);
    to.flag("--once", "The first target has it in no other place within k", wanted_.once);
    to.count("--min-length", "L", "Drop the regions below this length", wanted_.min_length);
    arguments.declare_formats(to, {Format::tsv, Format::bed, Format::fasta});
  }

  void run(Console& console) override {
    arguments.check_collection("unique", "targets");
    std::vector<std::string> others = excluded_;
    others.insert(others.end(), excluded_lists_.begin(), excluded_lists_.end());
    arguments.check_standard_input(others);
    wanted_.min_targets = min_targets_.value_or(1);
    check_marker_options(arguments.options, wanted_, !others.empty());

    CollectionFiles targets = files_of(arguments);
    Arguments against = arguments;
    against.inputs = excluded_;
    against.lists = excluded_lists_;
    CollectionFiles excluded = files_of(against);
    targets.has_partner = excluded.has_partner = true;
    excluded.may_share_names = true;
    Output output(arguments.output,
                  earlier_markers(arguments, arguments.output, targets.inputs.at(0).path.string()));
    const Collection ours(targets, arguments.options);
    const Collection theirs = others.empty() ? Collection(std::vector<Genome>())
                                             : Collection(excluded, arguments.options);
    const std::vector<MarkerRegion> regions =
        find_markers(ours, theirs, arguments.options, wanted_);
    std::ranges::for_each(regions, rows(output.sink(), console));
    output.commit();
  }

  [[nodiscard]] RowSink<MarkerRegion> rows(const TextSink& out, Console& console) const {
    if (arguments.format == Format::fasta) {
      return [out](const MarkerRegion& region) {
        write_fasta_record(
            fmt::format("{}:{}-{}", phylip_name(region.record), region.start, region.end),
            region.letters, out);
      };
    }
    if (arguments.format != Format::bed) return tsv_rows(marker_columns(), out);
    return [out, names = BedNameWatch(console)](const MarkerRegion& region) mutable {
      names.see(region.record);
      out(fmt::format("{}\t{}\t{}\n", bed_name(region.record), region.start, region.end));
    };
  }

  std::vector<std::string> excluded_;
  std::vector<std::string> excluded_lists_;
  std::optional<double> min_targets_;
  MarkerOptions wanted_;
};

class Pcr : public Command {
  [[nodiscard]] Help help() const override {
    return {"pcr", "In-silico PCR: the products of each assay in each genome",
            "  klcf pcr assays.csv genomes/ -k 2 --exact-end 3 --products amplicons.fa\n"
            "  klcf pcr scheme.primer.bed -i viruses.fa.gz --max-size 600 --summary",
            rule_for_patterns};
  }

  void declare(Declarations& to) override {
    arguments.options.mismatches = 0;
    to.input("ASSAYS", "A table of names, primers and probes, or a primer scheme", assays_);
    arguments.declare_genomes(to, "GENOME");
    using enum ColumnRole;
    arguments.declare_columns(to, {name, sequence, assay, role, forward, reverse, probe});
    to.count("--max-size", "N", "The longest product [3000]", wanted_.max_size, 1);
    to.count("--exact-end", "N", "No mismatch in a primer's last N letters, its 3' end",
             wanted_.exact_end);
    to.flag("--circular", "A product may cross a record's origin", wanted_.circular);
    to.flag("--summary", "One row for each assay and genome, with its status", summary_);
    arguments.declare_output(to, "--products", "Write the products, as FASTA", products_);
  }

  void run(Console& console) override {
    arguments.check_collection("pcr", "assays, and then input files, a folder or --list");
    require(!assays_.empty(), "pcr needs assays; see klcf pcr --help");
    const CollectionFiles files = files_of(arguments, assays_, !products_.empty());
    Output output(arguments.output);
    const auto fasta = output_if_named(products_, earlier_products(arguments, products_));
    std::vector<Assay> assays = read_assays(assays_[0], arguments.read);
    for (Assay& assay : assays) assay.name = spelt_name(assay.name, files.spelling);

    const TextSink out = output.row_sink(console);
    const RowSink<Product> table = summary_ ? nullptr : tsv_rows(product_columns(assays), out);
    const auto add = [&](const Product& product) {
      if (table) table(product);
      if (!fasta) return;
      write_fasta_record(fmt::format("{}|{}|{}:{}-{}({})", phylip_name(assays[product.assay].name),
                                     phylip_name(product.genome), phylip_name(product.record),
                                     product.start, product.end, sign_of(product.strand)),
                         product.sequence(), fasta->sink());
    };
    amplify(assays, files, {add, summary_ ? tsv_rows(assay_result_columns(assays), out) : nullptr},
            arguments.options, wanted_);
    if (fasta) fasta->commit();
    output.commit();
  }

  std::vector<std::string> assays_;
  std::string products_;
  PcrOptions wanted_;
  bool summary_ = false;
};

}  // namespace

void add_marker_commands(Commands& commands) {
  commands.push_back(std::make_unique<Unique>());
  commands.push_back(std::make_unique<Pcr>());
}

}  // namespace klcf::cli
