// Products and statuses of assays, against the brute force. KLCF_STRESS_ROUNDS sets the rounds.
#include <algorithm>
#include <map>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "tests/support/agreement.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/real_data.hpp"

namespace klcf::test {
namespace {

struct Amplified {
  std::vector<std::string> products;
  std::vector<std::pair<std::size_t, AssayStatus>> results;

  friend bool operator==(const Amplified&, const Amplified&) = default;
};

std::string product_row(const Product& p) {
  return fmt::format("{} {:06} {} {:06} {} {} {} {} {}", p.record, p.start, p.assay, p.end,
                     static_cast<int>(p.strand), p.forward_mismatches, p.reverse_mismatches,
                     p.probe_mismatches.value_or(99), p.letters);
}

Amplified amplified(const std::vector<Assay>& assays, const auto& genomes, const Options& options,
                    const PcrOptions& wanted) {
  Amplified found;
  amplify(assays, genomes,
          {[&](const Product& p) { found.products.push_back(product_row(p)); },
           [&](const AssayResult& r) { found.results.emplace_back(r.products, r.status); }},
          options, wanted);
  return found;
}

/// In the order in which they hold.
enum class Status : std::uint8_t { ok, unread_probe, no_probe, unread_primer, one_primer, none };
constexpr std::array public_statuses{AssayStatus::ok,         AssayStatus::no_data,
                                     AssayStatus::no_probe,   AssayStatus::no_data,
                                     AssayStatus::one_primer, AssayStatus::none};

/// The definition, on one record. A circle is written out three times.
class PlainPcr {
 public:
  PlainPcr(const std::string& record, std::size_t k, const PcrOptions& wanted)
      : text_(wanted.circular ? record + record + record : record),
        size_(record.size()),
        k_(k),
        wanted_(wanted),
        origin_(wanted.circular ? size_ : 0),
        most_(wanted.circular ? std::min(size_, wanted.max_size) : wanted.max_size) {}

  /// Adds the products, and returns the status.
  Status run(const Assay& assay, Product product, std::vector<std::string>& rows) const {
    Status status = Status::none;
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
      const bool is_forward = strand == Strand::forward;
      std::map<std::pair<std::size_t, std::size_t>, std::array<Position, 3>> best;
      for (const Place& left :
           places(is_forward ? assay.forward : assay.reverse, Strand::forward, wanted_.exact_end)) {
        if (left.start < origin_ || left.start >= origin_ + size_) continue;
        status = std::min(status, lone(left.end, left.start + most_));
        for (const Place& right : places(is_forward ? assay.reverse : assay.forward,
                                         Strand::reverse, wanted_.exact_end)) {
          if (right.start < left.start || right.end < left.end || right.end - left.start > most_ ||
              (!is_forward && assay.forward == assay.reverse)) {
            continue;
          }
          const std::array<Position, 3> counts{left.mismatches + right.mismatches,
                                               (is_forward ? left : right).mismatches,
                                               (is_forward ? right : left).mismatches};
          auto& kept = best.try_emplace({left.start, right.end}, counts).first->second;
          kept = std::min(kept, counts);
        }
      }
      for (const Place& right :
           places(is_forward ? assay.reverse : assay.forward, Strand::reverse, wanted_.exact_end)) {
        if (right.start < origin_ || right.start >= origin_ + size_) continue;
        status = std::min(status, right.end < most_ ? Status::unread_primer
                                                    : lone(right.end - most_, right.start));
      }
      for (const auto& [span, counts] : best) {
        const auto probe = best_probe(assay, span.first, span.second);
        rows.push_back(
            product_row({product.assay, "", product.record, strand, span.first - origin_,
                         span.second - origin_, counts[1], counts[2], probe,
                         std::string_view(text_).substr(span.first, span.second - span.first)}));
        const bool may_be_unread = best_probe(assay, span.first, span.second, true).has_value();
        status = std::min(status, probe || assay.probes.empty() ? Status::ok
                                  : may_be_unread               ? Status::unread_probe
                                                                : Status::no_probe);
      }
    }
    return status;
  }

