// The parts of klcf._core. python/klcf/_core.pyi lists what they bind.
#pragma once

#include <tuple>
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

  [[nodiscard]] CollectionFiles files_for(const Options& options) const {
    CollectionFiles given = files;
    given.read.warning = options.observer.warning;
    return given;
  }

  /// `wanted` is nothing, or the options of the call that will get the collection.
  [[nodiscard]] Collection collect(const Options& options, const auto&... wanted) const {
    if (!are_files()) return Collection(genomes, queries);
    return Collection(files_for(options), options, wanted...);
  }

  /// For genomes that are compared with others.
  [[nodiscard]] Collection collect_partners(const Options& options,
                                            bool may_share_names = false) const {
    Inputs copy = *this;
    copy.files.may_share_names = may_share_names;
    copy.files.has_partner = true;
    return copy.collect(options);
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

/// Runs a job that gives a DistanceMatrix and fills any replicates. Returns the names, all the
/// values row by row, and the replicates of the pairs in SciPy's order.
template <class Work>
nb::tuple run_square(const Request& request, std::size_t bootstrap, Work work) {
  auto [names, values, drawn] =
      run(request, [bootstrap, work = std::move(work)](const Options& options) {
        Replicates replicates(bootstrap);
        const DistanceMatrix matrix = work(options, bootstrap > 0 ? &replicates : nullptr);
        std::vector<double> square(matrix.size() * matrix.size());
        std::vector<float> condensed;
        for (std::size_t i = 0; i < matrix.size(); ++i) {
          for (std::size_t j = 0; j < matrix.size(); ++j) {
            square[i * matrix.size() + j] = matrix.at(i, j);
            if (i < j && bootstrap > 0) {
              std::ranges::copy(replicates.of(i, j), back_inserter(condensed));
            }
          }
        }
        return std::tuple(matrix.names(), std::move(square), std::move(condensed));
      });
  return nb::make_tuple(list_of(names), array_of<double>(std::move(values)),
                        array_of<float>(std::move(drawn)));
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
