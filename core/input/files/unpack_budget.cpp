#include "core/input/files/unpack_budget.hpp"

#include <bitset>
#include <cstdlib>

#include <fmt/format.h>

#include "core/base/sequence/alphabet.hpp"
#include "core/base/strings/numbers.hpp"
#include "core/base/system/hash.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

constexpr const char* limit_variable = "KLCF_UNPACK_LIMIT";

void take_from(std::size_t& left, std::size_t amount, std::string_view archive,
               std::string_view cause) {
  if (amount > left) {
    throw Error(fmt::format(
        "{} {}; if it is what you meant, unpack it first, or set {} to a size such as 200G",
        archive, cause, limit_variable));
  }
  left -= amount;
}

/// Zeros, one letter or a short unit, over and over.
bool is_monotonous(std::string_view bytes) {
  constexpr std::size_t tries = 512;
  if (bytes.size() < 8 * tries) return false;
  std::bitset<8 * tries> seen;
  for (std::size_t i = 0; i < tries; ++i) {
    const Code* word = bytes_in(bytes).data() + scramble(i) % (bytes.size() - 7);
    seen.set(scramble(eight_codes(word)) % seen.size());
  }
  return seen.count() < tries / 3;
}

}  // namespace

UnpackBudget::Limits UnpackBudget::Limits::from_environment() {
  const char* text = secure_getenv(limit_variable);
  if (text == nullptr || *text == '\0') return {};
  const std::optional<std::size_t> size = size_in(text);
  if (!size) {
    throw UsageError(
        fmt::format("{}: '{}' is not a size such as 500M or 16G", limit_variable, text));
  }
  return {.bytes = *size,
          .other_bytes = *size,
          .entries = std::max(Limits{}.entries, *size / 4096),
          .spares_disk = false};
}

void UnpackBudget::set_free_space(std::size_t bytes) {
  if (left_.spares_disk) disk_left_ = bytes / 2;
}

void UnpackBudget::earn(std::size_t bytes) {
  left_.bytes += 1000 * bytes;
  left_.other_bytes += 100 * bytes;
}

void UnpackBudget::count_entry(std::string_view archive) {
  take_from(left_.entries, 1, archive, "has too many entries");
}

void UnpackBudget::count_unpacked(std::string_view archive, std::size_t bytes) {
  take_from(left_.other_bytes, bytes, archive,
            "expands far beyond its size into what is no genome");
}

void UnpackBudget::count_set_aside(std::string_view archive, std::size_t bytes) {
  take_from(left_.bytes, bytes, archive, "expands far beyond what genomes do");
  take_from(disk_left_, bytes, archive, "would take over half of the free space in TMPDIR");
}

// Twice, since a sequence also pays for the headers, reports and runs of N that come with it.
void UnpackBudget::credit_if_sequence(std::string_view bytes) {
  if (!is_monotonous(bytes)) left_.other_bytes += 2 * bytes.size();
}

}  // namespace klcf
