#include "core/places/amplification.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "klcf/error.hpp"

namespace klcf {
namespace {

bool has_unknown_base(std::string_view letters) {
  static constexpr auto is_unknown = [] {
    std::array<std::uint8_t, 256> table{};
    table.fill(1);
    for (const unsigned char base : std::string_view("ACGTUacgtu")) table[base] = 0;
    return table;
  }();
  return std::ranges::any_of(letters, [](unsigned char c) { return is_unknown[c] != 0; });
}

}  // namespace

std::string Product::sequence() const {
  constexpr std::string_view codes = "ACGTURYSWKMBDHV";
  constexpr std::string_view complements = "TGCAAYRSWMKVHDB";
  std::string text(letters);
  for (char& letter : text) {
    const std::size_t code = codes.find(static_cast<char>(letter & ~' '));
    const std::string_view spelling = strand == Strand::forward ? "ACGTTRYSWKMBDHV" : complements;
    letter = code == std::string_view::npos ? 'N' : spelling[code];
  }
  if (strand == Strand::reverse) std::ranges::reverse(text);
  return text;
}

Amplification::Amplification(const std::vector<Assay>& assays, const PcrOptions& wanted,
                             Listener listener)
    : assays_(assays), wanted_(wanted), listener_(std::move(listener)) {
  if (wanted.max_size == 0) throw UsageError("--max-size must be at least 1");
  wanted_.max_size = std::min(wanted.max_size, max_genome_size);
  const auto add_all = [&](std::vector<std::string> Assay::*oligos, OligoRole role) {
    for (std::size_t a = 0; a < assays.size(); ++a) {
      if ((assays[a].*oligos).empty() && role != OligoRole::probe) {
        throw UsageError(
            fmt::format("the assay {} needs a forward and a reverse primer", assays[a].name));
      }
      for (const std::string& letters : assays[a].*oligos) {
        patterns_.push_back({assays[a].name, letters});
        uses_.push_back({a, role});
      }
    }
  };
  add_all(&Assay::forward, OligoRole::forward);
  add_all(&Assay::reverse, OligoRole::reverse);
  primer_count_ = patterns_.size();
  add_all(&Assay::probes, OligoRole::probe);
}

void Amplification::start_genome(std::string_view name) {
  end_genome();
  genome_ = name;
  for (std::size_t a = 0; a < assays_.size(); ++a) results_.push_back({a, genome_});
}

void Amplification::end_genome() {
  end_record();
  if (listener_.result) std::ranges::for_each(results_, std::ref(listener_.result));
  results_.clear();
}

void Amplification::start_record(std::string_view name) {
  end_record();
  record_ = name;
}

void Amplification::add(const Site& site) {
  const auto [assay, role] = uses_[site.pattern];
  bindings_.push_back({assay, site.start, site.end, site.mismatches, role, site.strand});
}

void Amplification::note(std::size_t assay, AssayStatus status) {
  results_[assay].status = std::min(results_[assay].status, status);
}

void Amplification::end_record() {
  std::ranges::stable_sort(bindings_, {}, &Binding::assay);
  std::vector<Product> products;
  for (auto first = bindings_.begin(); first != bindings_.end();) {
    const auto last =
        std::ranges::upper_bound(first, bindings_.end(), first->assay, {}, &Binding::assay);
    add_products({first, last}, products);
    first = last;
  }

  // Alternates with the same ends make one product, and the best of them stands for it.
  const auto place = [](const Product& p) { return std::tuple(p.start, p.assay, p.end, p.strand); };
  std::ranges::sort(products, {}, [&](const Product& p) {
    return std::tuple(place(p), p.forward_mismatches + p.reverse_mismatches, p.forward_mismatches);
  });
  const auto same = [&](const Product& a, const Product& b) { return place(a) == place(b); };
  products.erase(std::unique(products.begin(), products.end(), same), products.end());
  for (Product& product : products) {
    ++results_[product.assay].products;
    const bool lacks_probe = !product.probe_mismatches && !assays_[product.assay].probes.empty();
    note(product.assay, lacks_probe ? AssayStatus::no_probe : AssayStatus::ok);
    if (!listener_.product) continue;
    product.letters = letters_of(product.start, product.end);
    listener_.product(product);
  }
  for (const Binding& binding : bindings_) {
    const bool matters = listener_.result && results_[binding.assay].status > AssayStatus::no_data;
    if (matters && binding.role != OligoRole::probe) note(binding.assay, status_of(binding));
  }
  bindings_.clear();
  letters_.clear();
}

void Amplification::add_products(std::vector<Binding> bindings,
                                 std::vector<Product>& products) const {
  const std::size_t size = letters_.size();
  const std::size_t most = std::min(wanted_.max_size, size);
  const std::size_t own = bindings.size();
  for (std::size_t i = 0; wanted_.circular && i < own && bindings[i].start < most; ++i) {
    Binding again = bindings[i];  // One turn later.
    again.start += size;
    again.end += size;
    bindings.push_back(again);
  }

  for (const Binding& left : std::span(bindings).first(own)) {
    if (left.role == OligoRole::probe || left.strand != Strand::forward) continue;
    const auto first = std::ranges::lower_bound(bindings, left.start, {}, &Binding::start);
    const std::span near(first, std::ranges::lower_bound(first, bindings.end(), left.start + most,
                                                         {}, &Binding::start));
    for (const Binding& right : near) {
      if (right.strand != Strand::reverse || right.role == OligoRole::probe ||
          right.role == left.role || right.end < left.end || right.end > left.start + most) {
        continue;
      }
      const bool is_forward = left.role == OligoRole::forward;
      Product product{left.assay,
                      genome_,
                      record_,
                      is_forward ? Strand::forward : Strand::reverse,
                      left.start,
                      right.end,
                      (is_forward ? left : right).mismatches,
                      (is_forward ? right : left).mismatches};
      for (const Binding& probe : assays_[left.assay].probes.empty() ? near.first(0) : near) {
        if (probe.role != OligoRole::probe || probe.end > right.end) continue;
        product.probe_mismatches =
            std::min(product.probe_mismatches.value_or(probe.mismatches), probe.mismatches);
      }
      products.push_back(product);
    }
  }
}

/// Of a primer without a product: whether the sequence shows that its partner has no site.
AssayStatus Amplification::status_of(const Binding& primer) const {
  const std::size_t size = letters_.size();
  const std::size_t length = primer.end - primer.start;
  const std::size_t most = wanted_.circular ? std::min(wanted_.max_size, size) : wanted_.max_size;
  const std::size_t ahead = std::max(most, length) - length;
  const bool is_forward = primer.strand == Strand::forward;
  if (!wanted_.circular && ahead > (is_forward ? size - primer.end : primer.start)) {
    return AssayStatus::no_data;
  }

  const std::size_t start = (is_forward ? primer.end : primer.start + size - ahead) % size;
  const std::string_view first = std::string_view(letters_).substr(start, ahead);
  const bool has_gap = has_unknown_base(first) ||
                       has_unknown_base(std::string_view(letters_).substr(0, ahead - first.size()));
  return has_gap ? AssayStatus::no_data : AssayStatus::one_primer;
}

std::string_view Amplification::letters_of(std::size_t start, std::size_t end) {
  const std::string_view part = std::string_view(letters_).substr(start, end - start);
  if (end <= letters_.size()) return part;
  return around_origin_.assign(part).append(letters_, 0, end - letters_.size());
}

}  // namespace klcf
