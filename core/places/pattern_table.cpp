#include "core/places/pattern_table.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/io/delimited.hpp"
#include "core/io/names.hpp"
#include "core/places/spelling.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

constexpr std::string_view sequence_titles =
    "seq sequence sequences primer oligo probe guide spacer protospacer pattern peptide motif";

bool is_number(std::string_view field) {
  return !field.empty() && field.find_first_not_of("0123456789.,-") == std::string_view::npos;
}

bool has(std::string_view title, std::string_view word) {
  return lowered(title).find(word) != std::string::npos;
}

bool is_title(std::string_view field) {
  return is_among(field, sequence_titles) || is_among(field, "name id forward reverse") ||
         has(field, "sequence");
}

/// A misspelt sequence must be refused, and not be taken for a title.
bool is_mostly_bases(std::string_view field) {
  const auto bases = std::ranges::count_if(field, [](char c) {
    return is_among({&c, 1}, "a c g t u");
  });
  return bases >= 5 && 2 * static_cast<std::size_t>(bases) > field.size();
}

bool is_primer_bed(const TableRow& row) {
  return is_number(row.field(1)) && is_number(row.field(2)) && is_among(row.field(5), "+ -") &&
         row.fields.size() >= 7;
}

/// Where spaces part the fields, ACG TGA has become two.
void rejoin_blocks(TableRow& row) {
  constexpr std::size_t longest_block = 10;
  std::vector<std::string> fields;
  std::size_t room = 0;  // The most letters of a block that goes on from the last field.
  for (std::string& field : row.fields) {
    const std::size_t letters = bare_letters(field, Alphabet::dna).size();
    const bool is_mark = letters == 0 && field.size() > 1;
    const bool is_block = is_mark || (letters <= longest_block && spells(field, Alphabet::dna));
    if (room > 0 && (letters <= room) &&
        (is_block || (room > longest_block + 2 && spells(field, Alphabet::dna)))) {
      fields.back() += field;
      continue;
    }
    room = is_mark ? field.max_size() : is_block && letters >= 3 ? letters + 2 : 0;
    fields.push_back(std::move(field));
  }
  row.fields = std::move(fields);
}

class PatternTable {
 public:
  PatternTable(LineReader& lines, std::optional<Alphabet> alphabet)
      : lines_(lines), asked_(alphabet) {
    auto [rows, by_spaces] = read_table(lines);
    for (TableRow& row : rows) {
      if (row.field(0).starts_with('#') || is_among(first_word(row.field(0)), "track browser")) {
        if (rows_.empty()) header_ = row;
        continue;
      }
      if (by_spaces && asked_.value_or(Alphabet::dna) == Alphabet::dna) rejoin_blocks(row);
      columns_ = std::max(columns_, row.fields.size());
      rows_.push_back(std::move(row));
    }
    if (rows_.empty()) return;
    if (is_primer_bed(rows_.front())) {
      name_column_ = 3;
      letters_column_ = 6;
      return;
    }
    find_header();
    letters_column_ = find_letters_column();
    drop_head();
    name_column_ = find_name_column();
  }

  [[nodiscard]] std::vector<Pattern> patterns() const {
    std::vector<Pattern> patterns;
    for (const TableRow& row : rows_) {
      const std::string_view written = row.field(letters_column_);
      const std::string_view name = name_column_ ? row.field(*name_column_) : "";
      if (!spells(written, alphabet_)) {
        lines_.fail(row.line,
                    written.empty()
                        ? fmt::format("no sequence in {}", describe(letters_column_))
                        : fmt::format("'{}' in {} is no sequence{}", written.substr(0, 200),
                                      describe(letters_column_),
                                      alphabet_ == Alphabet::dna ? " of IUPAC letters" : ""));
      }
      const std::string letters = bare_letters(written, alphabet_);
      patterns.push_back({name.empty() ? letters : std::string(name), letters});
    }
    return patterns;
  }

 private:
  [[nodiscard]] std::string describe(std::size_t column) const {
    const std::string_view title = header_.field(column);
    return fmt::format("column {}{}", column + 1, title.empty() ? "" : fmt::format(" ({})", title));
  }

  /// Among the first rows, one with a known title and no sequence. Titles may stand above it.
  void find_header() {
    for (auto row = rows_.begin(); row != rows_.end() && row - rows_.begin() < 10; ++row) {
      if (std::ranges::any_of(row->fields, is_mostly_bases)) return;
      const bool has_dna = std::ranges::any_of(row->fields, [](const std::string& field) {
        return field.size() > 2 && spells(field, Alphabet::dna) && !is_title(field);
      });
      if (std::ranges::none_of(row->fields, is_title) || (has_dna && row->fields.size() <= 2)) {
        continue;
      }
      header_ = *row;
      has_header_ = true;
      rows_.erase(rows_.begin(), row + 1);
      return;
    }
  }

