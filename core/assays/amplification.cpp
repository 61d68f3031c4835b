#include "core/assays/amplification.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include <fmt/format.h>

#include "core/assays/spelling.hpp"
#include "core/base/strings/names.hpp"
#include "klcf/error.hpp"

namespace klcf {
namespace {

/// 0 for N and the other codes.
BaseSet base_of(char letter) {
  static constexpr auto bases = [] {
    std::array<BaseSet, 256> table{};
    for (std::size_t i = 0; i < 10; ++i) {
      table["ACGTUacgtu"[i]] = 1U << std::min<std::size_t>(i % 5, 3);
    }
    return table;
  }();
  return bases[static_cast<unsigned char>(letter)];
}

bool has_unknown_base(std::string_view letters) { return !std::ranges::all_of(letters, base_of); }

/// On either strand, if the unknown letters matched.
bool may_bind(std::string_view oligo, std::string_view letters, std::size_t k) {
  std::vector<BaseSet> wanted;
  for (const char letter : bare_letters(oligo, Alphabet::dna)) {
    wanted.push_back(bases_meant_by(letter));
  }
  for (int strand = 0; strand < 2; ++strand) {
    for (std::size_t start = 0; start + wanted.size() <= letters.size(); ++start) {
      std::size_t mismatches = 0;
      for (std::size_t i = 0; i < wanted.size() && mismatches <= k; ++i) {
        mismatches += (base_of(letters[start + i]) & ~wanted[i]) != 0 ? 1 : 0;
      }
      if (mismatches <= k) return true;
    }
    std::ranges::reverse(wanted);
    std::ranges::transform(wanted, wanted.begin(), complement_of);
  }
  return false;
}

bool has_oligo(const std::vector<std::string>& oligos, std::string_view oligo) {
  const auto bare = [](std::string_view letters) { return bare_letters(letters, Alphabet::dna); };
  return std::ranges::count(oligos, bare(oligo), bare) > 0;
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
                             std::size_t k, Listener listener)
    : assays_(assays),
      wanted_(wanted),
      k_(k),
      listener_(std::move(listener)),
      tracks_(assays.size()) {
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
        uses_.push_back(
            {a, role,
             has_oligo(assays[a].forward, letters) && has_oligo(assays[a].reverse, letters)});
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
}

void Amplification::end_genome() {
  end_record();
  using enum AssayStatus;
  constexpr std::array statuses{ok, no_data, no_probe, no_data, one_primer, none};
  for (std::size_t a = 0; a < tracks_.size() && genome_; ++a) {
    const auto finding = static_cast<std::size_t>(std::exchange(tracks_[a].finding, Finding::none));
    const AssayResult result{a, *genome_, std::exchange(tracks_[a].products, 0),
                             statuses.at(finding)};
    if (listener_.result) listener_.result(result);
  }
}

void Amplification::start_record(std::string_view name) {
  end_record();
  record_ = name;
}

void Amplification::append(std::string_view letters) {
  while (!starts_.empty() && starts_.front().first + wanted_.max_size <= size()) {
    settle_next(size());
  }
  // A primer on the reverse strand looks back as far as a product reaches.
  const std::size_t next = (starts_.empty() ? size() : starts_.front().first) - dropped_;
  if (next > wanted_.max_size + letters_.size() / 2) {
    letters_.erase(0, next - wanted_.max_size);
    dropped_ += next - wanted_.max_size;
  }
  letters_ += letters;
  if (wanted_.circular) head_ += letters.substr(0, wanted_.max_size - head_.size());
}

void Amplification::add(const Site& site) {
  while (!starts_.empty() && starts_.front().first + wanted_.max_size <= site.start) {
    settle_next(size());
  }
  const Binding binding{site.start, site.end, site.mismatches, site.strand, uses_[site.pattern]};
  wait(binding);
  if (wanted_.circular && site.start < wanted_.max_size) head_bindings_.push_back(binding);
  if (binding.use.role == OligoRole::probe) return;

  Track& track = tracks_[binding.use.assay];
  const auto role = static_cast<std::size_t>(binding.use.role);
  track.has_site.at(role) = true;
  if (site.strand == Strand::forward) {
    track.last_forward.at(role) = earlier_letters_ + site.start;
  } else if (const std::optional left = track.last_forward.at(1 - role);
             left && *left >= earlier_letters_) {
    track.shortest_span = std::min(track.shortest_span, earlier_letters_ + site.end - *left);
  }
}

void Amplification::wait(const Binding& binding) {
  std::deque<Binding>& waiting = tracks_[binding.use.assay].waiting;
  if (waiting.empty() || waiting.back().start != binding.start) {
    starts_.emplace_back(binding.start, binding.use.assay);
  }
  waiting.push_back(binding);
}

void Amplification::end_record() {
  const std::size_t end = size();
  letters_ += std::exchange(head_, {});
  for (Binding again : std::exchange(head_bindings_, {})) {  // One turn later.
    again.start += end;
    again.end += end;
    wait(again);
  }
  while (!starts_.empty()) settle_next(end);
  earlier_letters_ += end;
  letters_.clear();
  dropped_ = 0;
}

void Amplification::settle_next(std::size_t record_end) {
  const std::size_t start = starts_.front().first;
  const std::size_t most =
      wanted_.circular ? std::min(wanted_.max_size, record_end) : wanted_.max_size;
  std::vector<Product> products;
  for (; !starts_.empty() && starts_.front().first == start; starts_.pop_front()) {
    Track& track = tracks_[starts_.front().second];
    const auto later = std::ranges::upper_bound(track.waiting, start, {}, &Binding::start);
    std::for_each(track.waiting.begin(), later, [&](const Binding& binding) {
      if (binding.use.role == OligoRole::probe) return;
      if (binding.strand == Strand::forward && start < record_end) {
        add_products(binding, most, products);
      }
      if (listener_.result && track.finding > Finding::unread_primer) {
        track.finding = std::min(track.finding, finding_of(binding, most, record_end));
      }
    });
    track.waiting.erase(track.waiting.begin(), later);
  }

  // Alternates with the same ends make one product, and the best of them stands for it.
  const auto place = [](const Product& p) { return std::tuple(p.assay, p.end, p.strand); };
  std::ranges::sort(products, {}, [&](const Product& p) {
    return std::tuple(place(p), p.forward_mismatches + p.reverse_mismatches, p.forward_mismatches);
  });
  const auto same = [&](const Product& a, const Product& b) { return place(a) == place(b); };
  products.erase(std::unique(products.begin(), products.end(), same), products.end());
  for (const Product& product : products) {
    Track& track = tracks_[product.assay];
    ++track.products;
    track.has_amplified = true;
    if (listener_.result && track.finding != Finding::ok) {
      track.finding = std::min(track.finding, finding_of(product));
    }
    if (listener_.product) listener_.product(product);
  }
}

void Amplification::add_products(const Binding& left, std::size_t most,
                                 std::vector<Product>& products) const {
  const std::deque<Binding>& waiting = tracks_[left.use.assay].waiting;
  const auto beyond = std::ranges::lower_bound(waiting, left.start + most, {}, &Binding::start);
  std::map<Position, std::size_t> probe_ends;  // The earliest, by mismatches.
  std::for_each(waiting.begin(), beyond, [&](const Binding& probe) {
    if (probe.use.role != OligoRole::probe) return;
    std::size_t& end = probe_ends.try_emplace(probe.mismatches, probe.end).first->second;
    end = std::min(end, probe.end);
  });
  const bool is_forward = left.use.role == OligoRole::forward;
  const OligoRole partner = is_forward ? OligoRole::reverse : OligoRole::forward;
  std::for_each(waiting.begin(), beyond, [&](const Binding& right) {
    if (right.strand != Strand::reverse || right.use.role != partner || right.end < left.end ||
        right.end > left.start + most) {
      return;
    }
    if (!is_forward && left.use.is_both_primers && right.use.is_both_primers) {
      return;  // It is listed on +.
    }
    const auto probe = std::ranges::find_if(
        probe_ends, [&](const auto& each) { return each.second <= right.end; });
    products.push_back({left.use.assay, genome_ ? std::string_view(*genome_) : "", record_,
                        is_forward ? Strand::forward : Strand::reverse, left.start, right.end,
                        (is_forward ? left : right).mismatches,
                        (is_forward ? right : left).mismatches,
                        probe == probe_ends.end() ? std::nullopt : std::optional(probe->first),
                        letters_of(left.start, right.end)});
  });
}

Amplification::Finding Amplification::finding_of(const Product& product) const {
  const std::vector<std::string>& probes = assays_[product.assay].probes;
  if (product.probe_mismatches || probes.empty()) return Finding::ok;
  const auto may_be_unread = [&](const std::string& probe) {
    return may_bind(probe, product.letters, k_);
  };
  return has_unknown_base(product.letters) && std::ranges::any_of(probes, may_be_unread)
             ? Finding::unread_probe
             : Finding::no_probe;
}

/// Of a primer without a product: whether the sequence shows that its partner has no site.
Amplification::Finding Amplification::finding_of(const Binding& primer, std::size_t most,
                                                 std::size_t record_end) const {
  const std::size_t length = primer.end - primer.start;
  const std::size_t ahead = std::max(most, length) - length;
  const bool is_forward = primer.strand == Strand::forward;
  const bool leaves = is_forward ? primer.end + ahead > (wanted_.circular ? size() : record_end)
                                 : primer.start < ahead;
  // In a circle, the primer's other turn tells.
  if (leaves) return wanted_.circular ? Finding::one_primer : Finding::unread_primer;
  const std::size_t start = is_forward ? primer.end : primer.start - ahead;
  return has_unknown_base(letters_of(start, start + ahead)) ? Finding::unread_primer
                                                            : Finding::one_primer;
}

std::string Amplification::advice() const {
  constexpr std::size_t longest_without_tail = 30;
  constexpr std::size_t longest_product = 50'000;  // Of a long-range PCR.
  const bool is_empty = std::ranges::none_of(tracks_, &Track::has_amplified);
  Some too_long;
  Some unbound;
  for (std::size_t a = 0; a < tracks_.size(); ++a) {
    const Track& track = tracks_[a];
    if (track.has_amplified) continue;
    if (track.shortest_span > wanted_.max_size &&
        track.shortest_span <= (is_empty ? max_genome_size : longest_product)) {
      too_long.add(fmt::format("{} ({} letters)", assays_[a].name, track.shortest_span));
    }
    const auto may_have_tail = [&](std::size_t role, const std::vector<std::string>& primers) {
      return !track.has_site.at(role) &&
             (is_empty || bare_letters(primers[0], Alphabet::dna).size() > longest_without_tail);
    };
    if (may_have_tail(0, assays_[a].forward) || may_have_tail(1, assays_[a].reverse)) {
      unbound.add(assays_[a].name);
    }
  }
  Some advice(2, "; ");
  if (too_long.count() > 0) {
    advice.add(
        fmt::format("the primers of {} face each other beyond --max-size {}, so try a larger one",
                    too_long.text(), wanted_.max_size));
  }
  if (unbound.count() > 0) {
    advice.add(
        fmt::format("a primer of {} has no site in any genome, so try a larger -k, or leave out "
                    "any 5' tail, such as an adapter",
                    unbound.text()));
  }
  return advice.count() == 0 ? "" : "no product: " + advice.text();
}

}  // namespace klcf
