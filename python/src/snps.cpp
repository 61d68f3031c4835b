// The calls of an outbreak, and what is made from them.
#include <algorithm>

#include "core/base/strings/option_names.hpp"
#include "core/output/text/cluster_table.hpp"
#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

/// A file's text, from write(calls, sink, options).
template <class Write>
auto text_from(Write write) {
  return [write](const SnpCalls& calls, const Request& request) {
    return str_of(run(request, [=](const Options& options) {
      std::string text;
      write(
          calls, [&](std::string_view more) { text += more; }, options);
      return text;
    }));
  };
}

nb::dict list_genomes(const SnpCalls& calls) {
  Arrays arrays;
  const auto rows = arrays.rows(
      Schema<std::size_t>()
          .add("name", [&](std::size_t i) { return std::string_view(calls.names()[i]); })
          .add("calls", [&](std::size_t i) { return calls.calls(i); })
          .add("poor", [&](std::size_t i) { return calls.is_poor(i); })
          .add("status", [&](std::size_t i) { return name_of(calls.status(i)); }));
  for (std::size_t i = 0; i < calls.names().size(); ++i) rows(i);
  return std::move(arrays).dict();
}

nb::dict list_snps(const SnpCalls& calls, const Request& request,
                   std::optional<std::size_t> max_snps) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    calls.for_each_pair(by_pair(arrays.rows(snp_columns(calls.names()))), max_snps, options);
  });
}

using MaybePath = std::optional<std::filesystem::path>;

std::unique_ptr<SnpClusters> earlier_in(const MaybePath& keep, const Options& options) {
  return keep ? std::make_unique<SnpClusters>(
                    read_snp_clusters(*keep, {.warning = options.observer.warning}))
              : nullptr;
}

nb::dict list_outbreaks(const SnpCalls& calls, const Request& request,
                        const std::vector<std::size_t>& thresholds, const MaybePath& keep) {
  const SnpClusters clusters = run(request, [=](const Options& options) {
    return calls.clusters_at(thresholds, earlier_in(keep, options).get(), options);
  });
  const ClusterTable table(clusters);
  Arrays arrays;
  const auto rows = arrays.rows(table.columns());
  for (std::size_t g = 0; g < clusters.names.size(); ++g) rows(g);
  return std::move(arrays).dict();
}

nb::dict list_links(const SnpCalls& calls, const Request& request) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    std::ranges::for_each(calls.spanning_tree(options), arrays.rows(link_columns(calls.names())));
  });
}

nb::object report_of(const SnpCalls& calls, const Request& request,
                     const std::vector<std::size_t>& thresholds, const MaybePath& keep,
                     const MaybePath& table, const Columns& columns) {
  return str_of(run(request, [=](const Options& options) {
    const auto earlier = earlier_in(keep, options);
    const auto metadata =
        table ? std::make_unique<Metadata>(read_metadata(
                    *table, calls.names(),
                    {.warning = options.observer.warning, .columns = named_columns(columns)}))
              : nullptr;
    std::string page;
    calls.write_report(calls.clusters_at(thresholds, earlier.get(), options),
                       [&](std::string_view more) { page += more; }, options,
                       {earlier.get(), metadata.get(), "SnpCalls.report, in Python"});
    return page;
  }));
}

nb::dict list_tracts(const SnpCalls& calls, const Request& request) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    std::ranges::for_each(calls.tracts(options),
                          arrays.rows(tract_columns(calls.names(), calls.reference())));
  });
}

nb::dict list_summaries(const SnpCalls& calls, const Request& request) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const std::vector summaries = calls.summaries(options);
    const auto rows = arrays.rows(genome_columns(calls.names(), summaries));
    for (std::size_t g = 0; g < summaries.size(); ++g) rows(g);
  });
}

nb::tuple square_of_snps(const SnpCalls& calls, const Request& request, std::size_t bootstrap) {
  memory_beside_matrices(calls.names().size(), square_and_matrix, 0);
  return run_square(request, bootstrap, [=](const Options& options, Replicates* replicates) {
    if (replicates != nullptr) calls.resample(*replicates, options);
    return calls.matrix(options);
  });
}

nb::tuple core_of(const SnpCalls& calls, const Request& request) {
  const auto [text, constant] = run(request, [=](const Options& options) {
    std::string fasta;
    const std::array<Position, 4> counts =
        calls.write_core([&](std::string_view more) { fasta += more; }, options);
    return std::pair(std::move(fasta), counts);
  });
  return nb::make_tuple(str_of(text),
                        nb::make_tuple(constant[0], constant[1], constant[2], constant[3]));
}

}  // namespace

void bind_snps(nb::module_& module) {
  nb::class_<MaskedRegion>(module, "MaskedRegion")
      .def(nb::init<std::string, Position, Position>())
      .def_prop_ro("record", [](const MaskedRegion& region) { return str_of(region.record); })
      .def_ro("start", &MaskedRegion::start)
      .def_ro("end", &MaskedRegion::end);
  using Count = std::optional<std::size_t>;
  nb::class_<SnpOptions>(module, "SnpOptions")
      .def(nb::init<std::optional<Genome>, Count, Count, std::vector<MaskedRegion>, std::size_t>());

  nb::class_<SnpCalls>(module, "SnpCalls")
      .def_prop_ro("reference", [](const SnpCalls& calls) { return calls.reference(); })
      .def_prop_ro("min_spacing", &SnpCalls::min_spacing)
      .def_prop_ro("trim_ends", &SnpCalls::trim_ends)
      .def("genomes", list_genomes)
      .def("pairs", list_snps)
      .def("clusters", list_outbreaks, nb::arg(), nb::arg(), nb::arg().none())
      .def("mst", list_links)
      .def("report", report_of, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg())
      .def("saved",
           [](const SnpCalls& calls) {
             const std::string bytes = calls.bytes();
             return nb::bytes(bytes.data(), bytes.size());
           })
      .def("matrix", square_of_snps)
      .def("core", core_of)
      .def("tracts", list_tracts)
      .def("genome_table", list_summaries)
      .def("vcf", text_from(std::mem_fn(&SnpCalls::write_vcf)))
      .def("alignment", text_from([](const SnpCalls& calls, const TextSink& out, const Options&) {
             calls.write_alignment(out);
           }));
  module.def("saved_calls", [](const nb::bytes& bytes) {
    return SnpCalls::from_bytes({bytes.c_str(), bytes.size()});
  });
  module.def("snps", [](const Inputs& inputs, const Request& request, const SnpOptions& wanted) {
    return run(request, [=](const Options& options) {
      return SnpCalls(inputs.collect(options, wanted), options, wanted);
    });
  });
}

}  // namespace klcf::python
