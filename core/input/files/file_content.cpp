#include "core/input/files/file_content.hpp"

#include <algorithm>

#include "core/base/strings/blanks.hpp"
#include "core/input/formats/file_names.hpp"
#include "core/input/formats/format_detection.hpp"
#include "core/input/formats/sequence_formats.hpp"
#include "core/storage/pack/format.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// Letters with no header. A result of klcf always has other signs.
bool is_bare_sequence(std::string_view text) {
  const auto is_letter = [](unsigned char c) { return (c | 0x20U) - 'a' < 26U; };
  return text.find_first_of("\t,:(<#") == std::string_view::npos &&
         text.find('.') == std::string_view::npos &&
         2 * static_cast<std::size_t>(std::ranges::count_if(text, is_letter)) > text.size() &&
         impostor(text).empty();
}

FileContent content_in(const std::filesystem::path& path) {
  const std::string start(Input(path).peek(512));
  if (start.starts_with(pack_magic)) return FileContent::pack;
  if (start.starts_with("SQLite format 3")) return FileContent::store;
  if (start.starts_with("\x43\x27\x41\x1A") || start.starts_with("\x1A\x41\x27\x43")) {
    return FileContent::sequences;  // 2bit.
  }
  LineReader lines{Input(path)};
  const std::string_view text = lines.preview();
  if (starts_archive(text)) return FileContent::archive;
  const SequenceFormat format = format_of(text);
  // A word or two in a file of another name are more likely a note.
  const bool is_long_or_named = text.size() >= 20 || kind_of(path) < FileKind::unknown;
  const bool holds = format == SequenceFormat::gff    ? skip_annotation(lines)
                     : format == SequenceFormat::bare ? is_long_or_named && is_bare_sequence(text)
                                                      : !trimmed(text).starts_with('<');
  return holds ? FileContent::sequences : FileContent::other;
}

}  // namespace

FileContent content_of_file(const std::filesystem::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored)) return FileContent::other;
  try {
    return content_in(path);
  } catch (const Error&) {  // A damaged genome may still be mended.
    const FileKind kind = kind_of(path);
    return kind != FileKind::unknown && kind != FileKind::sidecar ? FileContent::sequences
                                                                  : FileContent::other;
  }
}

}  // namespace klcf
