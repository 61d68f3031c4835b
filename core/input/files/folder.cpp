#include "core/input/files/folder.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/input/files/unpacker.hpp"
#include "core/input/formats/file_names.hpp"
#include "klcf/error.hpp"

namespace klcf {

namespace fs = std::filesystem;

bool is_hidden(const fs::path& name) {
  return name.string().starts_with('.') || name == "__MACOSX";
}

Directory folder_on_disk(const fs::path& path, Unpacker* unpacker) {
  const auto list = [path, unpacker] {
    std::error_code error;
    std::vector<fs::path> paths(fs::directory_iterator(path, error), {});
    if (error) throw Error(fmt::format("{}: {}", path.string(), error.message()));
    std::ranges::sort(paths);
    Directory::Contents contents;
    for (const fs::path& each : paths) {
      if (is_hidden(each.filename())) continue;
      const FileKind kind = kind_of(each);
      const fs::file_status status = fs::status(each, error);
      if (is_directory(status)) {
        contents.folders.push_back(folder_on_disk(each, unpacker));
      } else if (kind == FileKind::archive && unpacker != nullptr && is_regular_file(status)) {
        contents.folders.push_back(unpacker->folder_of(SequenceFile(each)));
      } else if (exists(status) || (kind != FileKind::unknown && kind < FileKind::sidecar)) {
        contents.files.emplace_back(each);  // A broken link to a genome is an error.
      }
    }
    return contents;
  };
  return {path, list};
}

}  // namespace klcf
