#include "core/input/tables/pattern_table.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "core/assays/spelling.hpp"
#include "core/base/strings/blanks.hpp"
#include "core/base/strings/names.hpp"
#include "core/input/tables/genome_table.hpp"

namespace klcf {
namespace {

constexpr std::string_view sequence_titles =
    "seq sequence sequences primer oligo probe guide spacer protospacer pattern peptide motif";
/// A column of shorter words, such as A and B, is more likely a pool or a gene.
constexpr std::size_t telling = 6;

/// A misspelt sequence must be refused, and not be taken for a title.
bool is_mostly_bases(std::string_view field) {
  const auto bases = std::ranges::count_if(field, [](char c) {
    return is_among({&c, 1}, "a c g t u");
  });
  return bases >= 5 && 2 * static_cast<std::size_t>(bases) > field.size();
}

bool is_title(std::string_view field) {
  return is_among(field, sequence_titles) || is_among(field, "name id") ||
         has_any_of(field, "sequence") ||
         (field.size() > 1 && role_in(field) &&
          field.find_first_of("0123456789_-") == std::string_view::npos &&
          !spells(field, Alphabet::dna));
}

bool is_pattern_header(const TableRow& row) {
  const auto is_dna = [&](const std::string& field) {
    return is_mostly_bases(field) || (row.fields.size() <= 2 && field.size() > 2 &&
                                      spells(field, Alphabet::dna) && !is_title(field));
  };
  return std::ranges::any_of(row.fields, is_title) && std::ranges::none_of(row.fields, is_dna);
}

/// Where spaces separate the fields, ACG TGA has become two.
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
  PatternTable(LineReader& lines, std::optional<Alphabet> asked, const NamedColumns& named)
      : sheet_(lines, named), alphabet_(asked.value_or(Alphabet::dna)) {
    if (sheet_.by_spaces && alphabet_ == Alphabet::dna) {
      std::ranges::for_each(sheet_.rows, rejoin_blocks);
    }
    if (sheet_.rows.empty()) return;
    refuse_search_file();
    // A header stands above all sequences.
    bool is_above = true;
    has_header_ = sheet_.find_header([&](const TableRow& row) {
      return (is_above = is_above && std::ranges::none_of(row.fields, is_mostly_bases)) &&
             is_pattern_header(row);
    });
    if (sheet_.rows.empty()) return;
    const TableRow& first = sheet_.rows.front();
    is_bed_ = number_in(first.field(1)) && number_in(first.field(2)) &&
              is_among(first.field(5), "+ -") && !first.field(6).empty();
    find_letters(asked);
    const std::string_view top = first.field(letters_[0].first);
    if (!has_header_ && sheet_.rows.size() > 1 && !spells(top, alphabet_) &&
        !is_mostly_bases(top)) {
      if (top.empty()) {
        lines.warn(first.line, "took this line for a title, since it has no sequence");
      }
      sheet_.drop_head(1);  // A header with none of the known titles.
    }
    find_labels();
  }

  [[nodiscard]] Oligos oligos() const {
    Oligos found{
        {},
        is_bed_ || assay_.has_value(),
        sheet_.advice(
            "assay=COLUMN,role=COLUMN,sequence=COLUMN, or name=, forward=, reverse= and probe=")};
    const bool repeats = name_ && !is_distinct(*name_);
    std::string target;  // A merged cell is saved in its first row alone.
    for (const TableRow& row : sheet_.rows) {
      const auto cell = [&](std::optional<std::size_t> column) {
        return std::string(column ? row.field(*column) : "");
      };
      if (!cell(target_).empty()) target = cell(target_);
      const std::string name = cell(name_);
      if (letters_.size() == 1 && !letters_[0].second) {
        const std::string letters = letters_at(row, letters_[0].first);
        // Names that repeat, such as Forward or invA, are completed by the target or the role.
        const std::string ending = target_ != name_ ? name : cell(role_);
        const std::string whole = repeats && !target.empty() && !ending.empty()
                                      ? fmt::format("{}_{}", target, ending)
                                      : name;
        found.all.push_back({{whole.empty() ? letters : whole, letters},
                             row.line,
                             role_in(cell(role_)),
                             cell(assay_),
                             target});
        continue;
      }
      const std::string assay = assay_ && !cell(assay_).empty() ? cell(assay_)
                                : name.empty()                  ? fmt::format("line{}", row.line)
                                                                : name;
      const bool is_bare = std::ranges::all_of(
          letters_, [&](const auto& each) { return is_no_value(row.field(each.first)); });
      for (const auto& [column, role] : letters_) {
        if (is_no_value(row.field(column)) && !is_bare) continue;
        constexpr std::array<std::string_view, 3> titles{"forward", "reverse", "probe"};
        std::string title(sheet_.header.field(column));
        if (title.empty()) {
          title = role ? titles.at(static_cast<std::size_t>(*role)) : std::to_string(column + 1);
        }
        found.all.push_back(
            {{fmt::format("{}_{}", assay, title), letters_at(row, column)}, row.line, role, assay});
      }
    }
    if (is_bed_ && !assay_ && letters_.size() == 1) number_amplicons(sheet_.rows, found.all);
    return found;
  }

