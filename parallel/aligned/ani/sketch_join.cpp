// One side's sketches are indexed, as many at a time as the memory holds, and the other side's are
// looked up. So time follows the words and the related pairs.
#include "parallel/aligned/ani/sketch_join.hpp"

#include <deque>
#include <map>

#include "core/aligned/screen/sketch_index.hpp"

namespace klcf {
namespace {

class SketchJoin {
 public:
  /// Genomes by rising size.
  using Side = std::span<const Member>;
  using Words = std::span<const SketchWord>;

  SketchJoin(AniJob& job, std::size_t room, const RelativesSink& found)
      : job_(job), sieve_(job.screen_rule()), room_(room), found_(found) {}

  /// The smaller genome of each pair is the one in the index, so a plasmid does not make the index
  /// of a chromosome dense.
  void among(Side side, const Meter& meter) {
    side.size() < 2 ? meter.done() : join(side, side, true, meter);
  }

  void across(Side some, Side others, const Meter& meter) {
    if (some.empty()) return meter.done();
    const std::vector<Member> rest = ask_packs(some, others);
    others = rest;
    if (others.empty()) return meter.done();
    if (words_of(some, others.front()) > words_of(others, some.front())) std::swap(some, others);
    join(some, others, false, meter);
  }

 private:
  /// Returns the genomes that no pack's index serves.
  std::vector<Member> ask_packs(Side some, Side others) {
    std::vector<const Pack*> packs;
    std::map<const Pack*, std::vector<Member>> served;
    for (const Member member : others) {
      served[packs.emplace_back(
                 job_.catalog.pack_with(member, sieve_.weight(), cut_of(member, some.front())))]
          .push_back(member);
    }
    // A lookup in a file costs more than sketching a word anew.
    std::erase_if(served, [&](const auto& entry) {
      return entry.first == nullptr || entry.second.size() < 2 * some.size();
    });
    for (const auto& [pack, members] : served) ask_pack(*pack, some, members);

    std::vector<Member> rest;
    for (std::size_t i = 0; i < others.size(); ++i) {
      if (!served.contains(packs[i])) rest.push_back(others[i]);
    }
    return rest;
  }

  void ask_pack(const Pack& pack, Side some, Side members) {
    constexpr Member absent = ~Member{0};
    std::vector<Member> by_number(pack.genomes().size(), absent);
    for (const Member member : members) by_number[job_.catalog.packed(member)->number] = member;
    const auto look_up = [&](std::uint32_t i, std::span<const SketchWord> words) {
      const auto size_with = [&](Member other) {
        return std::min(job_.bases_of(some[i]), job_.bases_of(other));
      };
      std::map<Member, Evidence> evidence;
      pack.for_each_holder(words, [&](const SketchWord& word, std::uint32_t number, Flanks flanks) {
        const FlankMismatches mismatches(word.flanks, flanks);
        if (!sieve_.is_hit(mismatches)) return;
        const Member other = by_number[number];
        if (other != absent && word.hash < sieve_.limit(size_with(other))) {
          evidence[other] += sieve_.evidence_of(mismatches);
        }
      });
      std::vector<Member> relatives;
      for (const auto& [other, sum] : evidence) {
        if (sieve_.bar(size_with(other)).is_met(sum)) relatives.push_back(other);
      }
      found_(some[i], relatives);
    };
    for_each_sketch(
        some, [&](Member) { return members.front(); }, Meter(job_.call.reporter, 0), look_up);
  }

  /// For the pairs of a genome with those no smaller than `smallest`.
  [[nodiscard]] HashLimit cut_of(Member member, Member smallest) const {
    return sieve_.limit(std::min(job_.bases_of(member), job_.bases_of(smallest)));
  }
  [[nodiscard]] std::size_t words_of(Member member, Member smallest) const {
    return 1 + (job_.bases_of(member) * cut_of(member, smallest) >> 32U);
  }
  [[nodiscard]] std::size_t words_of(Side side, Member smallest) const {
    std::size_t words = 0;
    for (const Member member : side) words += words_of(member, smallest);
    return words;
  }

