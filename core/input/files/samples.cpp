#include "core/input/files/samples.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "core/base/strings/blanks.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/input/formats/format_detection.hpp"
#include "core/input/formats/sequence_formats.hpp"

namespace klcf {
namespace {

namespace fs = std::filesystem;

/// What annotation pipelines add to a sample's name, and what such a file holds.
struct Role {
  std::string_view suffix;
  FileKind kind;
};
constexpr auto file_roles = std::to_array<Role>({
    {"_cds_from_genomic", FileKind::genes},
    {"_rna_from_genomic", FileKind::genes},
    {"_pseudo_without_product", FileKind::genes},
    {"_gnomon_rna", FileKind::genes},
    {"_gnomon_protein", FileKind::sidecar},
    {"_gnomon_model", FileKind::sidecar},
    {"_cross_species_tx_alns", FileKind::sidecar},
    {"_same_species_tx_alns", FileKind::sidecar},
    {"_wgsmaster", FileKind::sidecar},
    {"_rna", FileKind::genes},
    {"_protein", FileKind::proteins},
    {"_translated_cds", FileKind::sidecar},
    {".hypotheticals", FileKind::sidecar},
});

bool is_accession(const std::string& name) {
  return (name.starts_with("GCF_") || name.starts_with("GCA_")) && name.size() >= 15 &&
         name[13] == '.' && name.find_first_not_of("0123456789.", 4) == std::string::npos;
}

/// Older NCBI downloads have a file for each chromosome.
bool is_assembly_part(const std::string& name) {
  return name.starts_with("chr") || name.starts_with("unplaced");
}

bool is_metadata(const fs::path& path) {
  return is_among(
      path.filename().string(),
      "readme.md md5sum.txt md5checksums.txt fetch.txt dataset_catalog.json data_summary.tsv "
      "assembly_data_report.jsonl sequence_report.jsonl data_report.jsonl");
}

class Chooser {
 public:
  Chooser(std::span<SequenceFile> files, Finding finding, std::optional<Alphabet> alphabet)
      : files_(files),
        is_listed_(finding != Finding::named),
        wants_proteins_(alphabet == Alphabet::protein),
        folder_(fs::absolute(files.front().path())
                    .lexically_normal()
                    .parent_path()
                    .filename()
                    .string()),
        chosen_(files.size()) {
    for (const SequenceFile& file : files) names_.insert(file.name);
    is_assembly_ = is_listed_ && names_.contains("contigs") &&
                   (is_assembler_output(files) ||
                    (names_.contains("scaffolds") && finding == Finding::listed));
    for (std::size_t i = 0; i < files.size(); ++i) add(i);
  }

  std::vector<bool> choose() && {
    for (auto& [sample, members] : samples_) {
      std::ranges::sort(members, {},
                        [&](Member m) { return std::tuple(rank(m.kind), files_[m.file].path()); });
      choose_among(members, sample == folder_ && is_accession(folder_));
    }
    return std::move(chosen_);
  }

 private:
  struct Member {
    std::size_t file;
    FileKind kind;
  };

  [[nodiscard]] int rank(FileKind kind) const {
    return wants_proteins_ && kind == FileKind::proteins ? -1 : static_cast<int>(kind);
  }

  void add(std::size_t file) {
    const fs::path& path = files_[file].path();
    if (is_metadata(path)) return;
    std::string sample = sample_name(path);
    FileKind kind = kind_of(path);
    if (is_assembly_ && sample != "contigs") return;
    const bool in_accession = is_accession(folder_);
    if (sample == "cds" && (in_accession || names_.contains("genomic"))) {
      sample = "cds_from_genomic";
    }
    // NCBI's FTP site has X_genomic and X_protein, and Datasets has just genomic and protein.
    const auto* const role = std::ranges::find_if(
        file_roles, [&](Role r) { return ('_' + sample).ends_with(r.suffix); });
    if (role != file_roles.end()) {
      const std::string stem =
          sample.substr(0, sample.size() - std::min(sample.size(), role->suffix.size()));
      const std::string main = role->suffix.starts_with('.') ? stem
                               : stem.empty()                ? "genomic"
                                                             : stem + "_genomic";
      if (in_accession || names_.contains(main) ||
          is_accession(stem.substr(0, stem.find('_', 4)))) {
        sample = main;
        kind = std::max(kind, role->kind);
      }
    }
    if (in_accession && (sample.ends_with("genomic") || is_assembly_part(sample))) sample = folder_;
    samples_[sample].push_back({file, kind});
  }