  /// The columns in which at least half of the fields spell, and one has `least` letters.
  [[nodiscard]] std::vector<std::size_t> columns_of(Alphabet alphabet, std::size_t least) const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < columns_; ++column) {
      std::size_t filled = 0;
      std::size_t spelt = 0;
      std::size_t longest = 0;
      for (const TableRow& row : rows_) {
        const std::string_view field = row.field(column);
        filled += field.empty() ? 0 : 1;
        if (!spells(field, alphabet) &&
            !(alphabet == Alphabet::dna && is_mostly_bases(field) && field.size() >= 12)) {
          continue;
        }
        ++spelt;
        longest = std::max(longest, field.size());
      }
      if (2 * spelt >= filled && longest >= least) found.push_back(column);
    }
    return found;
  }

  /// Keeps the columns that pass, if any do.
  static void prefer(std::vector<std::size_t>& columns, const auto& test) {
    if (std::ranges::any_of(columns, test)) std::erase_if(columns, std::not_fn(test));
  }

  std::size_t find_letters_column() {
    alphabet_ = asked_.value_or(Alphabet::dna);
    if (alphabet_ == Alphabet::bytes) return columns_ - 1;
    // A column of short words such as A and B is more likely a pool or a gene.
    constexpr std::size_t telling = 6;
    std::vector<std::size_t> columns = columns_of(Alphabet::protein, 1);
    const std::vector<std::size_t> dna =
        alphabet_ == Alphabet::dna ? columns_of(Alphabet::dna, 1) : std::vector<std::size_t>();
    if (asked_ == Alphabet::dna) columns.clear();
    std::ranges::copy_if(dna, back_inserter(columns),
                         [&](std::size_t c) { return std::ranges::count(columns, c) == 0; });
    std::ranges::sort(columns);
    const auto among = [](std::vector<std::size_t> some) {
      return [some = std::move(some)](std::size_t c) { return std::ranges::count(some, c) > 0; };
    };
    prefer(columns,
           [&](std::size_t c) { return is_among(header_.field(c), "seq sequence sequences"); });
    if (alphabet_ == Alphabet::dna) prefer(columns, among(columns_of(Alphabet::dna, telling)));
    prefer(columns, [&](std::size_t c) {
      return has(header_.field(c), "seq") || is_among(header_.field(c), sequence_titles);
    });
    prefer(columns, [&](std::size_t c) {
      return !has(header_.field(c), "name") && !is_among(header_.field(c), "id");
    });
    // Two columns without a header are a name and then a sequence, unless both are plainly DNA.
    const bool is_plain =
        alphabet_ == Alphabet::dna && columns_of(Alphabet::dna, telling).size() > 1;
    if (columns_ == 2 && !is_plain) prefer(columns, [](std::size_t c) { return c == 1; });
    prefer(columns, [&](std::size_t c) {
      return std::ranges::all_of(rows_,
                                 [&](const TableRow& row) {
                                   return bare_letters(row.field(c), Alphabet::protein) ==
                                          row.field(c);
                                 }) &&
             !is_plain && among(columns_of(Alphabet::protein, telling))(c);
    });
    if (columns.empty()) {
      throw Error(fmt::format(
          "{} has no column of sequences; each line needs a name and a sequence", lines_.label()));
    }
    if (columns.size() > 1) {
      throw Error(
          fmt::format("{}: it is unclear whether {} or {} has the patterns; head the right one "
                      "'sequence', or put each pattern on a line of its own",
                      lines_.label(), describe(columns[0]), describe(columns[1])));
    }
    if (!among(dna)(columns[0])) alphabet_ = Alphabet::protein;
    return columns[0];
  }

  /// A header with none of the known titles is told by having no sequence.
  void drop_head() {
    const std::string_view first = rows_.front().field(letters_column_);
    if (has_header_ || rows_.size() == 1 || spells(first, alphabet_) || is_mostly_bases(first)) {
      return;
    }
    header_ = rows_.front();
    rows_.erase(rows_.begin());
    if (header_.field(letters_column_).empty()) {
      lines_.warn(header_.line, "took this line for a title, since it has no sequence");
    }
  }

  [[nodiscard]] std::optional<std::size_t> find_name_column() const {
    std::vector<std::size_t> columns;
    for (std::size_t c = 0; c < columns_; ++c) {
      const bool is_property = is_among(header_.field(c), "start end strand length tm pool");
      if (c != letters_column_ && !is_property) columns.push_back(c);
    }
    const auto is_distinct = [&](std::size_t c) {
      std::set<std::string_view> values;
      for (const TableRow& row : rows_) values.insert(row.field(c));
      return values.size() == rows_.size() && !values.contains("");
    };
    prefer(columns, [&](std::size_t c) { return is_among(header_.field(c), "name"); });
    prefer(columns, [&](std::size_t c) { return has(header_.field(c), "name") && is_distinct(c); });
    prefer(columns, [&](std::size_t c) {
      const std::string title = lowered(header_.field(c));
      return title == "id" || title.ends_with(" id") || title.ends_with("_id") ||
             is_among(title, sequence_titles);
    });
    prefer(columns, [&](std::size_t c) { return !is_number(rows_.back().field(c)); });
    prefer(columns, is_distinct);
    return columns.empty() ? std::nullopt : std::optional(columns.front());
  }

  LineReader& lines_;
  std::optional<Alphabet> asked_;
  Alphabet alphabet_ = Alphabet::dna;
  std::vector<TableRow> rows_;
  TableRow header_{};
  bool has_header_ = false;
  std::size_t columns_ = 0;
  std::size_t letters_column_ = 0;
  std::optional<std::size_t> name_column_;
};

}  // namespace

std::vector<Pattern> read_pattern_table(LineReader& lines, std::optional<Alphabet> alphabet) {
  return PatternTable(lines, alphabet).patterns();
}

}  // namespace klcf
