#include "core/input/files/archive_entries.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/input/files/folder.hpp"
#include "core/input/formats/file_names.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

bool lies_hidden(const std::filesystem::path& name) { return std::ranges::any_of(name, is_hidden); }

}  // namespace

std::string ArchiveEntries::normal_name(std::string_view name) {
  std::string normal = (std::filesystem::path("/") / name).lexically_normal().relative_path();
  if (normal.ends_with('/')) normal.pop_back();
  return normal;
}

void ArchiveEntries::add(const std::string& name, Node node) {
  if (!nodes_.insert_or_assign(name, std::move(node)).second && !lies_hidden(name)) {
    replaced_.add(name);
  }
}

void ArchiveEntries::add_file(const File& file) { add(file.name, {file.offset, file.size}); }

void ArchiveEntries::add_hard_link(const std::string& name, std::string_view target) {
  std::string other = normal_name(target);
  const auto known = nodes_.find(other);
  if (known == nodes_.end()) return add(name, {.link = std::move(other)});
  // tar writes a file that it is given twice as a link to itself.
  if (other != name) add(name, known->second);
}

void ArchiveEntries::add_symbolic_link(const std::string& name, std::string_view target) {
  add(name, {.link = normal_name((std::filesystem::path(name).parent_path() / target).string())});
}

std::string ArchiveEntries::resolved(std::string name) const {
  constexpr int most_links = 16;
  std::size_t end = 0;
  for (int links = 0; links < most_links && end < name.size();) {
    end = std::min(name.find('/', end + 1), name.size());
    const auto node = nodes_.find(std::string_view(name).substr(0, end));
    if (node == nodes_.end()) continue;
    if (const std::optional<std::string>& link = node->second.link) {
      name = normal_name(*link + name.substr(end));
      end = 0;
      ++links;
    }
  }
  return name;
}

std::vector<ArchiveEntries::File> ArchiveEntries::visible(std::string_view archive) const {
  std::vector<File> files;
  std::set<std::string> shown;  // Hidden folders that a link has shown.
  for (const auto& [name, node] : nodes_) {
    if (lies_hidden(name)) continue;
    const std::string real = node.link ? resolved(name) : name;
    if (const auto file = nodes_.find(real); file != nodes_.end() && !file->second.link) {
      files.push_back({name, file->second.offset, file->second.size});
      continue;
    }
    // A link to a folder adds nothing, unless that folder would be missed.
    const std::string folder = real + '/';
    auto inner = nodes_.lower_bound(folder);
    const auto is_inside = [&] {
      return inner != nodes_.end() && inner->first.starts_with(folder);
    };
    if (!is_inside() && kind_of(name) < FileKind::unknown) {
      throw Error(fmt::format("{}: {} is a link to a file that the archive lacks", archive, name));
    }
    if (!lies_hidden(real) || !shown.insert(real).second) continue;
    for (; is_inside(); ++inner) {
      const auto file = nodes_.find(resolved(inner->first));
      const std::string seen = name + inner->first.substr(real.size());
      if (file == nodes_.end() || file->second.link || lies_hidden(seen)) continue;
      files.push_back({seen, file->second.offset, file->second.size});
    }
  }
  std::ranges::sort(files, {}, &File::name);
  return files;
}

}  // namespace klcf
