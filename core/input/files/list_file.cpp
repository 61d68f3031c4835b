#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/text_encoding.hpp"
#include "core/input/formats/line_reader.hpp"
#include "klcf/error.hpp"
#include "klcf/genome.hpp"

namespace klcf {
namespace {

namespace fs = std::filesystem;

/// Without the quotes that spreadsheets and "copy as path" add.
std::string_view unquoted(std::string_view field) {
  field = trimmed(field);
  const bool quoted = field.size() >= 2 && field.front() == '"' && field.back() == '"';
  return quoted ? field.substr(1, field.size() - 2) : field;
}

}  // namespace

std::vector<InputFile> read_list(const fs::path& list, const ReadOptions& options) {
  LineReader lines(Input(list), options);
  std::vector<InputFile> inputs;
  while (lines.next_line()) {
    const std::string_view line = trimmed(lines.piece());
    if (line.empty() || line.starts_with('#')) continue;
    // A quoted path may hold a tab.
    const std::size_t quote_end =
        line.starts_with('"') ? line.find("\"\t", 1) : std::string_view::npos;
    const std::size_t tab =
        std::min(line.find('\t', quote_end == std::string_view::npos ? 0 : quote_end), line.size());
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
    lines.hold(2 * sizeof(InputFile) + 32 * written.size());  // A path holds its parts too.
    inputs.push_back({*found, lines.decode_name(unquoted(rest.substr(0, rest.find('\t'))))});
  }
  if (inputs.empty()) throw Error(fmt::format("{} lists no files", lines.label()));
  return inputs;
}

}  // namespace klcf
