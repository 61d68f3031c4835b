#define DOCTEST_CONFIG_IMPLEMENT
#include <cstdio>
#include <cstdlib>

#include <doctest/doctest.h>

namespace {

unsigned cases_run = 0;

struct CaseCounter : doctest::ConsoleReporter {
  using ConsoleReporter::ConsoleReporter;

  void test_run_end(const doctest::TestRunStats& stats) override {
    cases_run = stats.numTestCasesPassingFilters;
    ConsoleReporter::test_run_end(stats);
  }
};

DOCTEST_REGISTER_REPORTER("counter", 0, CaseCounter);

}  // namespace

/// The status is CTest's sign of a skip only if no case ran, so a skip can hide no failure.
int main(int argc, char** argv) {
  constexpr int skipped = 77;
  doctest::Context context(argc, argv);
  context.addFilter("reporters", "counter");
  const bool has_data = secure_getenv("KLCF_DATA_DIR") != nullptr;
  if (!has_data) context.addFilter("test-suite-exclude", "real");
  const int status = context.run();
  if (status != 0 || cases_run > 0 || context.shouldExit()) return status;
  std::puts(has_data ? "no case has that name" : "set KLCF_DATA_DIR to the folder of real genomes");
  return has_data ? EXIT_FAILURE : skipped;
}
