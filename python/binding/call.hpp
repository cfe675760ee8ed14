// One call from Python into vfnav, which runs without the interpreter's lock, the GIL.
#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <thread>

#include "binding/conversions.hpp"
#include "binding/gil.hpp"
#include "facade/request.hpp"

namespace vfnav::python {

/// From a vfnav._request.Request, without its prototypes.
Request read_request(const py::object& stated);

/// vfnav turns a plugin's exception into a fault, which keeps only its text. So the first Python
/// exception is kept here, stops the work, and is raised when the work has ended.
class Call final : public Host {
 public:
  /// `request` is a vfnav._request.Request. The GIL must be held.
  explicit Call(py::object request);

  /// Does `work` without the GIL.
  void perform(const std::function<void()>& work);

  /// Does `work` with the GIL, from any thread. It throws Refusal and Unreachable for Python's
  /// classes of those names, and std::runtime_error for any other Python exception.
  void into_python(const std::function<void()>& work);

  void warn(const std::string& message) override;
  bool must_stop() override;

 private:
  using Clock = std::chrono::steady_clock;

  void keep_present_exception();

  py::object request_;
  std::thread::id signal_thread_;  ///< the caller's, if Python handles signals there
  Clock::time_point next_signal_check_;
  bool made_during_exit_ = is_exiting();  ///< by a later `atexit` function, which may finish
  std::atomic<bool> stopped_ = false;
  std::exception_ptr first_exception_;  ///< under the GIL
};

}  // namespace vfnav::python
