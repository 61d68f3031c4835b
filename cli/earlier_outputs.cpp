#include "cli/earlier_outputs.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "core/base/strings/names.hpp"
#include "core/input/files/file_content.hpp"
#include "core/input/formats/genome_reader.hpp"
#include "parallel/input/catalog.hpp"

namespace klcf::cli {
namespace {

struct SeenRecord {
  std::string name;
  std::size_t size = 0;
};

/// Its first records, or none if it is no file of sequences.
std::vector<SeenRecord> records_in(const std::string& path) {
  constexpr std::size_t most = 100'000;
  std::vector<SeenRecord> records;
  if (content_of_file(path) != FileContent::sequences) return records;
  struct Enough : std::exception {};
  try {
    read_excerpts(Input(path), {"", {Alphabet::bytes}}, [&](const Excerpt& excerpt) {
      if (excerpt.opens != nullptr && records.size() == most) throw Enough();
      if (excerpt.opens != nullptr) records.push_back({excerpt.opens->name});
      records.back().size += excerpt.letters.size();
    });
  } catch (const Enough&) {
    return records;
  } catch (const Error&) {
    return {};
  }
  return records;
}

/// Whether a name ends in start-end, which is as long as the record.
bool states_size(std::string_view name, std::size_t size) {
  const std::string span(name.substr(name.rfind(':') + 1));
  const std::size_t start = std::strtoull(span.c_str(), nullptr, 10);
  return span == fmt::format("{}-{}", start, start + size);
}

Earlier own_if(bool is_own) { return is_own ? Earlier::own : Earlier::unknown; }

}  // namespace

void refuse_to_replace(const std::filesystem::path& path, std::string_view what) {
  throw UsageError(
      fmt::format("{} {}, and would be overwritten; name another output, or remove it first",
                  path.string(), what));
}

void check_replaceable(const std::filesystem::path& path) {
  constexpr std::array what{"", "holds sequences", "is an archive", "is a store", "is a pack"};
  const FileContent content = content_of_file(path);
  if (content != FileContent::other) {
    refuse_to_replace(path, what.at(static_cast<std::size_t>(content)));
  }
}

bool may_head_glob(const Arguments& arguments, const std::string& output) {
  const std::vector<std::string>& words = arguments.words;
  return std::ranges::adjacent_find(
             words, [&](const std::string& word, const std::filesystem::path& next) {
               const std::filesystem::path own = word;
               std::error_code ignored;
               return word == output && next.extension() == own.extension() &&
                      is_regular_file(next, ignored);
             }) != words.end();
}

Earlier earlier_products(const Arguments& arguments, const std::string& path) {
  const std::vector<SeenRecord> records = records_in(path);
  const auto is_product = [](const SeenRecord& record) {
    const std::string_view name = record.name;
    return (name.ends_with("(+)") || name.ends_with("(-)")) && std::ranges::count(name, '|') >= 2 &&
           states_size(name.substr(0, name.size() - 3), record.size);
  };
  // The glob may be of earlier products.
  const auto has_products = [&](const std::string& input) {
    const std::vector<SeenRecord> others = records_in(input);
    return !others.empty() && is_product(others[0]);
  };
  return own_if(!records.empty() && std::ranges::all_of(records, is_product) &&
                !(may_head_glob(arguments, path) && !arguments.inputs.empty() &&
                  has_products(arguments.inputs[0])));
}

Earlier earlier_markers(const Arguments& arguments, const std::string& path,
                        const std::string& first_target) {
  const auto are_markers = [](const std::string& file) {
    const std::vector<SeenRecord> records = records_in(file);
    return !records.empty() && std::ranges::all_of(records, [](const SeenRecord& record) {
      return states_size(record.name, record.size);
    });
  };
  return own_if(are_markers(path) &&
                !(may_head_glob(arguments, path) && are_markers(first_target)));
}

Earlier earlier_alignment(const Arguments& arguments, const std::string& path,
                          const std::vector<std::string>& genomes) {
  const std::vector<SeenRecord> records = records_in(path);
  if (records.empty() ||
      std::ranges::count(records, records[0].size, &SeenRecord::size) != std::ssize(records)) {
    return Earlier::unknown;
  }
  std::set<std::string> names;
  for (const std::string& genome : genomes) names.insert(phylip_name(genome));
  const bool has_genome = std::ranges::any_of(
      records, [&](const SeenRecord& record) { return names.contains(record.name); });
  if (!may_head_glob(arguments, path)) return own_if(has_genome || records.size() > 1);
  // Under -i, the first of two files may have a record of the same name as the second.
  return own_if(has_genome && (records.size() > 1 || !arguments.per_record));
}

Earlier earlier_representatives(const std::string& path, const Collection& genomes) {
  const Catalog& catalog = genomes.catalog();
  const std::vector<SeenRecord> records = records_in(path);
  if (records.empty()) return Earlier::unknown;
  std::set<std::string, std::less<>> prefixes;
  std::set<std::pair<std::string, std::size_t>> whole;
  for (Member i = 0; i < catalog.roster().size(); ++i) {
    const std::string& name = genomes.names()[i];
    prefixes.insert(phylip_name(name));
    if (!catalog.has_file(i)) {
      whole.emplace(name.substr(0, name.find(' ')), catalog.roster().entries[i].size);
    }
  }
  std::size_t known = 0;
  for (const auto& [name, size] : records) {
    bool is_known = whole.contains({name, size});
    for (std::size_t bar = name.find('|'); bar != std::string::npos;
         bar = name.find('|', bar + 1)) {
      is_known = is_known || prefixes.contains(std::string_view(name).substr(0, bar));
    }
    known += is_known ? 1 : 0;
  }
  return own_if(2 * known >= records.size());
}

}  // namespace klcf::cli
