// The module itself, and the options that all its parts share.
#include "core/base/strings/option_names.hpp"
#include "python/src/bindings.hpp"

namespace klcf::python {
namespace {

/// The names are those of the command line.
template <class Enum>
void bind_choice(nb::module_& module, const char* name) {
  nb::enum_<Enum> choice(module, name);
  for (std::size_t i = 0; i < names_of<Enum>.size(); ++i) {
    choice.value(std::string(names_of<Enum>[i]).c_str(), static_cast<Enum>(i));
  }
}

void bind_choices(nb::module_& module) {
  bind_choice<Alphabet>(module, "Alphabet");
  bind_choice<Strands>(module, "Strands");
  bind_choice<Engine>(module, "Engine");
  bind_choice<Isa>(module, "Isa");
  bind_choice<Metric>(module, "Metric");
  bind_choice<Scoring>(module, "Scoring");
  bind_choice<AniDistance>(module, "AniDistance");
  bind_choice<Linkage>(module, "Linkage");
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
  bind_snps(module);
}
