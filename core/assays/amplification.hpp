// From the sites of primers and probes to the products of assays.
#pragma once

#include <array>
#include <deque>
#include <functional>
#include <string>
#include <vector>

#include "core/assays/oligo_roles.hpp"
#include "klcf/assays.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

/// Takes genomes one record at a time, with the sites of patterns() in the order of their starts.
/// It holds only the letters and the sites within a product's reach.
class Amplification {
 public:
  /// Either may be empty.
  struct Listener {
    std::function<void(const Product&)> product;
    std::function<void(const AssayResult&)> result;
  };

  /// Throws UsageError if an assay lacks a primer.
  Amplification(const std::vector<Assay>& assays, const PcrOptions& wanted, std::size_t k,
                Listener listener);

  /// All the primers, and then the probes.
  [[nodiscard]] const std::vector<Pattern>& patterns() const { return patterns_; }
  [[nodiscard]] std::size_t primer_count() const { return primer_count_; }

  void start_genome(std::string_view name);
  void start_record(std::string_view name);
  /// After the sites that start in the earlier letters.
  void append(std::string_view letters);
  void add(const Site& site);
  void finish() { end_genome(); }

  /// Once finished: what to try for the assays that gave no product in any genome. It may be empty.
  [[nodiscard]] std::string advice() const;

 private:
  struct Use {
    std::size_t assay;
    OligoRole role;
    bool is_both_primers;
  };

  struct Binding {
    std::size_t start;
    std::size_t end;
    Position mismatches;
    Strand strand;
    Use use;
  };

  /// An AssayStatus, with the two reasons for no_data apart. The first that holds counts.
  enum class Finding : std::uint8_t { ok, unread_probe, no_probe, unread_primer, one_primer, none };

  struct Track {
    std::deque<Binding> waiting;
    std::size_t products = 0;  // This and the next are of the genome.
    Finding finding = Finding::none;
    // Of the whole run, for the advice. The arrays are by the primer's role.
    bool has_amplified = false;
    std::array<bool, 2> has_site{};
    std::array<std::optional<std::size_t>, 2> last_forward{};  // Among all the run's letters.
    std::size_t shortest_span = std::string::npos;
  };

  [[nodiscard]] std::size_t size() const { return dropped_ + letters_.size(); }
  [[nodiscard]] std::string_view letters_of(std::size_t start, std::size_t end) const {
    return std::string_view(letters_).substr(start - dropped_, end - start);
  }

  void end_genome();
  void end_record();
  void wait(const Binding& binding);
  /// Gives out the products of the earliest start that waits. In a circle the letters go on past
  /// `record_end`, with the first ones again.
  void settle_next(std::size_t record_end);
  void add_products(const Binding& left, std::size_t most, std::vector<Product>& products) const;
  [[nodiscard]] Finding finding_of(const Product& product) const;
  [[nodiscard]] Finding finding_of(const Binding& primer, std::size_t most,
                                   std::size_t record_end) const;

  const std::vector<Assay>& assays_;
  PcrOptions wanted_;
  std::size_t k_;
  Listener listener_;
  std::vector<Pattern> patterns_;
  std::vector<Use> uses_;  // By pattern.
  std::size_t primer_count_ = 0;

  std::optional<std::string> genome_;
  std::vector<Track> tracks_;  // By assay.
  std::string record_;
  std::size_t earlier_letters_ = 0;  // Of the run's earlier records.
  std::size_t dropped_ = 0;          // Of this record's.
  std::string letters_;
  std::deque<std::pair<std::size_t, std::size_t>>
      starts_;        // Of the waiting bindings, with their assays.
  std::string head_;  // What a circle comes back to.
  std::vector<Binding> head_bindings_;
};

}  // namespace klcf
