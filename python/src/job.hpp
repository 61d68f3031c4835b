// Runs a library call without the interpreter lock.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include <klcf/klcf.hpp>
#include <nanobind/nanobind.h>

namespace klcf::python {

namespace nb = nanobind;

/// How a Python caller wants a call to run.
struct Request {
  Options options{};
  nb::object progress = nb::none();
};

/// Other Python threads run while it lives.
class Unlocked {
 public:
  Unlocked() = default;
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked();

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

enum class Duration : bool { brief, unknown };

/// Makes the module's exceptions and its category of warnings.
void bind_reports(nb::module_& module);

/// Unless it is brief, the work runs on a thread of its own. The caller's thread takes the signals,
/// and passes on the progress and the warnings, so no thread of the library ever runs Python.
///
/// If one of those raises, the work is cancelled. Work that does not end then, such as a read from
/// a pipe, is left behind, so it must own all that it uses.
void run_job(const Request& request, Duration duration, std::function<void(const Options&)> work);

/// run_job for work that returns a value.
template <class Work>
auto run(const Request& request, Work work, Duration duration = Duration::unknown) {
  const auto result = std::make_shared<std::optional<std::invoke_result_t<Work, const Options&>>>();
  run_job(request, duration, [result, work = std::move(work)](const Options& options) {
    result->emplace(work(options));
  });
  return std::move(*result).value();
}

}  // namespace klcf::python
