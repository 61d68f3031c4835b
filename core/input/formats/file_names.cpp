#include "core/input/formats/file_names.hpp"

#include <array>
#include <utility>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/base/strings/text_encoding.hpp"
#include "core/base/system/byte_source.hpp"

namespace klcf {
namespace {

namespace fs = std::filesystem;

// Only known extensions are dropped, since names such as E.coli and GCF_000005845.2 have dots too.
constexpr std::string_view compression_extensions = "gz gzip bgz bgzf bz2 bzip2 xz zst zstd";
constexpr std::string_view vague_extensions = "txt text dat bin raw aln";
constexpr auto extensions = std::to_array<std::pair<FileKind, std::string_view>>({
    {FileKind::fasta, "fa fas fasta fna fsa_nt mfa afa seq"},
    {FileKind::submission, "fsa"},
    {FileKind::genbank, "gb gbk gbff gbf genbank"},
    {FileKind::embl, "embl emb"},
    {FileKind::two_bit, "2bit"},
    {FileKind::gff, "gff gff3"},
    {FileKind::gfa, "gfa gfa1 gfa2"},
    {FileKind::fastq, "fq fastq"},
    {FileKind::genes, "ffn frn"},
    {FileKind::proteins, "faa mpfa pep gp gpff"},
    {FileKind::sidecar,
     "dict fai gzi tbl qual sqn gtf bed vcf sam bam tsv csv json jsonl log err md md5 png svg"},
    {FileKind::archive, "zip tar tgz tbz tbz2 txz tzst"},
});

std::string extension_of(const fs::path& name) {
  const std::string dotted = name.extension().string();
  return dotted.substr(dotted.empty() ? 0 : 1);
}

fs::path without(std::string_view dropped, fs::path name) {
  while (is_among(extension_of(name), dropped)) name = name.stem();
  return name;
}

fs::path telling_name(const fs::path& path) {
  static const std::string dropped = fmt::format("{} {}", compression_extensions, vague_extensions);
  return without(dropped, path.filename());
}

}  // namespace

FileKind kind_of(const fs::path& path) {
  const std::string extension = extension_of(telling_name(path));
  for (const auto& [kind, words] : extensions) {
    if (is_among(extension, words)) return kind;
  }
  return FileKind::unknown;
}

std::string genome_name(const fs::path& path) {
  if (path == "-") return "stdin";
  const FileKind kind = kind_of(path);
  const fs::path name = telling_name(path);
  // Released results have Prokka's .gbf in their names.
  const bool drops =
      kind != FileKind::unknown && kind < FileKind::sidecar && extension_of(name) != "gbf";
  return as_utf8((drops ? name.stem() : name).string());
}

std::string sample_name(const fs::path& path) {
  const FileKind kind = kind_of(path);
  if (kind == FileKind::unknown) return genome_name(path);
  const fs::path stem = telling_name(path).stem();
  return kind == FileKind::sidecar ? genome_name(stem) : as_utf8(stem.string());
}

fs::path plain_name(const fs::path& path) {
  return without(compression_extensions, path.filename());
}

bool has_vague_extension(const fs::path& path) { return telling_name(path) != plain_name(path); }

bool looks_like_path(std::string_view word) {
  const fs::path path(word);
  return kind_of(path) != FileKind::unknown || telling_name(path) != path.filename() ||
         (word.find_first_of("/\\") != std::string_view::npos &&
          word.find_first_not_of('/') != std::string_view::npos &&
          word.find(' ') == std::string_view::npos);
}

std::string describe_source(const fs::path& path, std::size_t line, std::string_view name) {
  if (line == 0) return label_of(path);
  return fmt::format("{}, line {} ({})", label_of(path), line, name);
}

}  // namespace klcf
