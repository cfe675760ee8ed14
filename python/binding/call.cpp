#include "binding/call.hpp"

#include "text/log.hpp"
#include "vfnav/field.hpp"

namespace vfnav::python {

Request read_request(const py::object& stated) {
  const auto folders = stated.attr("plugin_folders").cast<std::vector<std::string>>();
  return {.file = stated.attr("file").cast<std::string>(),
          .text = stated.attr("text").cast<std::optional<std::string>>(),
          .assignments = stated.attr("assignments").cast<std::vector<std::string>>(),
          .plugin_folders = {folders.begin(), folders.end()}};
}

Call::Call(py::object request) : request_(std::move(request)) {
  const py::module_ threading = py::module_::import("threading");
  if (threading.attr("current_thread")().is(threading.attr("main_thread")()))
    signal_thread_ = std::this_thread::get_id();
}

void Call::perform(const std::function<void()>& work) {
  try {
    const log::Redirect redirect([this](std::string_view message) { warn(std::string(message)); });
    without_gil(work);
  } catch (...) {
    keep_present_exception();
  }
  end_thread_if_exiting();
  if (first_exception_) std::rethrow_exception(first_exception_);
}

void Call::into_python(const std::function<void()>& work) {
  if (stopped_) throw std::runtime_error("Python has raised an exception");
  const py::gil_scoped_acquire locked;
  try {
    work();
  } catch (const py::error_already_set& error) {
    // A message may quote a file's name, which need not be UTF-8.
    const std::string message =
        py::bytes(py::str(error.value()).attr("encode")("utf-8", "replace"));
    if (error.matches(error_class("Refusal")))
      throw Refusal(std::string(py::str(error.value().attr("key"))), message);
    if (error.matches(error_class("Unreachable"))) throw Unreachable(message);
    keep_present_exception();
    const std::string name = py::str(error.type().attr("__name__"));
    throw std::runtime_error(message.empty() ? name : name + ": " + message);
  }
}

void Call::warn(const std::string& message) {
  const py::gil_scoped_acquire locked;
  try {
    if (!stopped_) request_.attr("warn")(as_text(message));
  } catch (...) {  // a filter has made it an error
    keep_present_exception();
  }
}

bool Call::must_stop() {
  if (is_exiting() && !made_during_exit_) stopped_ = true;
  if (stopped_ || std::this_thread::get_id() != signal_thread_ || Clock::now() < next_signal_check_)
    return stopped_;
  const py::gil_scoped_acquire locked;
  try {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  } catch (...) {
    keep_present_exception();
  }
  // Ten times what it takes to get the GIL from a busy thread.
  next_signal_check_ = Clock::now() + std::chrono::milliseconds(50);
  return stopped_;
}

void Call::keep_present_exception() {
  if (!first_exception_) first_exception_ = std::current_exception();
  stopped_ = true;
}

}  // namespace vfnav::python
