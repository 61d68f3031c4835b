#include "cli/inputs.hpp"

#include <algorithm>

#include "cli/output.hpp"
#include "core/base/strings/blanks.hpp"
#include "core/input/files/samples.hpp"
#include "core/input/formats/line_reader.hpp"
#include "parallel/input/reading.hpp"

namespace klcf::cli {
namespace {

namespace fs = std::filesystem;

/// Folders are searched for this only if an output is a file that could be a genome of theirs.
void protect(const Arguments& arguments, std::vector<fs::path> inputs) {
  std::vector<fs::path> outputs{arguments.distances.store};
  for (const std::string* output : arguments.outputs) outputs.emplace_back(*output);
  std::error_code ignored;
  const bool at_risk = std::ranges::any_of(outputs, [&](const fs::path& output) {
    return is_regular_file(output, ignored) &&
           (arguments.read.raw || holds_sequences(SequenceFile(output)));
  });
  for (std::size_t i = 0, named = inputs.size(); at_risk && i < named; ++i) {
    if (!is_directory(inputs[i], ignored)) continue;
    for (const SequenceFile& file : find_genome_files(
             {{inputs[i]}}, {{arguments.read.alphabet, arguments.read.raw}, arguments.recursive})) {
      inputs.push_back(file.path());
    }
  }
  check_overwrites(outputs, inputs);
  // Under --raw any file may be a genome. A result starts as a table, a matrix, a tree or a picture
  // does.
  for (const std::string* output : arguments.outputs) {
    if (!arguments.read.raw || !is_regular_file(fs::path(*output), ignored) ||
        !may_head_glob(arguments, *output)) {
      continue;
    }
    LineReader lines{Input(*output)};
    const std::string_view line = lines.next_line() ? trimmed(lines.piece()) : "";
    if (line.find('\t') == std::string_view::npos && !line.starts_with('(') &&
        !line.starts_with('<') && line.find_first_not_of("0123456789") != std::string_view::npos) {
      refuse_to_replace(*output, "looks like the first of the inputs");
    }
  }
}

}  // namespace

CollectionFiles files_of(const Arguments& arguments, const std::vector<std::string>& others,
                         bool one_word) {
  arguments.check_standard_input(others);
  CollectionFiles files{.read = arguments.read,
                        .per_record = arguments.per_record,
                        .skip_empty = arguments.skip_empty,
                        .memory = arguments.distances.memory,
                        .recursive = arguments.recursive,
                        .query_per_record = arguments.query_per_record,
                        .spelling = arguments.spelling(one_word)};
  for (const std::string& path : arguments.inputs) files.inputs.push_back({path});
  for (const std::string& list : arguments.lists) {
    std::ranges::copy(read_list(list, files.read), back_inserter(files.inputs));
  }
  for (const std::string& path : arguments.queries) files.queries.push_back({path});

  std::vector<fs::path> paths(arguments.lists.begin(), arguments.lists.end());
  for (const std::string& other : others) {
    if (!other.empty()) check_readable(paths.emplace_back(other));
  }
  for (const std::vector<InputFile>* group : {&files.inputs, &files.queries}) {
    std::ranges::transform(*group, back_inserter(paths), &InputFile::path);
  }
  protect(arguments, std::move(paths));
  return files;
}

std::vector<fs::path> paths_of(const Arguments& arguments) {
  arguments.check_standard_input();
  std::vector<fs::path> paths(arguments.inputs.begin(), arguments.inputs.end());
  protect(arguments, paths);
  return paths;
}

std::vector<Genome> genomes_of(const Arguments& arguments) {
  if (!arguments.text) {
    const std::vector<fs::path> paths = paths_of(arguments);
    std::ranges::for_each(paths, check_readable);
    return read_each(paths, arguments.read, arguments.options.threads);
  }
  require(!arguments.read.raw, "--text takes no files, so it excludes --raw");
  std::vector<Genome> genomes;
  for (const std::string& text : arguments.inputs) {
    genomes.emplace_back(
        genomes.size() < 26 ? std::string(1, static_cast<char>('a' + genomes.size()))
                            : std::to_string(genomes.size() + 1),
        text, arguments.given.contains("--alphabet") ? arguments.read.alphabet : Alphabet::bytes);
  }
  return genomes;
}

}  // namespace klcf::cli
