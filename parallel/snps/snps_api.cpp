// The public functions on SNP distances.
#include <fmt/format.h>

#include "core/groups/components.hpp"
#include "core/io/names.hpp"
#include "parallel/collection/scan.hpp"
#include "parallel/snps/caller.hpp"

namespace klcf {
namespace {

constexpr std::size_t no_limit = std::numeric_limits<std::size_t>::max();

/// Makes the rows of a table on all threads, and gives them out in order.
template <class Make, class Use>
void for_each_row(std::size_t count, const Options& options, Make make, Use use) {
  Call call(options);
  call.reporter.forecast_by_pace("--max-snps or more --threads");
  const std::size_t width = 4 * std::size_t{call.workers.count()};
  std::vector<std::invoke_result_t<Make, std::size_t, const Meter&>> rows(width);
  const Meter meter(call.reporter);
  call.workers.in_turn(
      count, width, [&](std::size_t i) { rows[i % width] = make(i, meter); },
      [&](std::size_t i) { use(i, rows[i % width]); });
  call.finish();
}

}  // namespace

Collection::Collection(const CollectionFiles& files, const Options& options,
                       const SnpOptions& wanted) {
  CollectionFiles aligned = files;
  aligned.has_partner |= wanted.reference.has_value();
  catalog_ = std::make_shared<const Catalog>(scan(aligned, options, {.aligns = true}));
}

SnpCalls::SnpCalls(const Collection& collection, const Options& options, const SnpOptions& wanted)
    : cohort_(std::make_shared<const Cohort>(SnpCaller(collection, options, wanted).run())) {}

const std::vector<std::string>& SnpCalls::names() const { return cohort_->names; }
const Genome& SnpCalls::reference() const { return cohort_->reference; }
Position SnpCalls::min_spacing() const { return cohort_->min_spacing; }
Position SnpCalls::trim_ends() const { return cohort_->trim_ends; }
Position SnpCalls::calls(std::size_t genome) const { return cohort_->genomes.at(genome).count; }
bool SnpCalls::is_poor(std::size_t genome) const { return cohort_->is_poor.at(genome); }

SnpDistance SnpCalls::between(std::size_t first, std::size_t second) const {
  const Calls& a = cohort_->genomes.at(first);
  const Calls& b = cohort_->genomes.at(second);
  return {static_cast<Position>(count_snps(a, b, cohort_->spacing(), no_limit)),
          count_sites(a, b, reference().size())};
}

void SnpCalls::for_each_pair(const SnpSink& sink, std::optional<std::size_t> max_snps,
                             const Options& options) const {
  const std::vector<Calls>& genomes = cohort_->genomes;
  const std::size_t most = max_snps.value_or(no_limit);
  const Spacing spacing = cohort_->spacing();
  const auto later_pairs = [&](std::size_t i, const Meter& meter) {
    std::vector<std::pair<std::size_t, SnpDistance>> row;
    for (std::size_t j = i + 1; j < genomes.size(); ++j) {
      const std::size_t snps = count_snps(genomes[i], genomes[j], spacing, most);
      if (snps > most) continue;
      row.push_back(
          {j,
           {static_cast<Position>(snps), count_sites(genomes[i], genomes[j], reference().size())}});
    }
    meter.part(static_cast<double>(genomes.size() - 1 - i))
        .one_of(pair_count(genomes.size(), 0))
        .done();
    return row;
  };
  for_each_row(genomes.size() - 1, options, later_pairs, [&](std::size_t i, const auto& row) {
    for (const auto& [j, distance] : row) sink(i, j, distance);
  });
}

std::vector<std::size_t> SnpCalls::clusters(std::size_t max_snps, const Options& options,
                                            const SnpSink& sink) const {
  const auto count = static_cast<Member>(names().size());
  Components linked(count);
  const auto link = [&](std::size_t i, std::size_t j, const SnpDistance& distance) {
    if (distance.sites > 0 && !is_poor(i) && !is_poor(j)) {
      linked.join(static_cast<Member>(i), static_cast<Member>(j));
    }
    if (sink) sink(i, j, distance);
  };
  for_each_pair(link, max_snps, options);

  // Ties go to the first name, so that the order of the genomes does not matter.
  std::vector<std::size_t> sizes(count);
  std::vector<Member> order;
  for (Member i = 0; i < count; ++i) {
    if (is_poor(i)) continue;
    ++sizes[linked.root(i)];
    order.push_back(i);
  }
  std::ranges::stable_sort(order, {}, [&](Member i) {
    return std::pair(count - sizes[linked.root(i)], std::string_view(names()[i]));
  });
  std::vector<std::size_t> numbers(count);
  std::size_t last = 0;
  for (const Member i : order) {
    std::size_t& number = numbers[linked.root(i)];
    if (number == 0) number = ++last;
    numbers[i] = number;
  }
  return numbers;
}

DistanceMatrix SnpCalls::matrix(const Options& options) const {
  std::vector<std::string> good;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < names().size(); ++i) {
    places.push_back(good.size());
    if (!is_poor(i)) good.push_back(names()[i]);
  }
  DistanceMatrix matrix(std::move(good));
  const auto keep = [&](std::size_t i, std::size_t j, const SnpDistance& distance) {
    if (!is_poor(i) && !is_poor(j)) matrix.set(places[i], places[j], distance.snps);
  };
  for_each_pair(keep, {}, options);
  return matrix;
}

void SnpCalls::write_matrix(const TextSink& out, const Options& options) const {
  std::string header = "name";
  for (const std::string& name : names()) (header += '\t') += tsv_name(name);
  out(header + '\n');
  const auto line_of = [&](std::size_t i, const Meter& meter) {
    std::string line = tsv_name(names()[i]);
    for (const Calls& other : cohort_->genomes) {
      (line += '\t') +=
          fmt::format_int(count_snps(cohort_->genomes[i], other, cohort_->spacing(), no_limit))
              .c_str();
    }
    meter.one_of(names().size()).done();
    return line + '\n';
  };
  for_each_row(names().size(), options, line_of,
               [&](std::size_t, const std::string& line) { out(line); });
}

void SnpCalls::write_vcf(const TextSink& out) const { klcf::write_vcf(*cohort_, out); }

std::array<Position, 4> SnpCalls::write_core(const TextSink& out) const {
  return klcf::write_core(*cohort_, out);
}

void SnpCalls::write_alignment(const TextSink& out) const { klcf::write_alignment(*cohort_, out); }

Estimate estimate_snps(const Collection& collection, const Options& options,
                       const SnpOptions& wanted) {
  return SnpCaller(collection, options, wanted).estimate();
}

}  // namespace klcf