 private:
  struct Place {
    std::size_t start;
    std::size_t end;
    Position mismatches;
  };

  [[nodiscard]] Status lone(std::size_t from, std::size_t to) const {
    return to > text_.size() || text_.find('N', from) < to ? Status::unread_primer
                                                           : Status::one_primer;
  }

  [[nodiscard]] std::optional<Position> best_probe(const Assay& assay, std::size_t start,
                                                   std::size_t end, bool n_matches = false) const {
    std::optional<Position> best;
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
      for (const Place& probe : places(assay.probes, strand, 0, n_matches)) {
        if (probe.start >= start && probe.end <= end) {
          best = std::min(best.value_or(99), probe.mismatches);
        }
      }
    }
    return best;
  }

  [[nodiscard]] std::vector<Place> places(const std::vector<std::string>& oligos, Strand strand,
                                          std::size_t exact, bool n_matches = false) const {
    std::vector<Place> found;
    for (const std::string& oligo : oligos) {
      for (std::size_t p = 0; oligo.size() <= size_ && p + oligo.size() <= text_.size(); ++p) {
        std::string site = text_.substr(p, oligo.size());
        if (strand == Strand::reverse) site = reverse_complement(site);
        Position mismatches = 0;
        for (std::size_t i = 0; i < site.size(); ++i) {
          const bool matches = site[i] == 'N'
                                   ? n_matches
                                   : (site[i] == oligo[i] || oligo[i] == 'N' ||
                                      (oligo[i] == 'R' && (site[i] == 'A' || site[i] == 'G')));
          mismatches += matches ? 0 : (i + exact < site.size() ? 1 : 99);
        }
        if (mismatches <= k_) found.push_back({p, p + site.size(), mismatches});
      }
    }
    return found;
  }

  std::string text_;
  std::size_t size_;
  std::size_t k_;
  PcrOptions wanted_;
  std::size_t origin_;
  std::size_t most_;
};

Assay assay_from(const std::string& circle, Simulator& random) {
  const std::string twice = circle + circle + circle + random.letters(99);
  const std::size_t start = random.below(circle.size() + 1);
  const auto oligos = [&](std::size_t offset, std::size_t count, bool is_reverse) {
    std::vector<std::string> made;
    while (made.size() < count) {
      std::string letters = twice.substr(start + offset + random.below(3), 6 + random.below(5));
      if (is_reverse) letters = reverse_complement(letters);
      made.push_back(random.mutated(letters, 0.06, "ACGTRN"));
    }
    return made;
  };
  Assay assay{"x", oligos(0, 1 + random.below(2), false),
              oligos(random.below(60), 1 + random.below(2), true),
              oligos(random.below(40), random.below(3), random.chance(0.5))};
  if (random.chance(0.5)) std::swap(assay.forward, assay.reverse);
  if (random.chance(0.1)) assay.reverse = assay.forward = {"ACGCGT"};  // A palindrome.
  return assay;
}

TEST_CASE("products and statuses are those of the brute force") {
  std::set<Status> seen;
  for (std::uint64_t seed = 0; seed < 8 * rounds_or(25); ++seed) {
    Simulator random(seed);
    Records records;
    while (records.size() <= seed % 3) {
      records.push_back(
          random.mutated(random.letters(random.below(250)), seed % 2 == 0 ? 0.03 : 0, "N"));
    }
    const std::vector<Assay> assays{assay_from(records[0], random),
                                    assay_from(records.back(), random)};
    const PcrOptions wanted{12 + random.below(90), seed % 4 == 0 ? 2U : 0U, seed % 5 < 2};
    const std::size_t k = seed % 7 / 3;

    Amplified plain;
    for (std::size_t a = 0; a < assays.size(); ++a) {
      const std::size_t before = plain.products.size();
      Status status = Status::none;
      for (std::size_t r = 0; r < records.size(); ++r) {
        status = std::min(status, PlainPcr(records[r], k, wanted)
                                      .run(assays[a], {a, "", std::to_string(r)}, plain.products));
      }
      plain.results.emplace_back(plain.products.size() - before,
                                 public_statuses.at(static_cast<std::size_t>(status)));
      seen.insert(status);
    }
    std::ranges::sort(plain.products);
    CAPTURE(seed);
    for (Options way : vector_engines()) {
      way.mismatches = k;
      REQUIRE(amplified(assays, std::vector{genome_of(records)}, way, wanted) == plain);
    }
  }
  CHECK(seen.size() == public_statuses.size());
}