 private:
  [[nodiscard]] std::string letters_at(const TableRow& row, std::size_t column) const {
    const std::string_view written = row.field(column);
    std::string letters = bare_letters(written, alphabet_);
    if (letters.empty() || written == "NA") {
      sheet_.lines.fail(row.line, "no sequence in " + sheet_.describe(column));
    }
    const std::string stray = stray_in(letters, alphabet_);
    if (stray.empty()) return letters;
    sheet_.lines.fail(row.line,
                      fmt::format("'{}' in {} is no sequence: {} is no letter, and no label that "
                                  "klcf can tell from letters; leave it out, or write N for a base",
                                  written.substr(0, 200), sheet_.describe(column), stray));
  }

  /// Whether at least half of a column's cells spell, and one has `least` letters.
  [[nodiscard]] Sheet::Test holds(Alphabet alphabet, std::size_t least) const {
    return [=, this](std::size_t column) {
      std::ptrdiff_t lead = 0;
      std::size_t longest = 0;
      for (const TableRow& row :
           std::span(sheet_.rows).first(std::min<std::size_t>(sheet_.rows.size(), 1000))) {
        const std::string_view field = row.field(column);
        if (is_no_value(field)) continue;
        const bool is_spelt =
            spells(field, alphabet) ||
            (alphabet == Alphabet::dna && field.size() >= 12 && is_mostly_bases(field));
        lead += is_spelt ? 1 : -1;
        if (is_spelt) longest = std::max(longest, field.size());
      }
      return lead >= 0 && longest >= least;
    };
  }

  [[nodiscard]] bool is_distinct(std::size_t column) const {
    std::set<std::string_view> values;
    for (const TableRow& row : sheet_.rows) values.insert(row.field(column));
    return values.size() == sheet_.rows.size() && !values.contains("");
  }

  /// Cas-OFFinder's has a genome's path, a line of N with the PAM, and guides with their k.
  void refuse_search_file() const {
    const std::vector<TableRow>& rows = sheet_.rows;
    const std::string_view mask = rows.size() < 3 ? "" : first_word(rows[1].field(0));
    if (2 * static_cast<std::size_t>(std::ranges::count(mask, 'N')) > mask.size() &&
        mask.size() > 10 && spells(mask, Alphabet::dna) && !is_title(rows[0].field(0))) {
      sheet_.lines.fail(rows[1].line,
                        "this looks like an input file of Cas-OFFinder; list each guide with its "
                        "PAM, as in ACGT...NGG, and pass -k and --exact-end");
    }
  }

  /// Those of a sheet with an assay on each row.
  void find_oligo_columns() {
    bool is_named = false;
    for (const auto& [column_role, role] : {std::pair(ColumnRole::forward, OligoRole::forward),
                                            {ColumnRole::reverse, OligoRole::reverse},
                                            {ColumnRole::probe, OligoRole::probe}}) {
      const std::optional named = sheet_.named(column_role);
      is_named = is_named || named;
      const auto is_it = [&, wanted = role](std::size_t c) {
        return named ? c == *named
                     : role_in(sheet_.header.field(c)) == wanted && !sheet_.mentions("name")(c) &&
                           holds(Alphabet::dna, telling)(c);
      };
      for (const std::size_t column : sheet_.columns(is_it)) letters_.emplace_back(column, role);
    }
    std::ranges::sort(letters_);
    if (letters_.size() < 2 && !is_named) letters_.clear();
  }

