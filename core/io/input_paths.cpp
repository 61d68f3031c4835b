#include "core/io/input_paths.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/core.h>

#include "core/io/sequence_formats.hpp"
#include "core/io/text_encoding.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

namespace fs = std::filesystem;

// Only known extensions are dropped, since names such as E.coli and GCF_000005845.2 have dots too.
constexpr std::string_view compression_extensions = " gz gzip bgz bgzf bz2 bzip2 xz zst zstd ";
constexpr std::string_view sequence_extensions =
    " fa fas fasta fna ffn faa frn fsa fsa_nt mfa mpfa afa seq pep fq fastq gb gbk gbff genbank"
    " gp gpff embl emb ";
constexpr std::string_view vague_extensions = " txt text dat bin raw aln ";

/// Drops the extension if it is in the list.
bool drop_extension(fs::path& name, std::string_view list) {
  std::string extension = name.extension().string() + ' ';
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  extension.front() = ' ';
  if (extension.size() < 3 || list.find(extension) == std::string_view::npos) return false;
  name = name.stem();
  return true;
}

/// By its extension or, failing that, by its first line.
bool is_sequence_file(const fs::path& path) {
  fs::path name = path.filename();
  while (drop_extension(name, compression_extensions)) {
  }
  if (drop_extension(name, sequence_extensions)) return true;
  if (!fs::is_regular_file(path)) return false;
  LineReader lines{Input(path)};
  return format_of(first_word(lines.preview()) == "ID"
                       ? lines.preview()
                       : first_word(lines.preview())) != SequenceFormat::bare;
}

void add_folder(const fs::path& folder, const ReadOptions& options, std::vector<InputFile>& files) {
  std::error_code error;
  std::vector<fs::path> paths(fs::directory_iterator(folder, error), {});
  if (error) throw Error(fmt::format("{}: {}", folder.string(), error.message()));
  std::ranges::sort(paths);
  const std::size_t before = files.size();
  std::vector<fs::path> skipped;
  for (const fs::path& path : paths) {
    if (path.filename().string().starts_with('.')) continue;
    if (!fs::is_directory(path, error) && (options.raw || is_sequence_file(path))) {
      files.push_back({path});
    } else {
      skipped.push_back(path);
    }
  }
  if (files.size() == before) {
    throw Error(fmt::format("the folder {} holds no sequence files; subfolders are not searched",
                            folder.string()));
  }
  if (skipped.empty() || !options.warning) return;
  options.warning(
      fmt::format("skipped {}{}: not a sequence file", skipped.front().string(),
                  skipped.size() > 1 ? fmt::format(" and {} more", skipped.size() - 1) : ""));
}

/// Without the quotes that spreadsheets and "copy as path" add.
std::string_view unquoted(std::string_view field) {
  field = trimmed(field);
  const bool quoted = field.size() >= 2 && field.front() == '"' && field.back() == '"';
  return quoted ? field.substr(1, field.size() - 2) : field;
}

}  // namespace

std::string genome_name(const fs::path& path) {
  if (path == "-") return "stdin";
  fs::path name = path.filename();
  while (drop_extension(name, compression_extensions) || drop_extension(name, vague_extensions)) {
  }
  drop_extension(name, sequence_extensions);
  return as_utf8(name.string());
}

std::string describe_source(const fs::path& path, std::size_t line, std::string_view name) {
  if (line == 0) return label_of(path);
  return fmt::format("{}, line {} ({})", label_of(path), line, name);
}

std::vector<InputFile> expand_folders(const std::vector<InputFile>& inputs,
                                      const ReadOptions& options) {
  std::vector<InputFile> files;
  for (const InputFile& input : inputs) {
    std::error_code error;
    if (input.path == "-" || !fs::is_directory(input.path, error)) {
      if (error) throw Error(fmt::format("{}: {}", input.path.string(), error.message()));
      files.push_back(input);
    } else if (input.name.empty()) {
      add_folder(input.path, options, files);
    } else {
      throw Error(fmt::format("{} is a folder, so it cannot take the one name {}",
                              input.path.string(), input.name));
    }
  }
  return files;
}

std::vector<InputFile> read_list(const fs::path& list, const ReadOptions& options) {
  LineReader lines{Input(list)};
  std::vector<InputFile> inputs;
  while (lines.next_line()) {
    const std::string_view line = trimmed(lines.piece());
    if (line.empty() || line.starts_with('#')) continue;
    const std::size_t tab = std::min(line.find('\t'), line.size());
    const std::string_view written = unquoted(line.substr(0, tab));
    const std::string_view rest = line.substr(std::min(tab + 1, line.size()));
    if (written.empty()) continue;

    const std::array<fs::path, 4> places{written, as_utf8(written), list.parent_path() / written,
                                         list.parent_path() / as_utf8(written)};
    const auto* const found = std::ranges::find_if(places, [](const fs::path& place) {
      std::error_code ignored;
      return place == "-" || fs::exists(place, ignored);
    });
    if (found == places.end()) {
      const bool has_separator = written.find_first_of(",;") != std::string_view::npos;
      const std::string_view hint =
          has_separator ? "; only a tab separates a path from a name" : "";
      lines.fail(line.starts_with('>')
                     ? "this is a FASTA file, not a list of paths; pass it without --list"
                     : fmt::format("{}: No such file or directory{}",
                                   as_utf8(written.substr(0, 4096)), hint));
    }
    inputs.push_back(
        {*found, lines.decode_name(unquoted(rest.substr(0, rest.find('\t'))), options)});
  }
  if (inputs.empty()) throw Error(fmt::format("{} lists no files", lines.label()));
  return inputs;
}

}  // namespace klcf
