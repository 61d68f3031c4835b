#include "core/input/files/distinct_names.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/strings/text_encoding.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

namespace fs = std::filesystem;

std::size_t key_of(std::string_view name) { return std::hash<std::string>()(phylip_name(name)); }

bool is_sole(const std::unordered_map<std::size_t, std::size_t>& counts, std::string_view name) {
  const auto count = counts.find(key_of(name));
  return count == counts.end() || count->second == 1;
}

/// Each file's folders, less those that all of them start or end with.
std::vector<std::string> differing_folders(std::span<SequenceFile* const> files) {
  std::vector<std::vector<fs::path>> folders;
  for (const SequenceFile* file : files) {
    const fs::path parent = fs::absolute(file->path()).lexically_normal().parent_path();
    folders.emplace_back(parent.begin(), parent.end());
  }
  const auto all_share = [&](const auto& end) {
    return std::ranges::all_of(
        folders, [&](auto& each) { return !each.empty() && end(each) == end(folders[0]); });
  };
  while (all_share([](auto& each) { return each.front(); })) {
    for (auto& each : folders) each.erase(each.begin());
  }
  while (all_share([](auto& each) { return each.back(); })) {
    for (auto& each : folders) each.pop_back();
  }
  std::vector<std::string> names(files.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    fs::path joined;
    for (const fs::path& part : folders[i]) joined /= part;
    names[i] = as_utf8(joined.string());
  }
  return names;
}

}  // namespace

void tell_apart(std::span<SequenceFile* const> files) {
  std::map<std::string, std::vector<SequenceFile*>> by_name;
  for (SequenceFile* file : files) by_name[phylip_name(file->name)].push_back(file);
  std::vector<std::pair<SequenceFile*, std::string>> renamed;
  std::map<std::string, std::size_t> uses;
  for (const auto& [name, alike] : by_name) {
    const std::vector<std::string> folders =
        alike.size() > 1 ? differing_folders(alike) : std::vector<std::string>(1);
    // A folder may stand for its sample, but a pack stands for none of its genomes.
    const bool has_pack = std::ranges::any_of(
        alike, [](const SequenceFile* file) { return file->packed() != nullptr; });
    for (std::size_t i = 0; i < alike.size(); ++i) {
      if (has_pack && !folders[i].empty()) {
        alike[i]->name = fmt::format("{}/{}", folders[i], alike[i]->name);
        continue;
      }
      ++uses[folders[i].empty() ? name : phylip_name(folders[i])];
      if (!folders[i].empty()) renamed.emplace_back(alike[i], folders[i]);
    }
  }
  for (const auto& [file, folder] : renamed) {
    file->name = uses[phylip_name(folder)] == 1 ? folder : fmt::format("{}/{}", folder, file->name);
  }
}

void RecordNames::add(const Heading& heading) {
  ++names_[key_of(heading.name)];
  ++versioned_[key_of(heading.versioned)];
}

bool RecordNames::clashes(const Heading& heading) const { return !is_sole(names_, heading.name); }

const std::string& RecordNames::of(const Heading& heading) const {
  if (!clashes(heading)) return heading.name;
  return is_sole(versioned_, heading.versioned) ? heading.versioned : heading.whole;
}

void CutNames::add(const Heading& heading, std::string_view name) {
  if (name.empty() || !heading.whole.starts_with(name) ||
      name.find_first_of("0123456789_|:/") != std::string_view::npos) {
    return;
  }
  // Assemblers and annotators follow a name with fields such as len=5 or [organism=x].
  const std::string_view next = first_word(std::string_view(heading.whole).substr(name.size()));
  if (next.empty() || next.find_first_of("=[") != std::string_view::npos) return;
  cut_.add(fmt::format("'{}' to {}", heading.whole.substr(0, 60), name));
}

void CutNames::report(const Warn& warn) const {
  if (cut_.count() == 0 || !warn) return;
  warn(
      fmt::format("a record is named by its header's first word, which cuts {}; join the words "
                  "with _ to keep them",
                  cut_.text()));
}

void NameCheck::add(std::string_view name, const std::string& source) {
  const auto [earlier, fresh] = sources_.emplace(phylip_name(name), source);
  if (fresh) return;
  throw Error(
      fmt::format("{} and {} are both named {}; {}", earlier->second, source, earlier->first,
                  per_record_ ? "rename a record, so that the headers differ"
                              : "rename a file, or give names in a list (-l) of path, tab, name"));
}

}  // namespace klcf
