// The functions on many genomes.
#include <map>
#include <set>
#include <variant>

#include <nanobind/stl/map.h>
#include <nanobind/stl/variant.h>

#include "core/base/system/byte_source.hpp"
#include "core/base/system/descriptor.hpp"
#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

using Path = std::filesystem::path;

nb::dict list_distances(const Inputs& inputs, const Request& request, const DistanceOptions& wanted,
                        std::optional<double> max_distance) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const Collection collection = inputs.collect(options);
    const auto rows = arrays.rows(distance_columns(collection.names(), wanted.measure));
    const auto keep = [&](std::size_t first, std::size_t second, const Distance& distance) {
      if (as_distance(distance.value, wanted.measure.metric) > max_distance.value_or(HUGE_VAL)) {
        return;
      }
      rows({first, second, distance});
    };
    for_each_distance(collection, keep, options, wanted);
  });
}

nb::dict list_identities(const Inputs& inputs, const Request& request, const AniOptions& wanted) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const Collection collection = inputs.collect(options, wanted);
    for_each_identity(collection, by_pair(arrays.rows(identity_columns(collection.names()))),
                      options, wanted);
  });
}

/// A table's path, or its values by name.
template <class Value>
using ByName = std::variant<std::map<std::string, Value>, Path>;

template <class Value>
std::vector<std::optional<Value>> by_genome(std::map<std::string, Value> values, const Names& names,
                                            std::string_view what, const Observer& observer) {
  std::vector<std::optional<Value>> found(values.empty() ? 0 : names.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    if (const auto value = values.extract(names[i])) found[i] = value.mapped();
  }
  if (!values.empty()) {
    observer.warning("no genome has the name of " + std::to_string(values.size()) + " of the " +
                     std::string(what) + ", such as " + values.begin()->first);
  }
  return found;
}

nb::dict list_clusters(const Inputs& inputs, const Request& request, const ClusterOptions& asked,
                       const ByName<double>& priority, const ByName<Quality>& quality,
                       const std::variant<Names, Path>& keep, const Columns& columns) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const Collection collection = inputs.collect(options, asked);
    const Names& names = collection.names();
    const ReadOptions read{.warning = options.observer.warning,
                           .columns = named_columns(columns),
                           .memory = asked.memory};
    ClusterOptions wanted = asked;
    wanted.priorities =
        priority.index() == 0
            ? by_genome(std::get<0>(priority), names, "priorities", options.observer)
            : read_priorities(std::get<Path>(priority), names, read);
    wanted.qualities = quality.index() == 0
                           ? by_genome(std::get<0>(quality), names, "qualities", options.observer)
                           : read_qualities(std::get<Path>(quality), names, read);
    if (const Names* kept = std::get_if<Names>(&keep)) {
      const std::set<std::string_view> listed(kept->begin(), kept->end());
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (listed.contains(names[i])) wanted.keep.push_back(i);
      }
    } else {
      EarlierClusters earlier = read_clusters(std::get<Path>(keep), names, read);
      wanted.keep = std::move(earlier.keep);
      wanted.earlier_representatives = std::move(earlier.representatives);
    }
    const auto rows = arrays.rows(cluster_columns(collection.names()));
    const std::vector<Membership> groups = cluster(collection, options, wanted);
    for (std::size_t i = 0; i < groups.size(); ++i) {
      rows({i, groups[i].representative, groups[i].identity});
    }
  });
}

nb::tuple square_of_distances(const Inputs& inputs, const Request& request,
                              const DistanceOptions& asked, std::size_t bootstrap) {
  return run_square(request, bootstrap, [=](const Options& options, Replicates* replicates) {
    const Collection collection = inputs.collect(options);
    DistanceOptions wanted = asked;
    wanted.replicates = replicates;
    wanted.memory =
        memory_beside_matrices(collection.names().size(), square_and_matrix, asked.memory);
    return distance_matrix(collection, options, wanted);
  });
}

nb::tuple square_of_alignments(const Inputs& inputs, const Request& request,
                               const AniOptions& asked, AniDistance kind, std::size_t bootstrap) {
  return run_square(request, bootstrap, [=](const Options& options, Replicates* replicates) {
    AniOptions wanted = asked;
    wanted.replicates.at(static_cast<std::size_t>(kind)) = replicates;
    const Collection collection = inputs.collect(options, wanted);
    memory_beside_matrices(collection.names().size(), square_and_matrix, wanted.memory);
    return aligned_matrix(collection, options, wanted, kind);
  });
}