  void choose_among(std::span<const Member> members, bool of_accession) {
    // A file that the user named is read, and refused if need be, unless its sample has a better
    // one.
    const auto best = std::ranges::find_if(members, [&](Member m) {
      return (!is_listed_ && members.size() == 1) || holds_sequences(files_[m.file]);
    });
    if (best == members.end()) {
      for (const Member member : members) chosen_[member.file] = !is_listed_;
      return;
    }
    const bool is_wanted =
        wants_proteins_ ? best->kind == FileKind::proteins : best->kind < FileKind::genes;
    if (of_accession && is_listed_ && !is_wanted) return;
    SequenceFile& genome = files_[best->file];
    chosen_[best->file] = true;
    for (auto rival = best + 1; rival != members.end() && rival->kind == best->kind; ++rival) {
      SequenceFile& other = files_[rival->file];
      const bool is_copy =
          other.path() != genome.path() && plain_name(other.path()) == plain_name(genome.path());
      if (of_accession && is_listed_ && is_assembly_part(other.name)) {
        if (is_assembly_part(genome.name) && !is_copy) {
          genome.join(other);
          other.name.clear();
        }
      } else if (!is_copy) {  // Nothing says that two files of one kind are one genome.
        chosen_[rival->file] = !is_listed_ || holds_sequences(other);
      }
    }
    if (of_accession && is_listed_ && !genome.name.starts_with(folder_)) genome.name = folder_;
  }

  std::span<SequenceFile> files_;
  bool is_listed_;
  bool wants_proteins_;
  std::string folder_;
  bool is_assembly_ = false;
  std::set<std::string> names_;
  std::map<std::string, std::vector<Member>> samples_;
  std::vector<bool> chosen_;
};

}  // namespace

bool holds_sequences(const SequenceFile& file) {
  const FileKind kind = kind_of(file.path());
  if (kind >= FileKind::sidecar) return false;
  const bool is_vague = kind == FileKind::unknown || has_vague_extension(file.path());
  if (!is_vague && kind != FileKind::gff) return true;
  if (!file.can_reopen()) return !is_vague;
  LineReader lines(file.open());
  std::string_view text = trimmed(lines.preview());
  const std::string_view preview = text;
  const SequenceFormat format =
      kind == FileKind::gff ? SequenceFormat::gff : opened_by(take_line(text));
  if (format == SequenceFormat::gff) return skip_annotation(lines);
  return format != SequenceFormat::bare && impostor(preview).empty();
}

bool is_part_of_assembly(const fs::path& folder, std::span<const SequenceFile> beside) {
  const std::string name = folder.filename().string();
  const bool is_ncbi = name.ends_with("_assembly_structure") ||
                       name.find("seqs_for_alignment_pipelines") != std::string::npos ||
                       is_among(name,
                                "gnomon_models evidence_alignments refseq_transcripts_alignments "
                                "annotation_comparison rnaseq_coverage_graphs");
  return is_ncbi && std::ranges::any_of(beside, [](const SequenceFile& file) {
           return file.name.ends_with("_genomic");
         });
}

bool is_assembler_output(std::span<const SequenceFile> files) {
  const auto has = [&](std::string_view names) {
    return std::ranges::any_of(files, [&](const SequenceFile& file) {
      return is_among(plain_name(file.path()).string(), names);
    });
  };
  return has("contigs.fasta contigs.fa") &&
         has("spades.log shovill.log params.txt before_rr.fasta contigs.paths assembly_graph.fastg "
             "assembly_graph_with_scaffolds.gfa");
}

std::vector<bool> choose_genomes(std::span<SequenceFile> files, Finding finding,
                                 std::optional<Alphabet> alphabet) {
  return files.empty() ? std::vector<bool>() : Chooser(files, finding, alphabet).choose();
}

}  // namespace klcf
