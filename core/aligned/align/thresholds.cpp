#include "core/aligned/align/thresholds.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

void check_percent(std::string_view flag, std::optional<double> value) {
  if (!value || (*value > 1 && *value <= 100)) return;
  if (*value > 0 && *value <= 1) {
    throw UsageError(
        fmt::format("{0} is in percent; for {1:g}%, pass {0} {1:g}", flag, 100 * *value));
  }
  throw UsageError(
      fmt::format("{} is in percent, above 1 and up to 100, and {} is not", flag, *value));
}

void settle_fraction(std::string_view flag, std::optional<double>& value) {
  if (const double share = value.value_or(0); !(share >= 0 && share <= 1)) {
    throw UsageError(
        fmt::format("{} is a fraction from 0 to 1, such as 0.5, and {} is not", flag, share));
  }
  if (value == 0.0) value = 0.0;  // A store cannot hold -0.
}

}  // namespace

Thresholds with_defaults(Thresholds thresholds, const Thresholds& defaults) {
  check_percent("--min-ani", thresholds.min_ani);
  check_percent("--min-total-ani", thresholds.min_total_ani);
  settle_fraction("--min-aligned", thresholds.min_aligned);
  settle_fraction("--min-aligned-both", thresholds.min_aligned_both);
  if (thresholds.min_total_ani) return thresholds;
  if (!thresholds.min_ani) thresholds.min_ani = defaults.min_ani;
  if (!thresholds.min_aligned) thresholds.min_aligned = defaults.min_aligned;
  return thresholds;
}

bool passes(const Identity& identity, const Thresholds& thresholds) {
  return identity.ani >= thresholds.min_ani.value_or(0) &&
         std::ranges::max(identity.aligned_fractions) >= thresholds.min_aligned.value_or(0) &&
         std::ranges::min(identity.aligned_fractions) >= thresholds.min_aligned_both.value_or(0) &&
         identity.total_ani >= thresholds.min_total_ani.value_or(0) &&
         (!thresholds.max_snps || (identity.sites > 0 && identity.snps <= *thresholds.max_snps));
}

std::string describe(const Thresholds& thresholds) {
  std::string text;
  const auto add = [&](std::string_view flag, const auto& value) {
    if (value) text += fmt::format("{}{} {}", text.empty() ? "" : " ", flag, *value);
  };
  add("--min-ani", thresholds.min_ani);
  add("--min-aligned", thresholds.min_aligned);
  add("--min-total-ani", thresholds.min_total_ani);
  add("--max-snps", thresholds.max_snps);
  add("--min-aligned-both", thresholds.min_aligned_both);
  return text;
}

}  // namespace klcf