TEST_CASE("a product may span the pieces in which a genome is searched") {
  Simulator random(3);
  const std::string genome = random.letters(1'200'000);
  std::vector<Assay> assays;
  for (std::size_t start = 0; start + 2500 < genome.size(); start += 2000) {
    assays.push_back(
        {"x", {genome.substr(start, 22)}, {reverse_complement(genome.substr(start + 2478, 22))}});
  }
  std::size_t count = 0;
  amplify(assays, std::vector{Genome("g", genome)}, {[&](const Product& product) {
            count += product.sequence() == genome.substr(2000 * product.assay, 2500) ? 1 : 0;
          }},
          {.mismatches = 1});
  CHECK(count == assays.size());
}

TEST_CASE("oligos are put together into assays as people write them") {
  Folder folder;
  const std::string f = "ACGTACGTTGCAAGTC";
  const std::string r = "TTGACCATGACGTAGG";
  const std::string p = "CCATGGATTACAGGCA";
  const auto read = [&](std::string_view layout) {
    return read_assays(folder.write("assays", fmt::format(fmt::runtime(layout), f, r, p)));
  };
  for (const std::string_view layout :
       {"name,forward,reverse,probe\nN1,{0},{1},{2}\n", "N1\t{0}\t{1}\t{2}\n",
        "Assay;Probe;Rev;Fwd\nN1;{2};{1};{0}\n", ">N1-F\n{0}\n>N1-P\n{2}\n>N1-R\n{1}\n",
        "name\tsequence\nF_N1\t{0}\nR_N1\t{1}\nprobe_N1\t{2}\n",
        "Target,Primer,Sequence\nN1,Forward,{0}\n,Reverse,{1}\n,Probe,{2}\n",
        "amplicon_name,primer_name,seq\nN1,FW_0,{0}\nN1,RW_14,{1}\nN1,PROBE_3,{2}\n",
        "id,pool,fP,rP,probe,amplicon\nN1,1,{0},{1},{2},{0}{2}\n",
        "assay,type,sequence\nN1,forward,{0}\nN1,reverse,{1}\nN1,probe,{2}\n",
        ("c\t0\t16\tN1_LEFT_1\t1\t+\t{0}\n"
         "c\t30\t46\tN1_PROBE_1\t1\t+\t{2}\n"
         "c\t90\t106\tN1_RIGHT_1\t1\t-\t{1}\n")}) {
    CAPTURE(layout);
    CHECK(read(layout) == std::vector<Assay>{{"N1", {f}, {r}, {p}}});
  }
  CHECK(read(">515F\n{0}\n>806R\n{1}\n") == std::vector<Assay>{{"515F+806R", {f}, {r}}});
  CHECK(read(">a_LEFT\n{0}\n>a_RIGHT\n{1}\n>a_LEFT_alt2\n{2}\n") ==
        std::vector<Assay>{{"a", {f, p}, {r}}});
  CHECK(error_of([&] {
          read(">a_LEFT\n{0}\n>a_RIGHT\n{1}\n>b_LEFT\n{2}\n");
        }).find("line 5: the assay b has no reverse") != std::string::npos);
}

