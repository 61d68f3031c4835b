// An Arena that runs every task on the caller's thread, and times it. Linked into the program in
// place of the real one, it gives klcf-critical-path, which ends by reporting its time and its
// critical path: the time that would be left if every loop had a core for each of its tasks.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <utility>
#include <vector>

#include "parallel/base/arena.hpp"

namespace klcf {
namespace {

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// What the loops of the running task would have saved so far, in seconds.
double saved = 0;

double critical_path(const Arena::Task& task, std::size_t index) {
  const double outer = std::exchange(saved, 0);
  const double start = now();
  task(index);
  return now() - start - std::exchange(saved, outer);
}

const struct Report {
  double start = now();
  ~Report() {
    const double total = now() - start;
    std::fprintf(stderr, "total %.6f critical %.6f\n", total, total - saved);
  }
} report;

}  // namespace

struct Arena::State {};

Arena::Arena(unsigned /*threads*/) {}
Arena::~Arena() = default;
bool Arena::is_usable() { return true; }

unsigned Arena::cores() { return 64; }
std::size_t Arena::seat() { return 0; }

void Arena::spread(std::size_t count, const Task& task) { pipeline(count, count, task, {}); }
void Arena::overlap(const Task& task) { spread(2, task); }

// NOLINTNEXTLINE(readability-make-member-function-const): the real one is not.
void Arena::pipeline(std::size_t count, std::size_t width, const Task& work, const Task& finish) {
  const double start = now();
  std::vector<double> free_at(std::min(count, width));  // Of each place in the pipeline.
  double end = 0;
  for (std::size_t i = 0; i < count; ++i) {
    std::ranges::pop_heap(free_at, std::greater());
    double& done = free_at.back() += critical_path(work, i);
    if (finish) done = std::max(done, end) + critical_path(finish, i);
    end = std::max(end, done);
    std::ranges::push_heap(free_at, std::greater());
  }
  saved += now() - start - end;
}

}  // namespace klcf
