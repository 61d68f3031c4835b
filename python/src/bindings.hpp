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
};

void bind_genomes(nb::module_& module);
void bind_pairs(nb::module_& module);
void bind_collections(nb::module_& module);
void bind_patterns(nb::module_& module);

}  // namespace klcf::python
