#include "binding/gil.hpp"

#include <atomic>
#include <chrono>
#include <thread>

#include "binding/conversions.hpp"

namespace vfnav::python {
namespace {

std::atomic<std::thread::id> exiting_thread;
std::atomic<int> calls_under_way = 0;

struct CountedCall {
  CountedCall() { ++calls_under_way; }
  CountedCall(const CountedCall&) = delete;
  CountedCall& operator=(const CountedCall&) = delete;
  ~CountedCall() { --calls_under_way; }
};

}  // namespace

void without_gil(const std::function<void()>& work) {
  end_thread_if_exiting();
  const CountedCall counted;  // until the GIL is held again
  const py::gil_scoped_release released;
  work();
}

void prepare_for_exit() {
  using std::chrono::steady_clock;
  exiting_thread = std::this_thread::get_id();
  // A plugin may never return, and the child of a fork counts threads that it does not have.
  const auto deadline = steady_clock::now() + std::chrono::seconds(5);
  const py::gil_scoped_release released;
  while (calls_under_way > 0 && steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

bool is_exiting() { return exiting_thread.load() != std::thread::id(); }

void end_thread_if_exiting() {
  if (!is_exiting() || exiting_thread.load() == std::this_thread::get_id()) return;
  PyErr_SetNone(PyExc_SystemExit);
  throw py::error_already_set();
}

}  // namespace vfnav::python
