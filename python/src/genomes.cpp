// Genomes and their readers.
#include <algorithm>

#include "core/base/sequence/text.hpp"
#include "core/base/strings/option_names.hpp"
#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

Genome genome_from(std::string name, const std::vector<std::pair<std::string, nb::bytes>>& records,
                   std::optional<Alphabet> alphabet) {
  std::vector<Sequence> sequences;
  sequences.reserve(records.size());
  std::size_t size = 0;
  for (const auto& [record, letters] : records) {
    sequences.push_back({record, {letters.c_str(), letters.size()}});
    size += letters.size();
  }
  constexpr std::size_t worth_unlocking = 1 << 14;
  std::optional<Unlocked> unlocked;
  if (size > worth_unlocking) unlocked.emplace();
  return {std::move(name), sequences, alphabet};
}

template <class Result>
auto reader(Result (*read)(const std::filesystem::path&, const ReadOptions&)) {
  return [read](const std::filesystem::path& path, std::optional<Alphabet> alphabet, bool raw) {
    return run({}, [=](const Options& options) {
      return read(path, {alphabet, raw, options.observer.warning});
    });
  };
}

template <class Result>
auto table_reader(Result (*read)(const std::filesystem::path&, const ReadOptions&)) {
  return [read](const std::filesystem::path& path, std::optional<Alphabet> alphabet,
                const Columns& columns) {
    return run({}, [=](const Options& options) {
      return read(path, {alphabet, false, options.observer.warning, named_columns(columns)});
    });
  };
}

}  // namespace

NamedColumns named_columns(const Columns& columns) {
  NamedColumns named;
  for (const auto& [role, column] : columns) {
    const auto* const known = std::ranges::find(names_of<ColumnRole>, role);
    if (known == names_of<ColumnRole>.end()) {
      throw UsageError("'" + role + "' is no role of a column");
    }
    named[static_cast<ColumnRole>(known - names_of<ColumnRole>.begin())] = column;
  }
  return named;
}

void bind_genomes(nb::module_& module) {
  nb::class_<Genome>(module, "Genome")
      .def_prop_ro("name", [](const Genome& genome) { return str_of(genome.name()); })
      .def_prop_ro("alphabet", &Genome::alphabet)
      .def_prop_ro("size", &Genome::size)
      .def("records",
           [](const Genome& genome) {
             nb::list records;
             for (const Record& record : genome.records()) {
               records.append(nb::make_tuple(str_of(record.name), record.offset, record.length));
             }
             return records;
           })
      .def("letters",
           [](const Genome& genome, Position start, Position count) {
             const std::string letters = genome.letters(start, count);
             return nb::bytes(letters.data(), letters.size());
           })
      .def("spelling",
           [](const Genome& genome) {
             const std::string letters = genome.text().spelling({0, genome.size()});
             return nb::bytes(letters.data(), letters.size());
           })
      .def("renamed", &Genome::renamed);
  nb::class_<InputFile>(module, "InputFile")
      .def(nb::init<std::filesystem::path, std::string>())
      .def_ro("path", &InputFile::path)
      .def_ro("name", &InputFile::name);
  nb::class_<Pattern>(module, "Pattern")
      .def(nb::init<std::string, std::string>())
      .def_ro("name", &Pattern::name)
      .def_ro("letters", &Pattern::letters);

  module.def("genome_from", genome_from);
  module.def("read_genome", reader(read_genome));
  module.def("read_genomes", reader(read_genomes));
  module.def("read_records", reader(read_records));
  module.def("read_list", reader(read_list));
  module.def("read_patterns", table_reader(read_patterns));

  module.def("read_assays", table_reader(read_assays));
  module.def("read_mask", reader(read_mask));
  module.def("files", [](std::vector<InputFile> inputs, std::vector<InputFile> queries,
                         std::optional<Alphabet> alphabet, bool per_record, bool skip_empty,
                         bool recursive, bool query_per_record, std::size_t memory) {
    return Inputs{{std::move(inputs),
                   std::move(queries),
                   {alphabet},
                   per_record,
                   skip_empty,
                   memory,
                   recursive,
                   false,
                   query_per_record},
                  {},
                  {}};
  });
  module.def("in_memory", [](std::vector<Genome> genomes, std::vector<Genome> queries) {
    return Inputs{{}, std::move(genomes), std::move(queries)};
  });
  [[maybe_unused]] const nb::class_<Inputs> opaque(module, "Inputs");
}

}  // namespace klcf::python
