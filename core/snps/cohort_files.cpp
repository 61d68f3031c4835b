#include <fmt/format.h>

#include "core/io/names.hpp"
#include "core/io/text_formats.hpp"
#include "core/snps/cohort.hpp"

namespace klcf {
namespace {

constexpr std::string_view base_letters = "ACGT";

/// A genome's letters at every position, with N for no call.
void spell_genome(const Cohort& cohort, const Calls& calls, std::string& letters) {
  letters = cohort.baseline;
  for (const Variant variant : calls.variants) {
    if (variant.is_substitution()) letters[variant.position()] = variant.letter();
  }
  for (const Interval gap : calls.uncalled) {
    std::fill_n(letters.begin() + gap.start, gap.size(), 'N');
  }
}

/// A comma, a quote or a bracket would break the header's line.
std::string vcf_name(std::string_view name) {
  std::string safe = phylip_name(name);
  std::ranges::replace_if(
      safe, [](char c) { return std::string_view(",<>\"#").find(c) != std::string_view::npos; },
      '_');
  return safe;
}

}  // namespace

void write_vcf(const Cohort& cohort, const TextSink& out) {
  std::string line = "##fileformat=VCFv4.2\n##source=klcf snps\n";
  const std::span records = cohort.reference.records();
  for (const Record& record : records) {
    line += fmt::format("##contig=<ID={},length={}>\n", vcf_name(record.name), record.length);
  }
  line += fmt::format(
      "##FILTER=<ID=PASS,Description=\"All filters passed\">\n"
      "##FILTER=<ID=spacing,Description=\"Every pair that differs here has another difference "
      "within {} letters\">\n"
      "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">\n"
      "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT",
      cohort.min_spacing);
  for (const std::string& name : cohort.names) (line += '\t') += tsv_name(name);
  out(line += '\n');

  auto record = records.begin();
  for_each_variant_site(cohort, [&](const VariantSite& site) {
    while (site.position >= record->offset + record->length) ++record;
    std::string alleles{site.reference};
    for (const char base : base_letters) {
      if (base != site.reference && site.letters.find(base) != std::string_view::npos) {
        alleles += base;
      }
    }
    line = fmt::format("{}\t{}\t.\t{}\t{}\t.\t{}\t.\tGT", vcf_name(record->name),
                       site.position - record->offset + 1, site.reference,
                       fmt::join(alleles.begin() + 1, alleles.end(), ","),
                       site.is_filtered ? "spacing" : "PASS");
    for (const char letter : site.letters) {
      (line += '\t') += letter == 'N' ? '.' : static_cast<char>('0' + alleles.find(letter));
    }
    out(line += '\n');
  });
}

std::array<Position, 4> write_core(const Cohort& cohort, const TextSink& out) {
  std::vector<std::size_t> members;
  for (std::size_t g = 0; g < cohort.genomes.size(); ++g) {
    if (!cohort.is_poor[g]) members.push_back(g);
  }
  // It ends with N wherever the members do not all have the same call.
  std::string constant;
  spell_genome(cohort, cohort.genomes[members.at(0)], constant);
  for (const std::size_t g : members) {
    for (const Interval gap : cohort.genomes[g].uncalled) {
      std::fill_n(constant.begin() + gap.start, gap.size(), 'N');
    }
  }
  std::vector<Position> sites;
  for_each_variant_site(cohort, [&](const VariantSite& site) {
    char& letter = constant[site.position];
    if (letter == 'N' ||
        std::ranges::all_of(members, [&](std::size_t g) { return site.letters[g] == letter; })) {
      return;
    }
    letter = 'N';
    if (!site.is_filtered) sites.push_back(site.position);
  });
  std::string all;
  std::string core(sites.size(), 'N');
  for (const std::size_t g : members) {
    spell_genome(cohort, cohort.genomes[g], all);
    std::ranges::transform(sites, core.begin(), [&](Position p) { return all[p]; });
    write_fasta_record(phylip_name(cohort.names[g]), core, out);
  }
  std::array<Position, 4> counts{};
  std::ranges::transform(base_letters, counts.begin(), [&](char base) {
    return static_cast<Position>(std::ranges::count(constant, base));
  });
  return counts;
}

void write_alignment(const Cohort& cohort, const TextSink& out) {
  std::string letters;
  for (std::size_t g = 0; g < cohort.genomes.size(); ++g) {
    spell_genome(cohort, cohort.genomes[g], letters);
    write_fasta_record(phylip_name(cohort.names[g]), letters, out);
  }
}

}  // namespace klcf
