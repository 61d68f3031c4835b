#include "core/places/pattern_table.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/io/delimited.hpp"
#include "core/io/names.hpp"
#include "core/places/oligo_roles.hpp"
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
  return is_among(field, sequence_titles) || is_among(field, "name id") ||
         (field.size() > 2 && role_in(field) &&
          field.find_first_of("0123456789_-") == std::string_view::npos &&
          !spells(field, Alphabet::dna)) ||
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

/// As in the cell for the probe of an assay that has none.
bool is_absent(std::string_view field) {
  return field.empty() || is_among(field, "- . na n/a none");
}

/// A column of shorter words, such as A and B, is more likely a pool or a gene.
constexpr std::size_t telling = 6;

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
      letters_columns_ = {6};
      return;
    }
    refuse_search_file();
    find_header();
    letters_columns_ = find_letters_columns();
    drop_head();
    warn_of_other_columns();
    name_column_ = find_name_column();
  }

  [[nodiscard]] std::vector<Oligo> oligos() const {
    std::vector<Oligo> oligos;
    for (const TableRow& row : rows_) {
      const std::string name(name_column_ ? row.field(*name_column_) : "");
      const std::size_t before = oligos.size();
      for (std::size_t i = 0; i < letters_columns_.size(); ++i) {
        const std::size_t column = letters_columns_[i];
        const bool is_last_chance = i + 1 == letters_columns_.size() && oligos.size() == before;
        if (is_absent(row.field(column)) && !is_last_chance) continue;
        const std::string letters = letters_at(row, column);
        Oligo& oligo =
            oligos.emplace_back(Oligo{{name.empty() ? letters : name, letters}, row.line});
        if (letters_columns_.size() == 1) {
          oligo.role = stated_role(row);
          oligo.assay = stated_assay(row);
          continue;
        }
        // Without titles, the columns are in an assay's usual order.
        constexpr std::array<std::string_view, 3> usual{"forward", "reverse", "probe"};
        std::string title(header_.field(column));
        if (title.empty()) {
          title =
              letters_columns_.size() <= usual.size() ? usual.at(i) : std::to_string(column + 1);
        }
        oligo.role = role_in(title);
        oligo.assay = name.empty() ? fmt::format("line{}", row.line) : name;
        oligo.pattern.name = fmt::format("{}_{}", oligo.assay, title);
      }
    }
    return oligos;
  }

 private:
  [[nodiscard]] std::string letters_at(const TableRow& row, std::size_t column) const {
    const std::string_view written = row.field(column);
    if (written.empty()) lines_.fail(row.line, fmt::format("no sequence in {}", describe(column)));
    if (!spells(written, alphabet_)) {
      lines_.fail(row.line, fmt::format("'{}' in {} is no sequence{}", written.substr(0, 200),
                                        describe(column),
                                        alphabet_ == Alphabet::dna ? " of IUPAC letters" : ""));
    }
    return bare_letters(written, alphabet_);
  }

  /// From a column such as Type or Direction.
  [[nodiscard]] std::optional<OligoRole> stated_role(const TableRow& row) const {
    for (std::size_t c = 0; c < columns_; ++c) {
      if (is_among(header_.field(c), "type role direction orientation")) {
        return role_in(row.field(c));
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string stated_assay(const TableRow& row) const {
    for (std::size_t c = 0; c < columns_; ++c) {
      if (c != name_column_ && is_among(header_.field(c), "assay amplicon set")) {
        return std::string(row.field(c));
      }
    }
    return {};
  }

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
        if (is_absent(field)) continue;
        ++filled;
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

  /// Those of a sheet with an assay on each row, by their titles.
  [[nodiscard]] std::vector<std::size_t> assay_columns() const {
    std::vector<std::size_t> columns;
    if (alphabet_ == Alphabet::dna) columns = columns_of(Alphabet::dna, telling);
    std::erase_if(columns, [&](std::size_t c) {
      return !role_in(header_.field(c)) || has(header_.field(c), "name");
    });
    return columns;
  }

  /// Cas-OFFinder's has a genome's path, a line of N with the PAM, and guides with their k.
  void refuse_search_file() const {
    if (rows_.size() < 3) return;
    const std::string_view mask = first_word(rows_[1].field(0));
    if (2 * static_cast<std::size_t>(std::ranges::count(mask, 'N')) > mask.size() &&
        mask.size() > 10 && spells(mask, Alphabet::dna) && !is_title(rows_[0].field(0))) {
      lines_.fail(
          rows_[1].line,
          "this looks like an input file of Cas-OFFinder; list each guide with its PAM, as in "
          "ACGT...NGG, and pass -k and --exact-end");
    }
  }

  void warn_of_other_columns() const {
    Some others;
    for (const std::size_t c :
         alphabet_ == Alphabet::dna ? columns_of(Alphabet::dna, 12) : letters_columns_) {
      if (std::ranges::count(letters_columns_, c) == 0) others.add(describe(c));
    }
    if (others.count() > 0) {
      lines_.warn(0, fmt::format("did not search the sequences in {}", others.text()));
    }
  }

  /// Keeps the columns that pass, if any do.
  static void prefer(std::vector<std::size_t>& columns, const auto& test) {
    if (std::ranges::any_of(columns, test)) std::erase_if(columns, std::not_fn(test));
  }

  std::vector<std::size_t> find_letters_columns() {
    alphabet_ = asked_.value_or(Alphabet::dna);
    if (alphabet_ == Alphabet::bytes) return {columns_ - 1};
    if (std::vector<std::size_t> oligos = assay_columns(); oligos.size() > 1) return oligos;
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
    if (columns.size() > 1 && is_plain && std::ranges::all_of(columns, among(dna))) return columns;
    if (columns.size() > 1) {
      throw Error(
          fmt::format("{}: it is unclear whether {} or {} has the patterns; head the right one "
                      "'sequence', or put each pattern on a line of its own",
                      lines_.label(), describe(columns[0]), describe(columns[1])));
    }
    if (!among(dna)(columns[0])) alphabet_ = Alphabet::protein;
    return columns;
  }

  /// A header with none of the known titles is told by having no sequence.
  void drop_head() {
    const std::string_view first = rows_.front().field(letters_columns_[0]);
    if (has_header_ || rows_.size() == 1 || spells(first, alphabet_) || is_mostly_bases(first)) {
      return;
    }
    header_ = rows_.front();
    rows_.erase(rows_.begin());
    if (header_.field(letters_columns_[0]).empty()) {
      lines_.warn(header_.line, "took this line for a title, since it has no sequence");
    }
  }

  [[nodiscard]] std::optional<std::size_t> find_name_column() const {
    std::vector<std::size_t> columns;
    for (std::size_t c = 0; c < columns_; ++c) {
      const bool is_property = is_among(header_.field(c), "start end strand length tm pool");
      if (std::ranges::count(letters_columns_, c) == 0 && !is_property) columns.push_back(c);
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
    // Numbers that repeat are a count of mismatches or a pool, and name nothing.
    if (columns.empty() ||
        (is_number(rows_.back().field(columns[0])) && !is_distinct(columns[0]) && !has_header_)) {
      return std::nullopt;
    }
    return columns[0];
  }

  LineReader& lines_;
  std::optional<Alphabet> asked_;
  Alphabet alphabet_ = Alphabet::dna;
  std::vector<TableRow> rows_;
  TableRow header_{};
  bool has_header_ = false;
  std::size_t columns_ = 0;
  std::vector<std::size_t> letters_columns_;
  std::optional<std::size_t> name_column_;
};

}  // namespace

std::vector<Oligo> read_pattern_table(LineReader& lines, std::optional<Alphabet> alphabet) {
  return PatternTable(lines, alphabet).oligos();
}

}  // namespace klcf
