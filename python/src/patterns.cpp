// Patterns, assays and markers.
#include <algorithm>

#include "core/assays/spelling.hpp"
#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

/// Calls `search` with the files or with the genomes.
void search_in(const Inputs& inputs, const Options& options, const auto& search) {
  inputs.are_files() ? search(inputs.files_for(options)) : search(inputs.genomes);
}

nb::dict list_sites(const std::vector<Pattern>& patterns, const Inputs& inputs,
                    const Request& request, const FindOptions& wanted) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const SiteSink rows = arrays.rows(site_columns(patterns));
    search_in(inputs, options, [&](const auto& genomes) {
      for_each_site(patterns, genomes, rows, options, wanted);
    });
  });
}

nb::dict list_counts(const std::vector<Pattern>& patterns, const Inputs& inputs,
                     const Request& request, const FindOptions& wanted) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const SiteCountSink rows = arrays.rows(site_count_columns(patterns));
    search_in(inputs, options,
              [&](const auto& genomes) { count_sites(patterns, genomes, rows, options, wanted); });
  });
}

nb::dict list_products(const std::vector<Assay>& assays, const Inputs& inputs,
                       const Request& request, const PcrOptions& wanted, bool summary,
                       bool sequences) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    std::string sequence;
    Schema<Product> columns = product_columns(assays);
    if (sequences) {
      columns.add("sequence",
                  [&](const Product& p) { return std::string_view(sequence = p.sequence()); });
    }
    const PcrSinks sinks = summary ? PcrSinks{.result = arrays.rows(assay_result_columns(assays))}
                                   : PcrSinks{.product = arrays.rows(columns)};
    search_in(inputs, options,
              [&](const auto& genomes) { amplify(assays, genomes, sinks, options, wanted); });
  });
}

nb::dict list_markers(const Inputs& targets, const Inputs& excluded, const Request& request,
                      const MarkerOptions& wanted) {
  return run_table(request, [=](const Options& options, Arrays& arrays) {
    const Collection ours = targets.collect_partners(options);
    std::ranges::for_each(
        find_markers(ours, excluded.collect_partners(options, true), options, wanted),
        arrays.rows(marker_columns()));
  });
}

}  // namespace

void bind_patterns(nb::module_& module) {
  nb::class_<FindOptions>(module, "FindOptions").def(nb::init<std::size_t, std::size_t, bool>());
  module.def("spells_oligo", [](const std::string& text) {
    constexpr std::size_t shortest = 8;  // Shorter ones are more likely names, such as gag or CAT.
    return spells(text, Alphabet::dna) && bare_letters(text, Alphabet::dna).size() >= shortest;
  });
  module.def("find", list_sites);
  module.def("count_sites", list_counts);

  using Oligos = std::vector<std::string>;
  nb::class_<Assay>(module, "Assay")
      .def(nb::init<std::string, Oligos, Oligos, Oligos>())
      .def_prop_ro("name", [](const Assay& assay) { return str_of(assay.name); })
      .def_ro("forward", &Assay::forward)
      .def_ro("reverse", &Assay::reverse)
      .def_ro("probes", &Assay::probes);
  nb::class_<PcrOptions>(module, "PcrOptions").def(nb::init<std::size_t, std::size_t, bool>());
  module.def("pcr", list_products);

  nb::class_<MarkerOptions>(module, "MarkerOptions")
      .def(nb::init<std::size_t, std::size_t, double, bool, std::size_t>());
  module.def("unique", list_markers);
}

}  // namespace klcf::python
