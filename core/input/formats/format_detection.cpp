#include "core/input/formats/format_detection.hpp"

#include <algorithm>
#include <charconv>
#include <vector>

#include "core/base/strings/blanks.hpp"
#include "core/input/formats/file_names.hpp"

namespace klcf {
namespace {

constexpr auto nowhere = std::string_view::npos;
constexpr std::string_view decimal_digits = "0123456789";

bool is_gfa_line(std::string_view line) {
  const auto tabs = std::ranges::count(line.substr(0, 1 << 12), '\t');
  return line.starts_with("H\tVN:Z:") || (line.starts_with("S\t") && tabs >= 2);
}

bool is_gff_line(std::string_view line) {
  if (line.starts_with("##gff-version") || line == "##FASTA") return true;
  for (int column = 1; column <= 8; ++column) {
    const std::size_t tab = line.find('\t');
    const bool is_place = column == 4 || column == 5;
    if (tab == nowhere || (is_place && line.find_first_not_of(decimal_digits) != tab)) return false;
    if (column == 7 && (tab != 1 || line.find_first_of("+-.?") != 0)) return false;
    line.remove_prefix(tab + 1);
  }
  return true;
}

/// Read as a bare sequence, the names in these would pass for letters.
bool is_alignment(std::string_view text) {
  if (text.starts_with("@HD\t") || text.starts_with("@SQ\t")) return true;
  if (format_of(text) != SequenceFormat::bare) return false;
  for (const std::string_view mark : {"CLUSTAL", "# STOCKHOLM", "#NEXUS", "##maf"}) {
    if (text.starts_with(mark)) return true;
  }
  // PHYLIP opens with the numbers of rows and of columns.
  const std::string_view line = take_line(text);
  const std::string_view rest = trimmed(line.substr(first_word(line).size()));
  return line.find_first_not_of("0123456789 \t") == nowhere && !rest.empty() &&
         rest == first_word(rest);
}

/// These have lines that start with '>', and are no FASTA.
bool is_report(std::string_view text) {
  const std::string_view first = take_line(text);
  if (first.starts_with(">Feature ")) {
    while (text.starts_with('\n')) text.remove_prefix(1);
    return take_line(text).find('\t') != nowhere;
  }
  return first.find("BLAST") < 3 && text.find("Query=") != nowhere;
}

/// The words of a text without headers, as evidence on whether they are one sequence.
class Wording {
 public:
  explicit Wording(std::string_view text) {
    constexpr std::size_t enough = 200;
    while (!text.empty() && lines_ < enough) {
      const std::string_view line = trimmed(take_line(text));
      if (!line.empty() && !is_comment(line)) add(line);
    }
  }

  [[nodiscard]] std::string_view impostor(std::optional<Alphabet> alphabet) const {
    const auto most = [&](std::size_t count) { return count > 0 && 2 * count >= lines_; };
    if (most(paths_)) return "a list of files, not a sequence; pass it with -l (--list)";
    if (most(rows_)) return "a table, not a sequence; save the sequences as FASTA";
    if (most(labelled_)) {
      return "a list of names or accessions, not a sequence; give the sequences as FASTA";
    }
    const bool is_dna = 10 * bases_ >= 7 * letters_;
    if (is_dna || alphabet || sizes_.size() < 2) return {};
    // A protein is cut into equal lines or blocks, or long ones. Words are short and uneven.
    const auto is_even = [&](std::size_t size) {
      return size >= 20 || (size >= 10 && size == sizes_[0]);
    };
    if (std::all_of(sizes_.begin(), sizes_.end() - 1, is_even) && !most(mixed_case_)) return {};
    return "a report or a list of words, not a sequence; to compare its bytes, pass --raw";
  }

