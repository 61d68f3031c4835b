#include "python/src/job.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include <cxxabi.h>
#include <pthread.h>
#include <unistd.h>

#include "python/src/columns.hpp"

namespace klcf::python {
namespace {

using namespace std::chrono_literals;

nb::handle warning_category;
nb::handle wording;  // The package's function that puts keywords in place of flags.

std::atomic<bool> is_exiting = false;
std::atomic<int> running_jobs = 0;

/// Python ends a daemon thread that wants the lock at exit by unwinding its stack, which C++ frames
/// cannot bear. So such a thread sleeps here until the process is gone, as in Python 3.14.
template <class Step>
auto surviving_exit(const Step& step) {
  try {
    return step();
  } catch (const abi::__forced_unwind&) {
    for (;;) pause();
  }
}

template <class... Arguments>
nb::object call_python(nb::handle function, const Arguments&... arguments) {
  PyObject* result = surviving_exit(
      [&] { return PyObject_CallFunctionObjArgs(function.ptr(), arguments.ptr()..., nullptr); });
  if (result == nullptr) throw nb::python_error();
  return nb::steal(result);
}

nb::object message_of(std::string_view text) { return call_python(wording, str_of(text)); }

/// The library's static objects go next, so no job may still be using them.
void end_jobs() {
  is_exiting = true;
  for (int i = 0; i < 200 && running_jobs > 0; ++i) std::this_thread::sleep_for(10ms);
}

/// What the work has to say, until the caller's thread comes for it.
struct Mailbox {
  std::atomic<bool> cancelled = false;
  std::atomic<double> share = 0;
  std::mutex mutex;
  std::vector<std::string> warnings;

  [[nodiscard]] Observer observer() {
    return {.progress = [this](double done) { share = done; },
            .cancelled = [this] { return cancelled.load(std::memory_order_relaxed) || is_exiting; },
            .warning =
                [this](std::string_view message) {
                  const std::scoped_lock lock(mutex);
                  warnings.emplace_back(message);
                }};
  }
};

/// The caller's side of a job.
class Courier {
 public:
  Courier(Mailbox& mailbox, nb::handle progress) : mailbox_(mailbox), progress_(progress) {}

  void deliver() {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    std::unique_lock lock(mailbox_.mutex);
    const std::vector<std::string> warnings = std::exchange(mailbox_.warnings, {});
    lock.unlock();
    for (const std::string& message : warnings) {
      constexpr int users_frame = 2;  // The first is the package's function.
      call_python(nb::getattr(nb::module_::import_("warnings"), "warn"), message_of(message),
                  warning_category, nb::int_(users_frame));
    }
    const auto percent = static_cast<int>(100 * mailbox_.share);
    if (percent > shown_ && !progress_.is_none()) {
      call_python(progress_, nb::int_(percent - std::exchange(shown_, percent)));
    }
  }

 private:
  Mailbox& mailbox_;
  nb::handle progress_;
  int shown_ = 0;
};

bool ends_within(const std::future<void>& work, std::chrono::milliseconds time) {
  const Unlocked unlocked;
  return work.wait_for(time) == std::future_status::ready;
}

/// A message may quote a path that is not UTF-8, which nanobind's own translation would not
/// survive.
template <class Exception>
nb::handle bind_error(nb::module_& module, const char* name, const char* help, nb::handle bases) {
  PyObject* type =
      PyErr_NewExceptionWithDoc((std::string("klcf.") + name).c_str(), help, bases.ptr(), nullptr);
  module.attr(name) = nb::handle(type);
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* python_type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const Exception& error) {
          PyErr_SetObject(static_cast<PyObject*>(python_type), message_of(error.what()).ptr());
        }
      },
      type);
  return type;
}

}  // namespace

Unlocked::~Unlocked() {
  surviving_exit([this] { PyEval_RestoreThread(state_); });
}

void bind_reports(nb::module_& module) {
  wording = nb::getattr(nb::module_::import_("klcf._messages"), "in_keywords").release();
  Py_AtExit(end_jobs);
  pthread_atfork(nullptr, nullptr, [] { running_jobs = 0; });
  const nb::handle error =
      bind_error<Error>(module, "Error", "Bad input or a failure.", PyExc_Exception);
  bind_error<UsageError>(module, "UsageError",
                         "Options that cannot be honoured, whatever the input.",
                         nb::make_tuple(error, nb::handle(PyExc_ValueError)));
  warning_category = PyErr_NewExceptionWithDoc(
      "klcf.DataWarning", "Something that klcf left out or doubts.", PyExc_UserWarning, nullptr);
  module.attr("DataWarning") = warning_category;
}

void run_job(const Request& request, Duration duration, std::function<void(const Options&)> work) {
  const auto mailbox = std::make_shared<Mailbox>();
  std::packaged_task<void()> task(
      [mailbox, options = request.options, work = std::move(work)]() mutable {
        options.observer = mailbox->observer();
        ++running_jobs;
        const std::shared_ptr<void> counted(nullptr, [](void*) { --running_jobs; });
        work(options);
        mailbox->share = 1;
      });
  std::future<void> end = task.get_future();
  Courier courier(*mailbox, request.progress);
  if (duration == Duration::brief) {
    const Unlocked unlocked;
    task();
  } else {
    std::thread(std::move(task)).detach();
    try {
      while (!ends_within(end, 50ms)) courier.deliver();
    } catch (...) {
      mailbox->cancelled = true;
      ends_within(end, 500ms);
      throw;
    }
  }
  courier.deliver();
  end.get();
}

}  // namespace klcf::python
