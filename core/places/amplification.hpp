// From the sites of primers and probes to the products of assays.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/places/oligo_roles.hpp"
#include "klcf/assays.hpp"
#include "klcf/patterns.hpp"

namespace klcf {

/// Takes genomes one record at a time, with the sites of patterns() in the order of their starts.
class Amplification {
 public:
  /// Either may be empty.
  struct Listener {
    std::function<void(const Product&)> product;
    std::function<void(const AssayResult&)> result;
  };

  /// Throws UsageError if an assay lacks a primer.
  Amplification(const std::vector<Assay>& assays, const PcrOptions& wanted, Listener listener);

  /// All the primers, and then the probes.
  [[nodiscard]] const std::vector<Pattern>& patterns() const { return patterns_; }
  [[nodiscard]] std::size_t primer_count() const { return primer_count_; }

  void start_genome(std::string_view name);
  void start_record(std::string_view name);
  void append(std::string_view letters) { letters_ += letters; }
  void add(const Site& site);
  void finish() { end_genome(); }

 private:
  struct Use {
    std::size_t assay;
    OligoRole role;
  };

  struct Binding {
    std::size_t assay;
    std::size_t start;
    std::size_t end;
    Position mismatches;
    OligoRole role;
    Strand strand;
  };

  void end_genome();
  void end_record();
  /// Of one assay's bindings in the record.
  void add_products(std::vector<Binding> bindings, std::vector<Product>& products) const;
  [[nodiscard]] AssayStatus status_of(const Binding& primer) const;
  [[nodiscard]] std::string_view letters_of(std::size_t start, std::size_t end);
  void note(std::size_t assay, AssayStatus status);

  const std::vector<Assay>& assays_;
  PcrOptions wanted_;
  Listener listener_;
  std::vector<Pattern> patterns_;
  std::vector<Use> uses_;  // By pattern.
  std::size_t primer_count_ = 0;

  std::string genome_;
  std::vector<AssayResult> results_;  // Empty before the first genome.
  std::string record_;
  std::string letters_;
  std::vector<Binding> bindings_;
  std::string around_origin_;
};

}  // namespace klcf
