#include "parallel/dist/block.hpp"

#include <algorithm>

#include "core/dist/sampling.hpp"
#include "core/exact/search/chance.hpp"

namespace klcf {
namespace {

/// The most letters in a batch of several genomes.
std::size_t batch_limit(const Settings& settings, Engine engine) {
  // Substitutions are counted pair by pair, and the lce engine indexes all of its query.
  if (!is_acs(settings.measure.metric) || engine == Engine::lce) return 0;
  return settings.measure.sample == 0 ? 1 << 14 : 1 << 30;
}

double searched_share_of(const Family& family, std::size_t k) {
  const Text& first = family.front().batch->query().text;
  const Position match_length =
      chance_length(static_cast<Position>(std::min<std::size_t>(k, first.size())),
                    first.alphabet() == Alphabet::dna ? 0.25 : 0.06, first.size(), 1);
  double starts = 0;
  double inherited = 0;
  for (const auto& [batch, kin, last_child] : family) {
    starts += batch->query().text.size();
    inherited += kin ? kin->inherited(match_length) : 0;
  }
  return 1 - inherited / starts;
}

}  // namespace

Batch::Batch(const Job& job, Interval members, std::size_t readers)
    : members_(members),
      parts_(members.size()),
      text_(join(job.catalog, job.call.workers, readers)),
      query_(*text_, job.run.settings.mismatches) {
  const Settings& settings = job.run.settings;
  const auto free = static_cast<Position>(std::min(settings.mismatches, max_genome_size));
  job.call.workers.for_each(parts_.size(), [&](std::size_t i) {
    Part& part = parts_[i];
    if (job.tallying.is_whole()) {
      add_lengths(part.own, job.tallying, part.letters, *text_, query_.ceiling, free, part.letters);
    }
    if (settings.measure.sample == 0) return;
    part.samples = sample_positions(part.letters, settings.measure.sample,
                                    job.catalog.roster().entries[members.start + i].digest[0]);
    part.own_lengths = lengths_at(*text_, query_.ceiling, free, part.samples);
  });
}

SharedText Batch::join(const Catalog& catalog, const Workers& workers, std::size_t readers) {
  Position size = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    parts_[i].letters.start = size;
    parts_[i].letters.end = size += catalog.roster().entries[members_.start + i].size;
  }
  if (parts_.size() == 1) return catalog.load(members_.start);

  LargeVector<Code> codes = allocate_codes(size);
  std::vector<std::vector<Position>> ends(parts_.size());
  workers.in_turn(parts_.size(), readers, [&](std::size_t i) {
    const SharedText text = catalog.load(static_cast<Member>(members_.start + i));
    const Position offset = parts_[i].letters.start;
    std::ranges::copy(text->codes(), codes.begin() + Text::margin + offset);
    for (const Position end : text->bounds().subspan(1)) ends[i].push_back(offset + end);
  });
  std::vector<Position> bounds{0};
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const auto first = static_cast<Position>(bounds.size() - 1);
    parts_[i].records = {first, first + static_cast<Position>(ends[i].size())};
    bounds.insert(bounds.end(), ends[i].begin(), ends[i].end());
  }
  return std::make_shared<const Text>(catalog.alphabet(), std::move(codes), std::move(bounds));
}

SharedText Batch::text_of(Member member) const {
  if (parts_.size() == 1) return text_;
  const Interval letters = part(member).letters;
  const Interval records = part(member).records;
  LargeVector<Code> codes = allocate_codes(letters.size());
  std::copy_n(text_->data() + letters.start, letters.size(), codes.begin() + Text::margin);
  std::vector<Position> bounds;
  for (const Position bound : text_->bounds().subspan(records.start, records.size() + 1)) {
    bounds.push_back(bound - letters.start);
  }
  return std::make_shared<const Text>(text_->alphabet(), std::move(codes), std::move(bounds));
}

Block::Block(const Job& job, Interval members)
    : members_(members), searched_shares_(members.size(), 1), k_(job.run.settings.mismatches) {
  const Workers& workers = job.call.workers;
  const std::size_t readers = job.memory.comparisons;
  const std::size_t limit = batch_limit(job.run.settings, job.options.engine);
  std::vector<Interval> groups;
  std::size_t letters = 0;
  for (Member member = members.start; member < members.end; ++member) {
    const Position size = job.catalog.roster().entries[member].size;
    if (groups.empty() || letters + size >= limit) {
      groups.push_back({member, member});
      letters = 0;
    }
    ++groups.back().end;
    letters += size;
  }
  batches_.resize(groups.size());
  workers.in_turn(groups.size(), readers, [&](std::size_t i) {
    batches_[i] = std::make_unique<Batch>(job, groups[i], divide_up(readers, groups.size()));
  });
  const bool inherits = job.tallying.is_whole() && !is_plain_walk(job.options.engine);
  find_families(inherits ? std::min(job.memory.room, Comparison::largest_heir) : 0, workers);
  for (const Family& family : families_) {
    if (family.size() == 1) continue;
    const double share = searched_share_of(family, k_);
    for (const Relative& each : family) {
      searched_shares_[each.batch->members().start - members.start] = share;
    }
  }
}

void Block::find_families(std::size_t largest, const Workers& workers) {
  constexpr std::size_t largest_family = 256;  // One thread has a family to itself.
  const Interval all{0, static_cast<Position>(batches_.size())};
  for (std::size_t g = 0, groups = divide_up(all.size(), largest_family); g < groups; ++g) {
    const std::span group =
        std::span(batches_).subspan(all.part(g, groups).start, all.part(g, groups).size());
    std::vector<const Text*> texts;
    for (const auto& batch : group) {
      const Text& text = batch->query().text;
      texts.push_back(batch->members().size() == 1 && text.size() <= largest ? &text : nullptr);
    }
    std::vector<std::pair<std::size_t, std::size_t>> places;  // A family, and the place in it.
    for (std::optional<Kin>& kin : find_kin(texts, workers.as_for_each())) {
      const std::size_t number = kin ? places[kin->parent].first : families_.size();
      Family& family = kin ? families_[number] : families_.emplace_back();
      if (kin) {
        kin->parent = places[kin->parent].second;
        family[kin->parent].last_child = family.size();
      }
      family.push_back({group[places.size()].get(), std::move(kin)});
      places.emplace_back(number, family.size() - 1);
    }
  }
}

const Batch& Block::batch_of(Member member) const {
  const auto ends_before = [&](const auto& batch) { return batch->members().end <= member; };
  return **std::ranges::partition_point(batches_, ends_before);
}

Partner Block::partner(Member member) const {
  const SharedText text = text_of(member);
  return {member, text, PreparedQuery(*text, k_), batch_of(member).part(member).own};
}

}  // namespace klcf