  void find_letters(std::optional<Alphabet> asked) {
    const std::optional named = sheet_.named(ColumnRole::sequence);
    if (alphabet_ == Alphabet::dna && !named && !is_bed_) find_oligo_columns();
    const Sheet::Columns plain = sheet_.columns(holds(Alphabet::dna, telling));
    const auto is_plain = [&](std::size_t c) {
      return alphabet_ == Alphabet::dna && std::ranges::count(plain, c) > 0;
    };
    const Sheet::Test titled = sheet_.headed("seq sequence sequences");
    const Sheet::Columns found = Sheet::narrowed(
        sheet_.columns([&](std::size_t c) {
          return titled(c) || holds(alphabet_, 1)(c) || (!asked && holds(Alphabet::protein, 1)(c));
        }),
        {titled, [&](std::size_t c) { return is_bed_ && c == 6; }, is_plain,
         [&](std::size_t c) {
           return sheet_.mentions("seq")(c) || sheet_.headed(sequence_titles)(c);
         },
         [&](std::size_t c) { return !sheet_.mentions("name")(c) && !sheet_.headed("id")(c); },
         // Without headings, a name comes before its sequence.
         [&](std::size_t c) {
           return !is_plain(c) && c + 1 == sheet_.rows[0].fields.size() &&
                  (c == 1 || alphabet_ == Alphabet::bytes);
         },
         holds(alphabet_ == Alphabet::dna ? Alphabet::protein : alphabet_, telling)});
    if (letters_.empty() && !named && found.size() > 1 && std::ranges::all_of(found, is_plain)) {
      // Without headings, they are in an assay's usual order.
      for (const std::size_t column : found) {
        const bool is_usual = found.size() <= 3 && sheet_.heading(column).empty();
        letters_.emplace_back(column, is_usual
                                          ? std::optional(static_cast<OligoRole>(letters_.size()))
                                          : std::nullopt);
      }
    } else if (letters_.empty()) {
      const std::optional column = sheet_.choose(ColumnRole::sequence, found);
      if (!column) sheet_.ask("has no column of sequences", ColumnRole::sequence);
      letters_.emplace_back(*column, std::nullopt);
      if (!asked && !holds(Alphabet::dna, 1)(*column) && holds(Alphabet::protein, 1)(*column)) {
        alphabet_ = Alphabet::protein;
      }
    }
    Some others;
    for (const std::size_t c : plain) {
      if (is_plain(c) && !named && !is_letters(c) && holds(Alphabet::dna, 12)(c)) {
        others.add(sheet_.describe(c));
      }
    }
    if (others.count() > 0) {
      sheet_.lines.warn(0, "did not search the sequences in " + others.text());
    }
  }

  [[nodiscard]] bool is_letters(std::size_t column) const {
    return std::ranges::any_of(letters_, [&](const auto& each) { return each.first == column; });
  }

  void find_labels() {
    const auto first = [&](ColumnRole role, const Sheet::Test& test,
                           std::initializer_list<Sheet::Test> better) {
      const Sheet::Columns found = Sheet::narrowed(
          sheet_.columns([&](std::size_t c) { return !is_letters(c) && test(c); }), better);
      const std::optional named = sheet_.named(role);
      return named || found.empty() ? named : found[0];
    };
    const auto is_text = [&](std::size_t c) { return !number_in(sheet_.rows.back().field(c)); };
    const auto has_roles = [&](std::size_t c) {
      return std::ranges::all_of(sheet_.rows, [&](const TableRow& row) {
        const std::string rest = assay_in(row.field(c));
        return role_in(row.field(c)) && (rest.empty() || is_among(rest, "primer"));
      });
    };
    role_ = first(ColumnRole::role,
                  [&](std::size_t c) {
                    return has_roles(c) || sheet_.headed("type role direction orientation")(c);
                  },
                  {has_roles});
    // Numbers that repeat are a count of mismatches or a pool, and name nothing.
    name_ = first(ColumnRole::name,
                  [&](std::size_t c) {
                    return !sheet_.headed("start end strand length tm pool")(c) &&
                           (has_header_ || is_text(c) || is_distinct(c));
                  },
                  {[&](std::size_t c) { return is_bed_ && c == 3; }, sheet_.headed("name"),
                   [&](std::size_t c) { return c != role_; },
                   [&](std::size_t c) { return sheet_.mentions("name")(c) && is_distinct(c); },
                   [&](std::size_t c) {
                     return sheet_.headed("id")(c) || sheet_.heading(c).ends_with(" id") ||
                            sheet_.heading(c).ends_with("_id") || sheet_.headed(sequence_titles)(c);
                   },
                   is_text, std::bind_front(&PatternTable::is_distinct, this)});
    const Sheet::Test is_assay =
        sheet_.headed("assay assay_name assay_id amplicon amplicon_name amplicon_id set pair");
    assay_ = first(
        ColumnRole::assay,
        [&](std::size_t c) { return letters_.size() == 1 && is_assay(c) && (c != name_ || role_); },
        {sheet_.mentions("assay"), sheet_.mentions("amplicon")});
    const Sheet::Columns targets = sheet_.columns([&](std::size_t c) {
      return !is_letters(c) && sheet_.mentions("target gene locus marker")(c);
    });
    target_ = !targets.empty()          ? targets[0]
              : assay_                  ? assay_
              : role_ != name_ && role_ ? name_
                                        : std::nullopt;
  }

  Sheet sheet_;
  Alphabet alphabet_;
  bool has_header_ = false;
  bool is_bed_ = false;
  std::vector<std::pair<std::size_t, std::optional<OligoRole>>> letters_;
  std::optional<std::size_t> name_, role_, assay_, target_;
};

}  // namespace

Oligos read_pattern_table(LineReader& lines, std::optional<Alphabet> alphabet,
                          const NamedColumns& named) {
  return PatternTable(lines, alphabet, named).oligos();
}

}  // namespace klcf