TEST_CASE("no two assays are pooled, and where they might be klcf asks") {
  const std::string f = "ACGTACGTTGCAAGTC";
  const std::string r = "TTGACCATGACGTAGG";
  const auto names_in = [&](std::string_view layout, const NamedColumns& columns = {}) {
    std::string names;
    const std::string error = error_of([&] {
      for (const Assay& assay :
           read_assays(Folder().write("t", fmt::format(fmt::runtime(layout), f, r)),
                       {.columns = columns})) {
        names += assay.name + ' ';
      }
    });
    return names.empty() ? error : names;
  };
  CHECK(names_in("Target,Primer,Sequence\ninvA,Forward,{0}\ninvA,Reverse,{1}\nstx1,Forward,A{0}"
                 "\nstx1,Reverse,A{1}\n") == "invA stx1 ");
  CHECK(names_in("Gene,Direction,Sequence\nRNase P,F,{0}\nRNase P,R,{1}\nF gene,F,A{0}\nF "
                 "gene,R,A{1}\n") == "RNase P F gene ");
  CHECK(names_in(
            "Target,Name,Sequence\n16S,27F,{0}\n16S,1492R,{1}\nITS,ITS1F,A{0}\nITS,ITS4R,A{1}\n") ==
        "16S ITS ");
  CHECK(names_in(">MTB-complex_LEFT\n{0}\n>MTB-complex_RIGHT\n{1}\n") == "MTB-complex ");
  CHECK(
      names_in("g\t0\t16\tv1_1_LEFT_0\t1\t+\t{0}\ng\t90\t106\tv2_1_RIGHT_0\t1\t-\t{1}\n"
               "g\t900\t916\tkatG_1_LEFT_0\t1\t+\tA{0}\ng\t990\t1006\tkatG_1_RIGHT_0\t1\t-\tA{1}\n"
               "h\t0\t16\tkatG_1_LEFT_0\t1\t+\tC{0}\nh\t90\t106\tkatG_1_RIGHT_0\t1\t-\tC{1}\n") ==
      "v1_1 g_katG_1 h_katG_1 ");
  for (const std::string_view unclear :
       {"Primer,Sequence\nForward,{0}\nReverse,{1}\nForward,A{0}\nReverse,A{1}\n",
        "name,forward,reverse\nx,{0},{1}\nx,A{0},A{1}\n",
        "name,seq\nx_F1,{0}\nx_R1,{1}\nx_F2,A{0}\nx_R2,A{1}\n",
        "assay,name,seq\npanel,a_F,{0}\npanel,a_R,{1}\npanel,b_F,A{0}\npanel,b_R,A{1}\n"}) {
    CHECK_MESSAGE(names_in(unclear).find("--columns") != std::string::npos, std::string(unclear));
  }
  CHECK(names_in("name,forward,reverse\nx,{0},{1}\nx,A{0},A{1}\n", {{ColumnRole::assay, "name"}}) ==
        "x ");
}

TEST_CASE("published assays give their products" * on_real_data()) {
  const auto scheme = data_file("artic_v3.tsv");
  const std::vector<Assay> assays = read_assays(scheme);
  const Amplified artic =
      amplified(assays, CollectionFiles{{{data_file("MN908947.3.fa")}}}, {.mismatches = 0}, {});
  CHECK(std::ranges::count(artic.results, AssayStatus::ok,
                           &std::pair<std::size_t, AssayStatus>::second) == 98);
  CHECK(artic.products.at(0).starts_with("MN908947.3 000030 0 000410 0 0 0 99 ACCAACC"));

  std::vector<std::size_t> sizes;
  amplify({{"V4", {"GTGYCAGCMGCCGCGGTAA"}, {"GGACTACNVGGGTWTCTAAT"}}},
          CollectionFiles{{{bacterium("E.Coli/MG1655-K12")}}},
          {[&](const Product& product) { sizes.push_back(product.size()); }}, {.mismatches = 0});
  CHECK(sizes == std::vector<std::size_t>(7, 292));
}

}  // namespace
}  // namespace klcf::test
