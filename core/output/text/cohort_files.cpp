#include "core/output/text/cohort_files.hpp"

#include <set>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/output/text/text_formats.hpp"

namespace klcf {
namespace {

constexpr std::string_view base_letters = "ACGT";

/// Calls use(first, letters) on a genome's letters along the reference, whole lines of FASTA at a
/// time, with N for no call.
template <class Use>
void spell_genome(const Cohort& cohort, const Calls& calls, Use use) {
  const Position size = cohort.reference.size();
  for (Interval part{0, 0}; part.end < size;) {
    part = {part.end, part.end + std::min<Position>(size - part.end, fasta_width << 13U)};
    std::string letters = cohort.reference.letters(part.start, part.size());
    const CallsView own = calls.view().around(part);
    for (const std::span variants :
         {CallsView{cohort.baseline, {}}.around(part).variants, own.variants}) {
      for (const Variant variant : variants) {
        if (variant.is_substitution() && part.contains(variant.position())) {
          letters[variant.position() - part.start] = variant.letter();
        }
      }
    }
    for (const Interval whole : own.uncalled) {
      const Interval gap = overlap(whole, part);
      std::fill_n(letters.begin() + (gap.start - part.start), gap.size(), 'N');
    }
    use(part.start, letters);
  }
}

/// The records' own names, where a VCF can hold them and tell them apart.
std::vector<std::string> contig_names(const Genome& reference, const Warn& warn) {
  std::set<std::string> own;
  for (const Record& record : reference.records()) own.insert(record.name);
  std::set<std::string> taken;
  std::vector<std::string> names;
  Some changed;
  for (const Record& record : reference.records()) {
    std::string safe = with_plain_spaces(printable(record.name));
    // These would break the header's line, or make a comment of a site's.
    std::ranges::replace_if(
        safe, [](char c) { return std::string_view(" ,<>\"").find(c) != std::string_view::npos; },
        '_');
    if (safe.empty() || safe.starts_with('#')) safe.replace(0, 1, "_");
    std::string name = safe;
    for (std::size_t copy = 2;
         (name != record.name && own.contains(name)) || !taken.insert(name).second; ++copy) {
      name = fmt::format("{}_{}", safe, copy);
    }
    if (name != record.name) changed.add(fmt::format("{} as {}", record.name, name));
    names.push_back(std::move(name));
  }
  if (changed.count() > 0) {
    warn(
        fmt::format("a VCF needs plain and distinct names of records, so it has {}; rename them "
                    "in the reference too, for bcftools",
                    changed.text()));
  }
  return names;
}

std::string_view filter_name(const Cohort& cohort) {
  return cohort.has_tracts ? "tract" : "spacing";
}

std::string vcf_header(const Cohort& cohort, std::span<const std::string> contigs) {
  std::string text = "##fileformat=VCFv4.2\n##source=klcf snps\n";
  for (std::size_t r = 0; r < contigs.size(); ++r) {
    text += fmt::format("##contig=<ID={},length={}>\n", contigs[r],
                        cohort.reference.records()[r].length);
  }
  text += fmt::format(
      "##FILTER=<ID=PASS,Description=\"All filters passed\">\n"
      "##FILTER=<ID={},Description=\"{}\">\n"
      "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">\n"
      "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT",
      filter_name(cohort),
      cohort.has_tracts
          ? "In a tract of dense differences between two genomes that the spanning tree joins"
          : fmt::format("Every pair that differs here has another difference within {} letters",
                        cohort.min_spacing));
  for (const std::string& name : cohort.names) (text += '\t') += tsv_name(name);
  return text + '\n';
}

}  // namespace

void write_vcf(const Cohort& cohort, const TreeFilter& filter, const TextSink& out,
               const Warn& warn) {
  const Text& text = cohort.reference.text();
  const std::vector<std::string> contigs = contig_names(cohort.reference, warn);
  out(vcf_header(cohort, contigs));
  Some left_out;
  for_each_variant_site(cohort, filter, [&](const VariantSite& site) {
    const std::size_t record = text.record_index(site.position);
    const Position place = site.position - text.record(record).start + 1;
    // As REF, bcftools norm refuses the code itself, and bcftools consensus anything else.
    if (!within(text.ambiguities(), {site.position, site.position + 1}).empty()) {
      return left_out.add(fmt::format("{}:{}", contigs[record], place));
    }
    std::string alleles{cohort.reference_letter(site.position)};
    for (const char base : base_letters) {
      if (base != alleles[0] && site.letters.find(base) != std::string_view::npos) alleles += base;
    }
    std::string line = fmt::format("{}\t{}\t.\t{}\t{}\t.\t{}\t.\tGT", contigs[record], place,
                                   alleles[0], fmt::join(alleles.begin() + 1, alleles.end(), ","),
                                   site.is_filtered ? filter_name(cohort) : "PASS");
    for (const char letter : site.letters) {
      (line += '\t') += letter == 'N' ? '.' : static_cast<char>('0' + alleles.find(letter));
    }
    out(line += '\n');
  });
  if (left_out.count() == 0) return;
  warn(
      fmt::format("the reference has an IUPAC code at {}, which is no REF of a VCF; such sites are "
                  "left out of it, but are in the counts, the core and the alignment",
                  left_out.text()));
}

std::array<Position, 4> write_core(const Cohort& cohort, const TreeFilter& filter,
                                   const TextSink& out) {
  std::vector<std::size_t> members = cohort.members();
  std::ranges::sort(members);
  std::vector<bool> is_constant(cohort.reference.size(), true);
  for (const std::size_t g : members) {
    for (const Interval gap : cohort.genomes[g].uncalled) {
      std::fill_n(is_constant.begin() + gap.start, gap.size(), false);
    }
  }
  std::vector<std::pair<Position, char>> sites;  // With the baseline's letter.
  for_each_variant_site(cohort, filter, [&](const VariantSite& site) {
    const auto differs = [&](std::size_t g) { return site.letters[g] != site.letters[members[0]]; };
    if (!is_constant[site.position] || std::ranges::none_of(members, differs)) return;
    is_constant[site.position] = false;
    if (!site.is_filtered) sites.emplace_back(site.position, cohort.baseline_letter(site.position));
  });
  for (const std::size_t g : members) {
    LetterCursor cursor(cohort.genomes[g].view());
    std::string core;
    for (const auto& [p, baseline] : sites) core += cursor.letter(p, baseline);
    write_fasta_record(phylip_name(cohort.names[g]), core, out);
  }
  Histogram counts{};
  spell_genome(cohort, cohort.genomes[members.at(0)], [&](Position p, std::string_view letters) {
    for (const unsigned char letter : letters) counts[letter] += is_constant[p++] ? 1 : 0;
  });
  return {counts['A'], counts['C'], counts['G'], counts['T']};
}

void write_alignment(const Cohort& cohort, const TextSink& out) {
  for (std::size_t g = 0; g < cohort.genomes.size(); ++g) {
    write_fasta_record(phylip_name(cohort.names[g]), "", out);
    spell_genome(cohort, cohort.genomes[g],
                 [&](Position, std::string_view letters) { write_fasta_lines(letters, out); });
  }
}

}  // namespace klcf
