#include "core/storage/store/run.hpp"

#include <fmt/format.h>

#include "core/aligned/align/thresholds.hpp"
#include "core/base/strings/option_names.hpp"

namespace klcf {

std::string describe(const Settings& settings) {
  if (settings.ani) {
    const auto [version, scoring] = settings.method;
    return fmt::format(
        "ani {}{}", settings.ani == Thresholds{} ? "--all" : describe(*settings.ani),
        version == 1 ? "" : fmt::format(" --scoring {} (aligner {})", name_of(scoring), version));
  }
  const Measure& measure = settings.measure;
  return fmt::format("-k {} --alphabet {} --strand {} --metric {}{}", settings.mismatches,
                     name_of(settings.alphabet), name_of(settings.strands), name_of(measure.metric),
                     measure.sample == 0 ? "" : fmt::format(" --sample {}", measure.sample));
}

}  // namespace klcf
