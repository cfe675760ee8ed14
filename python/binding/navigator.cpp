#include "binding/navigator.hpp"

#include "binding/call.hpp"
#include "vfnav/navigator.hpp"

namespace vfnav::python {
namespace {

using Maybe = std::optional<double>;
using Warnings = std::vector<std::string>;

/// Does `work` without the GIL. Whatever the navigator refuses becomes an InputError.
void unlocked(const std::function<void()>& work) {
  without_gil([&] {
    try {
      work();
    } catch (const std::runtime_error& refusal) {
      throw InputError({}, refusal.what());
    }
  });
}

Navigator::Settings read_settings(const py::object& stated) {
  Navigator::Settings settings;
  const auto read = [&](const char* name, auto& member) { read_attribute(stated, name, member); };
  read("vehicle", settings.vehicle);
  read("wheelbase", settings.wheelbase);
  read("min_speed", settings.min_speed);
  read("max_speed", settings.max_speed);
  read("max_reverse_speed", settings.max_reverse_speed);
  read("max_yaw_rate", settings.max_yaw_rate);
  read("min_turn_radius", settings.min_turn_radius);
  read("max_acceleration", settings.max_acceleration);
  read("turn_in_place", settings.turn_in_place);
  read("clearance", settings.clearance);
  read("footprint", settings.footprint);
  read("delay", settings.delay);
  read("speed_lag", settings.speed_lag);
  read("steering_lag", settings.steering_lag);
  read("field", settings.field);
  read("law", settings.law);
  read("rate", settings.rate);
  read("position_tolerance", settings.position_tolerance);
  read("heading_tolerance", settings.heading_tolerance);
  read("lidar_range", settings.lidar_range);
  return settings;
}

Navigator create(const py::object& stated, const py::object& stated_settings, bool plan_separately,
                 bool starts_idle, bool takes_maps) {
  const Request request = read_request(stated);
  const Navigator::Options options{request.assignments, request.plugin_folders, plan_separately,
                                   starts_idle, takes_maps};
  std::optional<Navigator::Settings> settings;
  if (!stated_settings.is_none()) settings = read_settings(stated_settings);
  std::optional<Navigator> made;
  unlocked([&] {
    if (settings) {
      made = Navigator::from_settings(*settings, options);
    } else {
      made = request.text ? Navigator::from_text(*request.text, options)
                          : Navigator::from_file(request.file, options);
    }
  });
  return std::move(*made);
}

py::tuple update(Navigator& navigator, double time, Vec2 position, double heading, double speed,
                 Maybe pose_time, Maybe ground_speed, Maybe nose_heading, Maybe altitude) {
  Navigator::Output out;
  without_gil([&] {
    out = navigator.update(
        {time, {position, heading}, speed, pose_time, ground_speed, nose_heading, altitude});
  });
  return py::make_tuple(out.command.speed, out.command.curvature, out.command.spin_rate,
                        out.actuation.speed, out.actuation.steering, name_of(out.status),
                        out.outcome, out.waypoint, out.approaches, out.altitude);
}

Warnings set_goal(Navigator& navigator, Vec2 position, double heading) {
  Warnings warnings;
  unlocked([&] { warnings = navigator.set_goal({position, heading}); });
  return warnings;
}

Warnings set_waypoints(Navigator& navigator, const py::object& stated, int loops) {
  std::vector<Navigator::Waypoint> waypoints;
  for (const py::handle item : stated) {
    Navigator::Waypoint& waypoint = waypoints.emplace_back();
    read_attribute(item, "x", waypoint.position.x);
    read_attribute(item, "y", waypoint.position.y);
    read_attribute(item, "heading", waypoint.heading);
    read_attribute(item, "speed", waypoint.speed);
    read_attribute(item, "pause", waypoint.pause);
    read_attribute(item, "altitude", waypoint.altitude);
    read_attribute(item, "radius", waypoint.radius);
    read_attribute(item, "max_speed", waypoint.max_speed);
  }
  Warnings warnings;
  unlocked([&] { warnings = navigator.set_waypoints(waypoints, loops); });
  return warnings;
}

Warnings set_path(Navigator& navigator, std::vector<Vec2> points, std::vector<double> speeds,
                  bool closed, std::optional<bool> join_nearest, Maybe max_deviation,
                  Maybe end_speed, int loops) {
  const Navigator::Path path{std::move(points), std::move(speeds), closed,
                             join_nearest,      max_deviation,     end_speed};
  Warnings warnings;
  unlocked([&] { warnings = navigator.set_path(path, loops); });
  return warnings;
}

void add_scan(Navigator& navigator, double time, Vec2 position, double heading, double first_angle,
              double angle_step, double min_range, double max_range, const py::buffer& ranges) {
  const py::buffer_info array = ranges.request();
  const Scan scan{time,      {position, heading}, first_angle,           angle_step,
                  min_range, max_range,           items_of<float>(array)};
  unlocked([&] { navigator.add_scan(scan); });
}

void set_map(Navigator& navigator, double resolution, Vec2 corner, double heading, int width,
             int height, const py::buffer& cells) {
  const py::buffer_info array = cells.request();
  const auto values = items_of<std::int8_t>(array);
  unlocked([&] {
    navigator.set_map(
        {resolution, {corner, heading}, width, height, {values.begin(), values.end()}});
  });
}

py::bytearray planned_path(const Navigator& navigator) {
  std::vector<double> rows;
  unlocked([&] {
    for (const Pose& pose : navigator.planned_path())
      rows.insert(rows.end(), {pose.position.x, pose.position.y, pose.heading});
  });
  return as_bytes(rows);
}

py::tuple estimate(const Navigator& navigator) {
  const Navigator::Estimate now = navigator.estimate();
  const Calibration& learned = now.calibration;
  return py::make_tuple(
      as_tuple(now.state), now.position_sigma, now.heading_sigma,
      py::make_tuple(learned.steering_bias, learned.steering_gain, learned.understeer,
                     learned.heading_offset, learned.side_slip, learned.speed_scale),
      now.slowest_speed);
}

template <void (Navigator::*order)()>
void give(Navigator& navigator) {
  unlocked([&] { (navigator.*order)(); });
}

void set_speed_limit(Navigator& navigator, double speed) {
  unlocked([&] { navigator.set_speed_limit(speed); });
}

}  // namespace

void bind_navigator(py::module_& module) {
  py::class_<Navigator>(module, "Navigator", py::is_final())
      .def("update", update)
      .def("plan", give<&Navigator::plan>)
      .def("set_goal", set_goal)
      .def("set_waypoints", set_waypoints)
      .def("set_path", set_path)
      .def("cancel", give<&Navigator::cancel>)
      .def("pause", give<&Navigator::pause>)
      .def("resume", give<&Navigator::resume>)
      .def("set_speed_limit", set_speed_limit)
      .def("add_scan", add_scan)
      .def("set_map", set_map)
      .def("planned_path", planned_path)
      .def("estimate", estimate)
      .def("period", &Navigator::period)
      .def("limits", [](const Navigator& navigator) { return as_tuple(navigator.limits()); })
      .def("reason", [](const Navigator& navigator) { return as_text(navigator.reason()); })
      .def("warnings", [](const Navigator& navigator) {
        py::list texts;
        for (const std::string& warning : navigator.warnings()) texts.append(as_text(warning));
        return texts;
      });
  module.def("create_navigator", create);
}

}  // namespace vfnav::python
