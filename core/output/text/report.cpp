#include "core/output/text/report.hpp"

#include <map>
#include <mutex>
#include <set>

#include <fmt/format.h>

#include "core/aligned/snps/numbering.hpp"
#include "core/aligned/snps/pair_counter.hpp"
#include "core/base/strings/names.hpp"
#include "core/base/strings/option_names.hpp"
#include "core/output/plot/spanning_plot.hpp"
#include "core/output/plot/svg.hpp"
#include "core/output/text/report_assets.hpp"

namespace klcf {
namespace {

using Cells = std::vector<std::string>;
using Members = std::vector<std::size_t>;

std::string counted(std::size_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

/// The values that are not empty, with their counts, commonest first.
std::vector<std::pair<std::string, std::size_t>> by_frequency(
    const Members& members, const std::function<std::string(std::size_t)>& value_of) {
  std::map<std::string, std::size_t> counts;
  for (const std::size_t genome : members) ++counts[value_of(genome)];
  counts.erase("");
  std::vector<std::pair<std::string, std::size_t>> values(counts.begin(), counts.end());
  std::ranges::stable_sort(values, std::greater(), &std::pair<std::string, std::size_t>::second);
  return values;
}

class Report {
 public:
  Report(const Cohort& cohort, const SnpClusters& clusters, const ReportOptions& wanted,
         const ForEach& for_each)
      : cohort_(cohort),
        levels_(clusters.levels),
        earlier_(wanted.earlier),
        metadata_(wanted.metadata != nullptr ? *wanted.metadata : no_metadata_),
        for_each_(for_each),
        members_(cohort.members()),
        groups_(levels_.size()) {
    if (earlier_ != nullptr) places_ = earlier_places(cohort.names, *earlier_);
    for (std::size_t l = 0; l < levels_.size(); ++l) {
      for (const std::size_t genome : members_) {
        groups_[l][levels_[l].numbers[genome]].push_back(genome);
      }
    }
    for (std::size_t c = 0; c < metadata_.headings.size(); ++c) {
      if (c != metadata_.date_column) other_columns_.push_back(c);
    }
    // A table has room for a few: places first, and then those whose values repeat.
    shown_columns_ = other_columns_;
    std::ranges::stable_sort(shown_columns_, {}, [&](std::size_t c) {
      const bool is_place =
          has_any_of(metadata_.headings[c],
                     "place location country region city state county site hospital ward");
      return std::pair(!is_place, by_frequency(members_, column(c)).size() == members_.size());
    });
    shown_columns_.resize(std::min<std::size_t>(shown_columns_.size(), 3));
  }

  std::string page(std::span<const SnpLink> tree, std::string_view command,
                   std::string_view version) && {
    element("h1", fmt::format("SNP clusters of {}", counted(cohort_.names.size(), "isolate")));
    add_changes();
    add_clusters();
    add_tree(tree);
    add_neighbours();
    add_left_out();
    element("h2", "How this was made");
    const std::string rule = cohort_.has_tracts
                                 ? "Dense tracts, as of recombination, are left out."
                                 : fmt::format("The least spacing is {}.", cohort_.min_spacing);
    table({}, {{"Command", std::string(command)},
               {"Reference",
                fmt::format("{}, {} bases", cohort_.reference.name(), cohort_.reference.size())},
               {"Counts",
                "They are estimates, from aligning each assembly to the reference. Clusters are by "
                "single linkage. " +
                    rule},
               {"Version", fmt::format("klcf {}", version)}});
    return fmt::format("{}{}{}", report_head, html_, report_foot);
  }

 private:
  /// All text goes through this, table() or xml_text.
  void element(std::string_view tag, std::string_view text) {
    html_ += fmt::format("<{0}>{1}</{0}>", tag, xml_text(text));
  }

  void table(const Cells& headings, const std::vector<Cells>& rows) {
    if (rows.empty()) return;
    html_ += "<table><thead><tr>";
    for (const std::string& heading : headings) element("th", heading);
    html_ += "</tr></thead>\n";
    for (const Cells& row : rows) {
      html_ += "<tr>";
      for (const std::string& cell : row) element("td", cell);
      html_ += "</tr>\n";
    }
    html_ += "</table>\n";
  }

  [[nodiscard]] bool is_new(std::size_t genome) const {
    return earlier_ == nullptr || !places_[genome];
  }
  [[nodiscard]] std::function<std::string(std::size_t)> column(std::size_t c) const {
    return [this, c](std::size_t genome) { return metadata_.cells[genome][c]; };
  }

  [[nodiscard]] std::string some_names(const Members& genomes, std::size_t most) const {
    Some names(most);
    for (const std::size_t genome : genomes) names.add(cohort_.names[genome]);
    return names.text();
  }

  [[nodiscard]] std::string dates_of(const Members& genomes) const {
    std::set<std::string_view> dates;
    Some unclear(2);
    for (const std::size_t genome : genomes) {
      const std::string& cell = metadata_.cells[genome][metadata_.date_column.value_or(0)];
      if (!metadata_.dates[genome].empty()) {
        dates.insert(metadata_.dates[genome]);
      } else if (!cell.empty()) {
        unclear.add(cell);
      }
    }
    Some parts(2, "; ");
    if (!dates.empty()) {
      parts.add(dates.size() == 1 ? std::string(*dates.begin())
                                  : fmt::format("{} to {}", *dates.begin(), *dates.rbegin()));
    }
    if (unclear.count() > 0) parts.add("ambiguous or unreadable: " + unclear.text());
    return parts.text();
  }

  /// Adds the dates and the shown columns to a row; or, for no genomes, their headings.
  [[nodiscard]] Cells with_metadata(Cells row, const Members& genomes) const {
    if (metadata_.date_column) {
      row.push_back(genomes.empty() ? metadata_.headings[*metadata_.date_column]
                                    : dates_of(genomes));
    }
    for (const std::size_t c : shown_columns_) {
      Some values(4);
      for (const auto& [value, count] : by_frequency(genomes, column(c))) {
        values.add(genomes.size() == 1 ? value : fmt::format("{} ({})", value, count));
      }
      row.push_back(genomes.empty() ? metadata_.headings[c] : values.text());
    }
    return row;
  }

  void add_changes() {
    element("h2", "What has changed");
    if (earlier_ == nullptr) {
      return element("p", "No earlier clusters were kept, so every isolate is new.");
    }
    const std::vector gone = departed(places_, *earlier_);
    Some left(20);
    for (const std::string_view name : gone) left.add(name);
    element("p", fmt::format("Since {}: {}, and {} no longer in the collection{}{}.",
                             earlier_->source.empty() ? "the earlier run" : earlier_->source,
                             counted(std::count(places_.begin(), places_.end(), std::nullopt),
                                     "new isolate"),
                             gone.size(), gone.empty() ? "" : ": ", left.text()));
    std::vector<Cells> rows;
    for (std::size_t l = 0; l < levels_.size(); ++l) {
      for (const auto& [number, genomes] : groups_[l]) {
        const ClusterChange change = levels_[l].changes.at(genomes[0]);
        if (change == ClusterChange::same ||
            (change == ClusterChange::fresh && genomes.size() == 1)) {
          continue;
        }
        std::set<std::size_t> before;
        Members added;
        for (const std::size_t genome : genomes) {
          const std::size_t old =
              is_new(genome) ? 0 : earlier_->levels[l].numbers[places_[genome].value_or(0)];
          old == 0 ? added.push_back(genome) : void(before.insert(old));
        }
        Some numbers(10);
        for (const std::size_t old : before) numbers.add(std::to_string(old));
        rows.push_back({std::to_string(levels_[l].max_snps), std::to_string(number),
                        std::string(name_of(change)), numbers.text(),
                        std::to_string(genomes.size()), some_names(added, 8)});
      }
    }
    if (rows.empty()) element("p", "No cluster has formed, grown, merged or split.");
    table({"Within SNPs", "Cluster", "Change", "Was", "Isolates", "Joined by"}, rows);
  }

  /// The fewest and the most snps in each cluster of each level. Those of lower levels lie within
  /// the last's.
  [[nodiscard]] std::vector<std::map<std::size_t, Interval>> snp_ranges() const {
    std::vector<std::map<std::size_t, Interval>> ranges(levels_.size());
    constexpr Interval none{~Position{0}, 0};
    const auto widen = [](Interval& range, Interval more) {
      range = {std::min(range.start, more.start), std::max(range.end, more.end)};
    };
    std::mutex mutex;
    for_each_(members_.size(), [&](std::size_t m) {
      const std::size_t genome = members_[m];
      PairCounter counter(cohort_);
      std::vector own(levels_.size(), none);
      for (const std::size_t other : groups_.back().at(levels_.back().numbers[genome])) {
        const SnpDistance found = other < genome ? counter.count(other, genome) : SnpDistance{};
        for (std::size_t l = 0; l < levels_.size() && found.sites > 0; ++l) {
          if (levels_[l].numbers[other] == levels_[l].numbers[genome]) {
            widen(own[l], {found.snps, found.snps});
          }
        }
      }
      const std::scoped_lock lock(mutex);
      for (std::size_t l = 0; l < levels_.size(); ++l) {
        widen(ranges[l].try_emplace(levels_[l].numbers[genome], none).first->second, own[l]);
      }
    });
    return ranges;
  }

  void add_clusters() {
    element("h2", "Clusters");
    const auto ranges = snp_ranges();
    for (std::size_t l = 0; l < levels_.size(); ++l) {
      std::vector<Cells> rows;
      for (const auto& [number, genomes] : groups_[l]) {
        if (genomes.size() == 1) continue;
        const auto [fewest, most] = ranges[l].at(number);
        rows.push_back(with_metadata(
            {std::to_string(number), std::to_string(genomes.size()),
             fewest == most ? std::to_string(most) : fmt::format("{}–{}", fewest, most)},
            genomes));
        rows.back().push_back(some_names(genomes, 6));
      }
      element("h3", fmt::format("Within {}: {}, and {} alone", counted(levels_[l].max_snps, "SNP"),
                                counted(rows.size(), "cluster"),
                                counted(groups_[l].size() - rows.size(), "isolate")));
      Cells headings = with_metadata({"Cluster", "Isolates", "SNPs"}, {});
      headings.emplace_back("Names");
      table(headings, rows);
    }
  }

  void add_tree(std::span<const SnpLink> tree) {
    std::vector<std::pair<std::string, std::function<std::string(std::size_t)>>> choices;
    for (std::size_t l = levels_.size(); l-- > 0;) {
      choices.emplace_back(
          fmt::format("cluster within {}", counted(levels_[l].max_snps, "SNP")),
          [this, l](std::size_t genome) {
            const std::size_t number = levels_[l].numbers[genome];
            return groups_[l].at(number).size() > 1 ? fmt::format("cluster {}", number) : "";
          });
    }
    if (earlier_ != nullptr) {
      choices.emplace_back("new isolates", [this](std::size_t genome) {
        return std::string(is_new(genome) ? "new" : "");
      });
    }
    if (metadata_.date_column) {
      choices.emplace_back(
          "month", [this](std::size_t genome) { return metadata_.dates[genome].substr(0, 7); });
      choices.emplace_back(
          "year", [this](std::size_t genome) { return metadata_.dates[genome].substr(0, 4); });
    }
    for (const std::size_t c : other_columns_) {
      choices.emplace_back(metadata_.headings[c], column(c));
    }

    element("h2", "Minimum spanning tree");
    element("p", fmt::format("Each isolate is joined to a nearest relative. The numbers are SNPs, "
                             "and a link of more than {} is dashed.{}",
                             levels_.back().max_snps,
                             earlier_ != nullptr ? " New isolates have a black ring." : ""));
    html_ += R"(<p><label>Colour by <select id="colour">)";
    for (const auto& choice : choices) element("option", choice.first);
    html_ += "</select></label></p>\n";
    std::vector<std::string> colours(cohort_.names.size());
    for (const auto& [title, value_of] : choices) {
      html_ +=
          &title == &choices[0].first ? R"(<p class="legend">)" : R"(<p class="legend" hidden>)";
      const auto values = by_frequency(members_, value_of);
      std::map<std::string, char> marks{{"", 'n'}};
      for (std::size_t v = 0; v < std::min(values.size(), report_colours); ++v) {
        html_ += fmt::format(R"x(<span data-c="{}">{} ({})</span>)x", v,
                             xml_text(shortened(values[v].first, 60)), values[v].second);
        marks[values[v].first] = static_cast<char>('0' + v);
      }
      if (values.size() > report_colours) {
        html_ += fmt::format(R"(<span data-c="o">{}</span>)",
                             counted(values.size() - report_colours, "other"));
      }
      html_ += "<span data-c=\"n\">none</span></p>\n";
      for (const std::size_t genome : members_) {
        colours[genome] += marks.try_emplace(value_of(genome), 'o').first->second;
      }
    }
    const std::vector labels = distinct_labels(cohort_.names, 36);
    const auto attributes = [&](std::size_t g) {
      return fmt::format(R"({}data-c="{}" data-all="{}")",
                         earlier_ != nullptr && is_new(g) ? R"(class="new" )" : "", colours[g][0],
                         colours[g]);
    };
    const auto details = [&](std::size_t g) {
      Some parts(4, " · ");
      for (const std::string& cell : with_metadata({choices[0].second(g)}, {g})) {
        if (!cell.empty() && !parts.is_full()) parts.add(shortened(cell, 24));
      }
      return xml_text(parts.text());
    };
    html_ += spanning_plot({members_, tree, levels_.back().max_snps, attributes,
                            [&](std::size_t g) { return xml_text(labels[g]); }, details});
  }

  void add_neighbours() {
    constexpr std::size_t shown = 3;
    Members added;
    std::ranges::copy_if(members_, back_inserter(added),
                         [&](std::size_t genome) { return is_new(genome); });
    std::vector<Cells> rows(added.size());
    for_each_(added.size(), [&](std::size_t i) {
      PairCounter counter(cohort_);
      std::multimap<Position, std::size_t> nearest;
      // Its clusters are searched from the smallest out, until no other isolate can be as near.
      for (std::size_t l = 0; l <= levels_.size(); ++l) {
        const auto number = [&](std::size_t level, std::size_t genome) {
          return levels_[level].numbers[genome];
        };
        if (l > 0 && nearest.size() == shown &&
            nearest.rbegin()->first <= levels_[l - 1].max_snps) {
          break;
        }
        for (const std::size_t other :
             l < levels_.size() ? groups_[l].at(number(l, added[i])) : members_) {
          if (other == added[i] || (l > 0 && number(l - 1, other) == number(l - 1, added[i]))) {
            continue;
          }
          const std::optional found = counter.within(
              added[i], other,
              nearest.size() < shown ? PairCounter::no_limit : nearest.rbegin()->first);
          if (found && found->sites > 0) nearest.emplace(found->snps, other);
          if (nearest.size() > shown) nearest.erase(std::prev(nearest.end()));
        }
      }
      Some numbers(levels_.size(), " / ");
      for (const SnpClusters::Level& level : levels_) {
        numbers.add(std::to_string(level.numbers[added[i]]));
      }
      Some neighbours(shown);
      for (const auto& [snps, other] : nearest) {
        neighbours.add(fmt::format("{} ({})", cohort_.names[other], snps));
      }
      rows[i] =
          with_metadata({cohort_.names[added[i]], numbers.text(), neighbours.text()}, {added[i]});
    });
    Some thresholds(levels_.size(), " / ");
    for (const SnpClusters::Level& level : levels_) thresholds.add(std::to_string(level.max_snps));
    element("h2", "Nearest neighbours of the new isolates");
    if (rows.empty()) element("p", "There is none.");
    table(
        with_metadata(
            {"Isolate", fmt::format("Cluster within {}", thresholds.text()), "Nearest (SNPs)"}, {}),
        rows);
  }

  void add_left_out() {
    std::vector<Position> counts;
    counts.reserve(cohort_.genomes.size());
    for (const Calls& calls : cohort_.genomes) counts.push_back(calls.count);
    std::ranges::sort(counts);
    const auto percent = [&](Position calls) { return 100.0 * calls / cohort_.reference.size(); };
    std::vector<Cells> rows;
    for (std::size_t g = 0; g < counts.size(); ++g) {
      if (cohort_.is_ok(g)) continue;
      const Calls& calls = cohort_.genomes[g];
      rows.push_back(
          {cohort_.names[g], std::string(name_of(cohort_.statuses[g])),
           cohort_.statuses[g] == GenomeStatus::poor
               ? fmt::format("It has calls on {:.1f}% of the reference, and the median isolate on "
                             "{:.1f}%. It may be a failed assembly, or another species.",
                             percent(calls.count), percent(counts[counts.size() / 2]))
               : fmt::format("It has two-base codes at {}, many of them where other isolates "
                             "differ. It may hold two strains.",
                             counted(calls.codes.size(), "site"))});
    }
    std::ranges::sort(rows);
    element("h2", "Isolates in no cluster");
    if (rows.empty()) element("p", "None is poor or mixed.");
    table({"Isolate", "Status", "Why"}, rows);
  }

  const Metadata no_metadata_{};
  const Cohort& cohort_;
  const std::vector<SnpClusters::Level>& levels_;
  const SnpClusters* earlier_;
  const Metadata& metadata_;
  const ForEach& for_each_;
  const Members members_;                               // Those that are ok, by name.
  std::vector<std::map<std::size_t, Members>> groups_;  // By level and number.
  std::vector<std::optional<std::size_t>> places_;
  std::vector<std::size_t> other_columns_;  // Than the date's.
  std::vector<std::size_t> shown_columns_;
  std::string html_;
};

}  // namespace

std::string report_page(const Cohort& cohort, std::span<const SnpLink> tree,
                        const SnpClusters& clusters, const ReportOptions& wanted,
                        std::string_view version, const ForEach& for_each) {
  return Report(cohort, clusters, wanted, for_each).page(tree, wanted.command, version);
}

}  // namespace klcf
