// vfnav._native, which only the package itself calls. vfnav/_native.pyi gives its types.
#include <deque>

#include "binding/gil.hpp"
#include "binding/navigator.hpp"
#include "binding/prototypes.hpp"
#include "facade/facade.hpp"
#include "text/output_file.hpp"

namespace vfnav::python {
namespace {

/// Does `work` for a vfnav._request.Request, without the GIL.
void serve(const py::object& stated, const std::function<void(const Request&, Host&)>& work) {
  Call call(stated);
  Request request = read_request(stated);
  std::deque<Prototype> prototypes;
  const py::list descriptions = stated.attr("prototypes");
  for (const py::handle description : descriptions)
    request.prototypes.push_back(prototypes.emplace_back(description, call).entry());
  call.perform([&] { work(request, call); });
}

Records read_records(const py::object& stated) {
  return {.folder = stated.attr("folder").cast<std::string>(),
          .kept = stated.attr("kept").cast<bool>(),
          .report = stated.attr("report").cast<bool>(),
          .overwrite = stated.attr("overwrite").cast<bool>(),
          .resume = stated.attr("resume").cast<bool>()};
}

void run(const py::object& stated, const py::object& stated_records) {
  const Records records = read_records(stated_records);
  serve(stated, [&](const Request& request, Host& host) { run_scenario(request, records, host); });
}

py::object study(const py::object& stated, const py::object& stated_records, int threads) {
  const Records records = read_records(stated_records);
  std::string table;
  serve(stated, [&](const Request& request, Host& host) {
    table = run_study(request, records, threads, host);
  });
  return as_text(table);
}

py::bytearray field_rows(const py::object& stated, const py::buffer& positions, double time) {
  const py::buffer_info array = positions.request();
  std::vector<double> rows;
  serve(stated, [&](const Request& request, Host& host) {
    for (const FieldSample& at : sample_field(request, items_of<Vec2>(array), time, host)) {
      rows.insert(rows.end(), {at.direction.x, at.direction.y, at.along, at.across, at.turn_rate,
                               at.singular ? 1.0 : 0.0});
    }
  });
  return as_bytes(rows);
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(error_class("InputError").ptr(), as_text(error.what()).ptr());
  } catch (const text::OutputError& error) {
    PyErr_SetObject(PyExc_OSError, as_text(error.what()).ptr());
  }
}

}  // namespace
}  // namespace vfnav::python

PYBIND11_MODULE(_native, module) {
  using namespace vfnav::python;
  py::register_local_exception_translator(translate);
  py::module_::import("atexit").attr("register")(py::cpp_function(prepare_for_exit));
  module.attr("version") = VFNAV_VERSION;
  module.def("run", run);
  module.def("study", study);
  module.def("field_rows", field_rows);
  bind_obstacles(module);
  bind_navigator(module);
}
