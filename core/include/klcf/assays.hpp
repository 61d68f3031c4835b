// PCR assays, and what they amplify. Part of <klcf/klcf.hpp>.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "klcf/results.hpp"

namespace klcf {

/// Each list holds alternates, spelt as a Pattern's letters. Only the probes may be empty.
struct Assay {
  std::string name{};
  std::vector<std::string> forward{};
  std::vector<std::string> reverse{};
  std::vector<std::string> probes{};

  friend bool operator==(const Assay&, const Assay&) = default;
};

/// Reads a table with an assay on each row, or any file of patterns whose names say what belongs
/// together, such as x_LEFT, x_RIGHT and x_RIGHT_alt1. Throws Error if a primer lacks its partner.
std::vector<Assay> read_assays(const std::filesystem::path& path, const ReadOptions& options = {});

struct PcrOptions {
  std::size_t max_size = 3000;  ///< Of a product.
  std::size_t exact_end = 0;    ///< No mismatch in this many of a primer's last letters.
  bool circular = false;        ///< A product may cross the origin of a record that is as long.
};

/// A site of one primer on the forward strand, and one of the other on the reverse strand that
/// starts and ends no earlier. Its texts last until the sink returns.
struct Product {
  std::size_t assay = 0;  ///< An index into the assays.
  std::string_view genome{};
  std::string_view record{};
  Strand strand = Strand::forward;  ///< Of the forward primer.
  std::size_t start = 0;            ///< This and the end are as in Site.
  std::size_t end = 0;
  Position forward_mismatches = 0;
  Position reverse_mismatches = 0;
  std::optional<Position> probe_mismatches{};  ///< Of the best site inside, on either strand.
  std::string_view letters{};                  ///< The genome's, on its forward strand.

  [[nodiscard]] std::size_t size() const { return end - start; }
  /// In upper case, from the forward primer to the reverse one.
  [[nodiscard]] std::string sequence() const;
};

/// An assay has the first of these that holds. But a product whose probe would have a site if the
/// genome's N matched makes it no_data rather than no_probe.
enum class AssayStatus : std::uint8_t {
  ok,          ///< A product, with a site of the probe if there is one.
  no_probe,    ///< A product without one.
  no_data,     ///< A primer has a site, and within max_size ahead the record ends or has an N.
  one_primer,  ///< Only sites that make no product.
  none,
};

/// Of one assay in one genome.
struct AssayResult {
  std::size_t assay = 0;
  std::string_view genome{};
  std::size_t products = 0;
  AssayStatus status = AssayStatus::none;
};

}  // namespace klcf
