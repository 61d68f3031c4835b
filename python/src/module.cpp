// The module itself, and the options that all its parts share.
#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

/// The names are those of the command line.
void bind_choices(nb::module_& module) {
  nb::enum_<Alphabet>(module, "Alphabet")
      .value("dna", Alphabet::dna)
      .value("protein", Alphabet::protein)
      .value("bytes", Alphabet::bytes);
  nb::enum_<Strands>(module, "Strands")
      .value("both", Strands::both)
      .value("forward", Strands::forward);
  nb::enum_<Engine>(module, "Engine")
      .value("auto", Engine::automatic)
      .value("scalar", Engine::scalar)
      .value("constant-space", Engine::constant_space)
      .value("lce", Engine::lce)
      .value("suffix-tree", Engine::suffix_tree)
      .value("queue", Engine::queue)
      .value("bitslice", Engine::bitslice)
      .value("seed", Engine::seed)
      .value("sweep", Engine::sweep)
      .value("join", Engine::join);
  nb::enum_<Isa>(module, "Isa")
      .value("auto", Isa::automatic)
      .value("sse2", Isa::sse2)
      .value("avx2", Isa::avx2)
      .value("avx512", Isa::avx512)
      .value("neon", Isa::neon);
  nb::enum_<Metric>(module, "Metric")
      .value("acs", Metric::acs)
      .value("jc", Metric::jc)
      .value("ani", Metric::ani);
  nb::enum_<Scoring>(module, "Scoring")
      .value("auto", Scoring::automatic)
      .value("anim", Scoring::anim)
      .value("anib", Scoring::anib);
  nb::enum_<Linkage>(module, "Linkage")
      .value("greedy", Linkage::greedy)
      .value("single", Linkage::single);
}

void bind_request(nb::module_& module) {
  nb::class_<Request>(module, "Request")
      .def("__init__", [](Request* self, std::size_t mismatches, Strands strands, Engine engine,
                          Isa isa, unsigned threads, std::optional<nb::callable> progress) {
        new (self) Request{{mismatches, strands, engine, isa, threads}};
        if (progress) self->progress = *std::move(progress);
      });
}

}  // namespace
}  // namespace klcf::python

NB_MODULE(_core, module) {  // NOLINT: the names are Python's.
  using namespace klcf::python;
  // An interpreter need not free its objects when it exits.
  nb::set_leak_warnings(false);
  module.attr("version") = str_of(klcf::system_info().version);
  bind_reports(module);
  bind_choices(module);
  bind_request(module);
  bind_genomes(module);
  bind_pairs(module);
  bind_collections(module);
  bind_patterns(module);
}
