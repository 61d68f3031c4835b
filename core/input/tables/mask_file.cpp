// Masks as BED, GFF, GTF and VCF.
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/strings/numbers.hpp"
#include "core/input/tables/delimited.hpp"
#include "klcf/mask.hpp"

namespace klcf {
namespace {

/// Also as R and spreadsheets write a whole number: 1e+03, 1000.0 or 1,000.
std::optional<Position> position_in(std::string_view cell) {
  std::string digits(cell);
  while (digits.size() > 4 && digits.rfind(',') != std::string::npos &&
         (digits.size() - digits.rfind(',') - 1) % 3 == 0 && digits.back() != ',') {
    digits.erase(digits.rfind(','), 1);
  }
  // 1.000 may be a thousand, and 1.23E+06 has lost digits.
  const std::size_t point = digits.find('.');
  if (point != std::string::npos &&
      (digits.size() - point == 4 || digits.find('E') != std::string::npos)) {
    return std::nullopt;
  }
  std::string_view rest = digits;
  const double value = take_real(rest).value_or(0.5);
  const bool is_whole = rest.empty() && value == std::floor(value) && value <= ~Position{0};
  return is_whole ? std::optional(static_cast<Position>(value)) : std::nullopt;
}

LineUse use_in_mask(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with("##FASTA")) return LineUse::last;
  const bool is_for_browser =
      line.starts_with("browser ") || line == "track" ||
      (line.starts_with("track") && line.find('=') != std::string_view::npos &&
       line.find_first_of("0123456789") > line.find('='));
  return line.starts_with('#') || line.starts_with("\"#") || is_for_browser ? LineUse::skipped
                                                                            : LineUse::row;
}

enum class MaskFormat : std::uint8_t { bed, gff, vcf };

std::optional<MaskFormat> format_of_row(const TableRow& row) {
  const auto is_number = [&](std::size_t column) {
    return position_in(row.field(column)).has_value();
  };
  const std::string_view bases = row.field(3);
  // A VCF's ID may be a number, but no BED has a base, an allele, a quality, a filter and more.
  const bool is_variant = is_number(1) && row.fields.size() >= 5 && !bases.empty() &&
                          bases.find_first_not_of("ACGTNacgtnRYSWKMBDHV") == std::string_view::npos;
  if (is_variant && (!is_number(2) || (row.fields.size() >= 8 && !is_number(4) && !is_number(6)))) {
    return MaskFormat::vcf;
  }
  if (is_number(1) && is_number(2)) return MaskFormat::bed;
  if (is_number(3) && is_number(4)) return MaskFormat::gff;
  return std::nullopt;
}

/// GFF and VCF count from 1, and include their end.
std::optional<MaskedRegion> region_of(const TableRow& row, MaskFormat format) {
  const auto at = [&](std::size_t column) { return position_in(row.field(column)).value_or(0); };
  const std::string record(first_word(row.field(0)));
  if (format == MaskFormat::bed) {
    return at(1) <= at(2) ? std::optional(MaskedRegion{record, at(1), at(2)}) : std::nullopt;
  }
  const Position first = at(format == MaskFormat::gff ? 3 : 1);
  Position last = at(4);
  if (format == MaskFormat::vcf) {
    last = first + static_cast<Position>(row.field(3).size()) - 1;
    const std::string info = fmt::format(";{};", row.field(7));
    if (const std::size_t key = info.find(";END="); key != std::string::npos) {
      last = position_in(info.substr(key + 5, info.find(';', key + 1) - key - 5)).value_or(0);
    }
  }
  return first > 0 && first <= last ? std::optional(MaskedRegion{record, first - 1, last})
                                    : std::nullopt;
}

/// A row is passed over in silence only if it names the columns.
void check_header(const TableRow& row, const LineReader& lines) {
  const auto has_digit_first = [](std::string_view cell) {
    return cell.find_first_of("0123456789") < 2;
  };
  if (row.fields.size() < 3 ||
      std::any_of(row.fields.begin() + 1, row.fields.end(), has_digit_first)) {
    lines.fail(
        row.line,
        "a mask is BED, with a record and two whole numbers on each line, or GFF, GTF or VCF");
  }
  const std::string names = lowered(fmt::format("{}", fmt::join(row.fields, " ")));
  const auto has = [&](std::string_view word) { return names.find(word) != std::string::npos; };
  if (!std::ranges::any_of(std::array{"start", "begin", "from", "pos"}, has)) {
    lines.warn(row.line, fmt::format("took '{}' for the mask's header", names));
  }
}

}  // namespace

std::vector<MaskedRegion> read_mask(const std::filesystem::path& path, const ReadOptions& options) {
  LineReader lines(Input(path), options);
  constexpr std::size_t many_regions = 10'000;
  std::vector<MaskedRegion> regions;
  std::vector<MaskedRegion> cautions;
  std::optional<MaskFormat> format;
  Some empty;
  bool is_first = true;
  bool has_verdicts = false;
  for_each_table_row(lines, use_in_mask, [&](const TableRow& row) {
    const std::optional own = format_of_row(row);
    if (std::exchange(is_first, false) && !own) return check_header(row, lines);
    if (!own || own != format.value_or(*own)) {
      lines.fail(row.line,
                 "a mask is BED, with a record and two whole numbers on each line, or GFF, GTF or "
                 "VCF throughout");
    }
    format = own;
    std::optional region = region_of(row, *own);
    if (!region) {
      lines.fail(row.line,
                 own == MaskFormat::bed
                     ? "the end is below the start; in BED, the first letter alone is 0 and 1"
                     : "the end is below the start, or that is 0; GFF and VCF count from 1");
    }
    if (region->start == region->end) empty.add(std::to_string(row.line));
    const std::string_view filter = own == MaskFormat::vcf ? row.field(6) : "";
    has_verdicts = has_verdicts || filter == "mask";
    std::vector<MaskedRegion>& kept = filter == "caution" ? cautions : regions;
    // A mask that was made from depths has a row for each letter.
    if (kept.size() > many_regions && kept.back().end == region->start &&
        kept.back().record == region->record) {
      kept.back().end = region->end;
      return;
    }
    lines.hold(2 * sizeof(MaskedRegion) + region->record.size());
    kept.push_back(*std::move(region));
  });
  if (has_verdicts && !cautions.empty()) {
    lines.warn(0,
               fmt::format("masked the {} sites with the FILTER mask, and not the {} with caution",
                           regions.size(), cautions.size()));
  } else {
    std::ranges::move(cautions, back_inserter(regions));
  }
  if (empty.count() > 0) {
    lines.warn(
        0, fmt::format(
               "the interval of line {} masks nothing; in BED, the first letter alone is 0 and 1",
               empty.text()));
  }
  if (regions.empty()) lines.warn(0, "the mask has no regions");
  return regions;
}

}  // namespace klcf