/// Into a file that Python has opened.
void pack_into(const Inputs& inputs, const Request& request, int descriptor) {
  const auto file = std::make_shared<Descriptor>(dup(descriptor));
  run_job(request, Duration::unknown, [=](const Options& options) {
    std::string buffer;
    const auto flush = [&] {
      if (!file->write_all(std::exchange(buffer, {}))) throw_system_error("cannot write the pack");
    };
    const TextSink out = [&](std::string_view bytes) {
      if ((buffer += bytes).size() >= 1 << 16) flush();
    };
    inputs.are_files() ? write_pack(inputs.files_for(options), out, options)
                       : write_pack(inputs.genomes, out, options);
    flush();
  });
}

template <class Value>
using Grid = nb::ndarray<const Value, nb::ndim<2>, nb::device::cpu>;

/// As Newick, or with a title as SVG.
std::string tree_of(std::vector<std::string> names, const Grid<double>& values, Metric metric,
                    const Grid<float>& drawn, const Names& outgroup, bool midpoint,
                    const std::optional<std::string>& title, const Request& request) {
  memory_beside_matrices(names.size(), 2, 0);
  const auto matrix = std::make_shared<DistanceMatrix>(std::move(names), metric);
  if (values.shape(0) != matrix->size() || values.shape(1) != matrix->size()) {
    throw UsageError("a matrix needs a row and a column for each name");
  }
  for (std::size_t i = 0; i < matrix->size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) matrix->set(i, j, values(i, j));
  }
  const auto replicates = std::make_shared<Replicates>(drawn.shape(1));
  if (replicates->count() > 0) {
    if (2 * drawn.shape(0) != matrix->size() * (matrix->size() - 1)) {
      throw UsageError("the replicates need a row for each pair");
    }
    replicates->reset(matrix->size());
    for (std::size_t i = 0, pair = 0; i < matrix->size(); ++i) {
      for (std::size_t j = i + 1; j < matrix->size(); ++j, ++pair) {
        for (std::size_t r = 0; r < replicates->count(); ++r) {
          replicates->of(i, j)[r] = drawn(pair, r);
        }
      }
    }
  }
  return run(request, [=](const Options& options) {
    const Phylogeny tree(*matrix, options, {replicates.get(), outgroup, midpoint});
    return title ? tree.svg(*title) : tree.newick();
  });
}

}  // namespace

void bind_collections(nb::module_& module) {
  using Real = std::optional<double>;
  nb::class_<Thresholds>(module, "Thresholds")
      .def(nb::init<Real, Real, Real, std::optional<std::size_t>, Real>());
  nb::class_<Quality>(module, "Quality").def(nb::init<double, double>());
  nb::class_<Measure>(module, "Measure").def(nb::init<Metric, std::size_t>());
  nb::class_<DistanceOptions>(module, "DistanceOptions")
      .def(nb::init<Measure, std::size_t, Path>());
  nb::class_<AniOptions>(module, "AniOptions")
      .def("__init__", [](AniOptions* self, const Thresholds& thresholds, bool all, Scoring scoring,
                          std::size_t memory, Path store, std::size_t top) {
        new (self) AniOptions{thresholds, all, memory, std::move(store), {}, scoring, top};
      });
  nb::class_<ClusterOptions>(module, "ClusterOptions")
      .def("__init__",
           [](ClusterOptions* self, const Thresholds& thresholds, Linkage linkage, Scoring scoring,
              std::size_t memory, Path store, Real min_completeness, Real max_contamination) {
             new (self) ClusterOptions{thresholds, linkage,          {},
                                       memory,     std::move(store), scoring,
                                       {},         min_completeness, max_contamination};
           });
  module.def("distances", list_distances);
  module.def("ani", list_identities);
  module.def("cluster", list_clusters);
  module.def("distance_matrix", square_of_distances);
  module.def("aligned_matrix", square_of_alignments);
  module.def("pack", pack_into);
  module.def("tree", tree_of);
}

}  // namespace klcf::python
