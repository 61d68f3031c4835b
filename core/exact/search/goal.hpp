// The vocabulary that every engine shares. docs/algorithms.md explains the idea.
#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <span>

#include "core/base/sequence/text.hpp"

namespace klcf {

/// A query, the text of a Target, and k.
struct Pair {
  const Text& query;
  const Text& target;
  Position k;
  /// The target starts with the query itself, and that diagonal has no matches.
  bool is_self = false;

  [[nodiscard]] bool is_main_diagonal(Position here, Position there) const {
    return is_self && here == there;
  }
};

/// A match: the query's letters start to end - 1, against the target's from `target`.
struct Hit {
  Position start;
  Position end;
  Position target;

  [[nodiscard]] Position size() const { return end - start; }
  [[nodiscard]] Position target_end() const { return target + size(); }

  friend bool operator==(const Hit&, const Hit&) = default;
};
using Hits = LargeVector<Hit>;

/// Query intervals, each within one record, whose starts and ends both increase.
using Windows = LargeVector<Interval>;

/// A range of window lengths, both ends included.
struct Band {
  Position shortest;
  Position longest;
};

/// Where an engine's hits go.
class Receiver {
 public:
  /// Which matches an engine must report.
  enum class Keep : std::uint8_t {
    frontier,  ///< Those not inside another that it reports.
    longest,   ///< Those as long as any that it reports.
    all,
  };

  Receiver() = default;
  Receiver(const Receiver&) = delete;
  Receiver& operator=(const Receiver&) = delete;
  virtual ~Receiver() = default;

  [[nodiscard]] virtual Keep keep() const = 0;
  /// Only its windows of up to this length make a match of use, so it may come in overlapping
  /// parts.
  [[nodiscard]] virtual Position longest_window() const { return max_genome_size; }
  /// It may overwrite the hits. Threads may call it at once.
  virtual void take(std::span<Hit> hits) = 0;
};

/// What a search is for. A goal names windows of the query; an engine reports the matches that
/// contain one, each as long as it can be; the goal keeps those that it needs.
class Goal : public Receiver {
 public:
  /// Every match that is at least band.shortest long and would tell the goal something new contains
  /// one of these windows, or else one longer than band.longest, which the caller has dealt with.
  [[nodiscard]] virtual Windows windows(Band band) const = 0;

  void take(std::span<Hit> hits) final {
    const std::scoped_lock lock(mutex_);
    absorb(hits);
  }

 private:
  virtual void absorb(std::span<Hit> hits) = 0;

  std::mutex mutex_;
};

/// The hits of one thread, on their way to a goal.
class alignas(64) Findings {
 public:
  /// Hits below `shortest` are of no use. The more `threads` there are, the sooner each hands its
  /// hits over, so that none is long about it.
  Findings(Receiver& receiver, Position shortest, unsigned threads = 1)
      : receiver_(&receiver),
        limit_(most_hits / std::clamp(threads / 4, 1U, 16U)),
        keep_(receiver.keep()),
        shortest_(shortest),
        longest_window_(receiver.longest_window()) {}

  [[nodiscard]] Goal::Keep keep() const { return keep_; }

  void add(Hit hit) {
    if (hit.size() < shortest_) return;
    if (keep_ == Goal::Keep::longest) shortest_ = hit.size();
    hits_.push_back(hit);
    if (hits_.size() == limit_) hand_over();
  }

  [[nodiscard]] Position shortest() const { return shortest_; }
  [[nodiscard]] Position longest_window() const { return longest_window_; }
  [[nodiscard]] bool empty() const { return hits_.empty(); }
  /// Reduces the hits so far into the goal.
  void hand_over() {
    if (!empty()) receiver_->take(hits_);
    hits_.clear();
  }

 private:
  /// Few enough to stay in cache.
  static constexpr std::size_t most_hits = 1 << 17;

  Receiver* receiver_;
  std::size_t limit_;
  Goal::Keep keep_;
  Position shortest_;
  Position longest_window_;
  Hits hits_;
};

}  // namespace klcf
