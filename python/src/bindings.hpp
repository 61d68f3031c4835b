// The parts of klcf._core. python/klcf/_core.pyi lists what they bind.
#pragma once

#include <optional>
#include <vector>

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "python/src/columns.hpp"
#include "python/src/job.hpp"

namespace klcf::python {

/// The genomes of a call: files, or if there are none, those in memory.
struct Inputs {
  CollectionFiles files;
  std::vector<Genome> genomes;
  std::vector<Genome> queries;

  [[nodiscard]] bool are_files() const { return !files.inputs.empty(); }

  [[nodiscard]] CollectionFiles files_for(const Options& options, std::size_t memory = 0) const {
    CollectionFiles given = files;
    given.memory = memory;
    given.read.warning = options.observer.warning;
    return given;
  }

  /// `wanted` is nothing, or the options of the call that will get the collection.
  [[nodiscard]] Collection collect(const Options& options, std::size_t memory,
                                   const auto&... wanted) const {
    if (!are_files()) return Collection(genomes, queries);
    return Collection(files_for(options, memory), options, wanted...);
  }

  /// For genomes that are compared with others.
  [[nodiscard]] Collection collect_partners(const Options& options,
                                            bool may_share_names = false) const {
    Inputs copy = *this;
    copy.files.may_share_names = may_share_names;
    copy.files.has_partner = true;
    return copy.collect(options, 0);
  }
};

/// Runs fill(options, arrays) as a job, and returns the columns.
template <class Fill>
nb::dict run_table(const Request& request, Fill fill, Duration duration = Duration::unknown) {
  const auto work = [fill = std::move(fill)](const Options& options) {
    Arrays arrays;
    fill(options, arrays);
    return arrays;
  };
  return run(request, work, duration).dict();
}

/// A square is as large as two matrices.
inline constexpr std::size_t square_and_matrix = 3;

/// Runs a job that gives a DistanceMatrix, and returns the names and all the values row by row.
template <class Work>
nb::tuple run_square(const Request& request, Work work) {
  auto [names, values] = run(request, [work = std::move(work)](const Options& options) {
    const DistanceMatrix matrix = work(options);
    std::vector<double> square(matrix.size() * matrix.size());
    for (std::size_t i = 0; i < square.size(); ++i) {
      square[i] = matrix.at(i / matrix.size(), i % matrix.size());
    }
    return std::pair(matrix.names(), std::move(square));
  });
  return nb::make_tuple(list_of(names), array_of<double>(std::move(values)));
}

/// Roles, as the command line spells them, and their columns.
using Columns = std::vector<std::pair<std::string, std::string>>;
NamedColumns named_columns(const Columns& columns);

void bind_genomes(nb::module_& module);
void bind_pairs(nb::module_& module);
void bind_collections(nb::module_& module);
void bind_patterns(nb::module_& module);
void bind_snps(nb::module_& module);

}  // namespace klcf::python