  void join(Side indexed, Side streamed, bool same, const Meter& meter) {
    const auto partner_of = [&](Member member) { return same ? member : streamed.front(); };
    const std::size_t room =
        std::min(room_ / 4 * 3 / SketchIndex::bytes_per_word, SketchIndex::max_words);
    for (std::size_t first = 0; first < indexed.size();) {
      std::vector<Position> sizes;
      std::size_t words = 0;
      for (const Member member : indexed.subspan(first)) {
        const std::size_t more = words_of(member, partner_of(member));
        if (words > 0 && words + more > room) break;
        words += more;
        sizes.push_back(job_.bases_of(member));
      }
      const Side block = indexed.subspan(first, sizes.size());
      const Meter half = meter.part(static_cast<double>(block.size()) / 2).one_of(indexed.size());
      SketchIndex index(sieve_, std::move(sizes), words);
      for_each_sketch(
          block, partner_of, half,
          [&](std::uint32_t i, std::span<const SketchWord> found) { index.add(i, found); });
      index.finish([&](std::size_t count, const Workers::Task& task) {
        job_.call.workers.in_turn(count, count / 8, task);  // Each needs a copy of its part.
      });

      const Side passing = same ? streamed.subspan(first) : streamed;
      const auto look_up = [&](std::uint32_t from, std::span<const Words> sketches) {
        std::vector<SketchIndex::Query> queries;
        for (std::uint32_t i = from; const Words found : sketches) {
          queries.push_back({found, job_.bases_of(passing[i]), same ? i : ~0U});
          ++i;
        }
        for (std::vector<Member>& relatives : index.relatives(queries)) {
          for (Member& relative : relatives) relative = block[relative];
          found_(passing[from++], relatives);
        }
      };
      // With this share of the index's words, the lookups of a batch share pages.
      const std::size_t batch =
          std::min(words / 256, room_ / 16 / job_.memory.threads / SketchIndex::bytes_per_lookup);
      for_each_batch(
          passing, [&](Member) { return block.front(); }, batch, half, look_up);
      first += block.size();
    }
  }

  /// Calls visit(place, sketches) on runs of genomes with about `words` words, or on single ones.
  /// Each genome is sketched for partners from partner_of(member) up.
  void for_each_batch(Side side, const auto& partner_of, std::size_t words, const Meter& meter,
                      const auto& visit) {
    const std::size_t largest = words_of(side.back(), partner_of(side.back()));
    const std::size_t size = std::max<std::size_t>(words / largest, 1);
    const std::size_t batches = divide_up(side.size(), size);
    const std::size_t fitting = most_sketch_words(room_) / largest;
    job_.call.workers.in_turn(
        batches, std::min<std::size_t>(job_.memory.threads, fitting), [&](std::size_t b) {
          std::deque<Sketch> fetched;
          std::vector<Words> sketches;
          for (const Member member :
               side.subspan(b * size, std::min(size, side.size() - b * size))) {
            const HashLimit limit = cut_of(member, partner_of(member));
            const Sketch& held = job_.catalog.sketch(member);
            const bool serves = held.serves(sieve_.weight(), limit);
            sketches.push_back(
                (serves ? held : fetched.emplace_back(fetch(member, limit))).below(limit));
          }
          visit(static_cast<std::uint32_t>(b * size), sketches);
          meter.one_of(batches).done();
        });
  }

  void for_each_sketch(Side side, const auto& partner_of, const Meter& meter, const auto& visit) {
    for_each_batch(side, partner_of, 0, meter,
                   [&](std::uint32_t place, std::span<const Words> one) { visit(place, one[0]); });
  }

  /// From the store, or else from the letters. A store keeps those of whole files, since the
  /// records of one file have to be read in any case.
  Sketch fetch(Member member, HashLimit limit) {
    const Position weight = sieve_.weight();
    const HashLimit lasting = sieve_.lasting_limit(job_.bases_of(member));
    const bool kept = job_.store && job_.catalog.has_file(member);
    if (kept) {
      if (Sketch stored = job_.store->read(member, weight, limit); stored.weight != 0) {
        return stored;
      }
    }
    const Catalog::SharedStrands strands = job_.catalog.load_strands(member);
    const DoubleStrand& dna = *strands;
    Sketch sketch = sketch_of(dna, weight, kept ? std::max(limit, lasting) : limit);
    if (kept) {
      // For a far smaller partner it may be larger than the genome, and is not worth its room.
      const HashLimit stored_cut = std::min(sketch.limit, 4 * lasting);
      const std::span words = sketch.below(stored_cut);
      const Sketch stored{weight, stored_cut, {words.begin(), words.end()}};
      job_.store->write(std::array{std::pair(member, &stored)});
    }
    return sketch;
  }

  AniJob& job_;
  const Sieve& sieve_;
  std::size_t room_;
  const RelativesSink& found_;
};

}  // namespace

void join_sketches(AniJob& job, std::vector<Member> some, bool among, std::vector<Member> others,
                   std::size_t room, const RelativesSink& found, const Meter& meter) {
  for (std::vector<Member>* side : {&some, &others}) {
    std::ranges::stable_sort(*side, {}, [&](Member member) { return job.bases_of(member); });
  }
  const double share = among ? ratio(some.size(), some.size() + others.size()) : 0;
  SketchJoin join(job, room, found);
  if (among) join.among(some, meter.part(share));
  join.across(some, others, meter.part(1 - share));
}

}  // namespace klcf
