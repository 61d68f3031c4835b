// The functions on many genomes.
#include <map>

#include <nanobind/stl/map.h>

#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

using Path = std::filesystem::path;

nb::dict list_distances(const Inputs& inputs, const Request& request, const DistanceOptions& wanted,
                        std::optional<double> max_distance) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const Collection collection = inputs.collect(options, wanted.memory);
    const auto rows = arrays.rows(distance_columns(collection.names(), wanted.measure));
    const auto keep = [&](std::size_t first, std::size_t second, const Distance& distance) {
      if (as_distance(distance.value, wanted.measure.metric) > max_distance.value_or(HUGE_VAL))
        return;
      rows({first, second, distance});
    };
    for_each_distance(collection, keep, options, wanted);
  });
}

nb::dict list_identities(const Inputs& inputs, const Request& request, const AniOptions& wanted) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const Collection collection = inputs.collect(options, wanted.memory, wanted);
    for_each_identity(collection, by_pair(arrays.rows(identity_columns(collection.names()))),
                      options, wanted);
  });
}

using Scores = std::map<std::string, double>;

std::vector<std::optional<double>> priorities_from(const Scores& scores,
                                                   const std::vector<std::string>& names,
                                                   const Observer& observer) {
  std::vector<std::optional<double>> priorities(names.size());
  Scores unused = scores;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (const auto score = unused.extract(names[i])) priorities[i] = score.mapped();
  }
  if (!unused.empty()) {
    observer.warning("no genome has the name of " + std::to_string(unused.size()) +
                     " of the priorities, such as " + unused.begin()->first);
  }
  return priorities;
}

nb::dict list_clusters(const Inputs& inputs, const Request& request, const ClusterOptions& asked,
                       const Scores& scores, const std::optional<Path>& table) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const Collection collection = inputs.collect(options, asked.memory, asked);
    ClusterOptions wanted = asked;
    wanted.priorities =
        table ? read_priorities(*table, collection.names(), {.warning = options.observer.warning})
              : priorities_from(scores, collection.names(), options.observer);
    const auto rows = arrays.rows(cluster_columns(collection.names()));
    const std::vector<Membership> groups = cluster(collection, options, wanted);
    for (std::size_t i = 0; i < groups.size(); ++i)
      rows({i, groups[i].representative, groups[i].identity});
  });
}

/// The names, and all the values row by row.
template <class Wanted>
nb::tuple square_matrix(const Inputs& inputs, const Request& request, const Wanted& asked) {
  auto [names, values] = run(request, [=](const Options& options) {
    const Collection collection = [&] {
      if constexpr (std::is_same_v<Wanted, DistanceOptions>) {
        return inputs.collect(options, asked.memory);
      } else {
        return inputs.collect(options, asked.memory, asked);
      }
    }();
    const std::size_t size = collection.names().size();
    Wanted wanted = asked;
    wanted.memory = memory_beside_matrices(size, 2, asked.memory);  // A square is two triangles.
    std::vector<double> square(size * size);
    const auto set = [&](std::size_t i, std::size_t j, double value) {
      square[i * size + j] = square[j * size + i] = value;
    };
    if constexpr (std::is_same_v<Wanted, DistanceOptions>) {
      for (std::size_t i = 0; i < size; ++i) {
        set(i, i, wanted.measure.metric == Metric::ani ? 100 : 0);
      }
      for_each_distance(
          collection, [&](auto i, auto j, const Distance& d) { set(i, j, d.value); }, options,
          wanted);
    } else {
      for_each_identity(
          collection, [&](auto i, auto j, const Identity& found) { set(i, j, found.jc); }, options,
          wanted);
    }
    return std::pair(collection.names(), std::move(square));
  });
  return nb::make_tuple(list_of(names), array_of<double>(std::move(values)));
}

std::string tree_of(std::vector<std::string> names,
                    const nb::ndarray<const double, nb::ndim<2>, nb::device::cpu>& values,
                    Metric metric, const Request& request) {
  memory_beside_matrices(names.size(), 2, 0);
  const auto matrix = std::make_shared<DistanceMatrix>(std::move(names), metric);
  if (values.shape(0) != matrix->size() || values.shape(1) != matrix->size()) {
    throw UsageError("a matrix needs a row and a column for each name");
  }
  for (std::size_t i = 0; i < matrix->size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) matrix->set(i, j, values(i, j));
  }
  return run(request,
             [matrix](const Options& options) { return newick_tree(*matrix, options.threads); });
}

}  // namespace

void bind_collections(nb::module_& module) {
  using Real = std::optional<double>;
  nb::class_<Thresholds>(module, "Thresholds")
      .def(nb::init<Real, Real, Real, std::optional<std::size_t>>());
  nb::class_<Measure>(module, "Measure").def(nb::init<Metric, std::size_t>());
  nb::class_<DistanceOptions>(module, "DistanceOptions")
      .def(nb::init<Measure, std::size_t, Path>());
  nb::class_<AniOptions>(module, "AniOptions")
      .def("__init__", [](AniOptions* self, const Thresholds& thresholds, bool all, Scoring scoring,
                          std::size_t memory, Path store) {
        new (self) AniOptions{thresholds, all, memory, std::move(store), {}, scoring};
      });
  nb::class_<ClusterOptions>(module, "ClusterOptions")
      .def("__init__", [](ClusterOptions* self, const Thresholds& thresholds, Linkage linkage,
                          Scoring scoring, std::size_t memory, Path store) {
        new (self) ClusterOptions{thresholds, linkage, {}, memory, std::move(store), scoring};
      });
  module.def("distances", list_distances);
  module.def("ani", list_identities);
  module.def("cluster", list_clusters);
  module.def("distance_matrix", square_matrix<DistanceOptions>);
  module.def("aligned_matrix", square_matrix<AniOptions>);
  module.def("tree", tree_of);
}

}  // namespace klcf::python