 private:
  void add(std::string_view line) {
    ++lines_;
    const std::string_view path = trimmed(line.substr(0, line.find_first_of("\t,")));
    paths_ += path.size() < 4096 && looks_like_path(path) ? 1 : 0;
    const bool has_fields = line.find_first_of("\t,;|") < line.size() - 1;
    std::size_t numbers = 0;
    std::size_t labels = 0;
    std::size_t words = 0;
    bool mixed_case = false;
    for (line = line.substr(0, 1 << 12); !first_word(line).empty();) {
      const std::string_view word = first_word(line);
      line = {word.end(), line.end()};
      const auto count_of = [&](std::string_view set) {
        return static_cast<std::size_t>(
            std::ranges::count_if(word, [&](char c) { return set.find(c) != nowhere; }));
      };
      const std::size_t marks = count_of("0123456789_,;|");
      const std::size_t lower = count_of("abcdefghijklmnopqrstuvwxyz");
      const std::size_t letters = lower + count_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
      const std::size_t bases = count_of("ACGTUNacgtun");
      letters_ += letters;
      bases_ += bases;
      if (letters == 0) {
        numbers += marks > 0 ? 1 : 0;
        continue;
      }
      ++words;
      sizes_.push_back(word.size());
      labels += marks > 0 && (letters < 10 || (bases < letters && letters < 40)) ? 1 : 0;
      mixed_case = mixed_case || (lower > 0 && lower < letters && letters < 20);
    }
    // A sequence's line may have its first and last position.
    rows_ += (has_fields && labels > 0) || numbers > (words == 0 || has_fields ? 1 : 2) ? 1 : 0;
    labelled_ += labels > 0 ? 1 : 0;
    mixed_case_ += mixed_case ? 1 : 0;
  }

  std::size_t lines_ = 0;  // And those of them that look like each of these:
  std::size_t paths_ = 0;
  std::size_t rows_ = 0;
  std::size_t labelled_ = 0;
  std::size_t mixed_case_ = 0;
  std::size_t letters_ = 0;
  std::size_t bases_ = 0;
  std::vector<std::size_t> sizes_;  // Of the words with letters.
};

}  // namespace

bool is_comment(std::string_view line) { return line.starts_with(';') || line.starts_with('#'); }

SequenceFormat opened_by(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with('>')) return SequenceFormat::fasta;
  if (line.starts_with('@')) return SequenceFormat::fastq;
  if (line.starts_with("LOCUS") && first_word(line) == "LOCUS") return SequenceFormat::genbank;
  if (line.starts_with("ID   ")) return SequenceFormat::embl;
  if (is_gfa_line(line)) return SequenceFormat::gfa;
  return is_gff_line(line) ? SequenceFormat::gff : SequenceFormat::bare;
}

SequenceFormat format_of(std::string_view preview) {
  while (!preview.empty()) {
    const SequenceFormat format = opened_by(take_line(preview));
    if (format != SequenceFormat::bare) return format;
  }
  return SequenceFormat::bare;
}

bool is_tar_header(std::string_view bytes) {
  constexpr std::size_t block = 512;
  constexpr std::size_t sum_at = 148;
  constexpr std::size_t sum_size = 8;
  if (bytes.size() < block || bytes.find('\0') >= block) return false;
  const std::string_view written = trimmed(bytes.substr(sum_at, sum_size));
  unsigned stated = 0;
  std::from_chars(written.data(), written.data() + written.size(), stated, 8);
  unsigned sum = 0;
  for (std::size_t i = 0; i < block; ++i) {
    sum += i - sum_at < sum_size ? ' ' : static_cast<unsigned char>(bytes[i]);
  }
  return sum == stated;
}

bool starts_archive(std::string_view bytes) {
  constexpr std::size_t tar_magic = 257;
  const bool is_tar = bytes.size() > tar_magic && bytes.substr(tar_magic).starts_with("ustar") &&
                      bytes.find('\0') < tar_magic;
  return is_tar || is_tar_header(bytes) || bytes.starts_with("PK\x03\x04") ||
         bytes.starts_with("PK\x05\x06");
}

std::string_view impostor(std::string_view preview, std::optional<Alphabet> alphabet) {
  const std::string_view text = trimmed(preview);
  if (starts_archive(preview)) {
    return "an archive where one sequence file is expected; unpack it first";
  }
  if (text.starts_with('<')) return "an HTML or XML page, not a sequence file; download it again";
  if (text.starts_with("version https://git-lfs")) {
    return "a Git LFS pointer, not the file itself; run git lfs pull";
  }
  if (text.starts_with('{')) return "JSON or RTF, not a sequence file; save it as plain FASTA";
  if (is_alignment(text)) {
    return "an alignment in a format that klcf does not read; convert it to FASTA";
  }
  if (text.substr(0, 64).find('\0') != nowhere) {
    return "binary data, not a sequence file; to compare its bytes, pass --raw";
  }
  if (is_report(text)) return "a BLAST report or a feature table, not a sequence file";
  return format_of(text) == SequenceFormat::bare ? Wording(text).impostor(alphabet) : "";
}

}  // namespace klcf
