// reference.csv holds steps of the field and the law, computed separately to 50 digits.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <fstream>
#include <map>
#include <sstream>

#include "support/support.hpp"

namespace vfnav {
namespace {

using ReferenceRow = std::map<std::string, std::string>;

std::vector<ReferenceRow> reference_rows() {
  std::ifstream file(test::source_file("tests/plugins/ft_c2vf/reference.csv"));
  std::string header;
  file >> header;
  std::vector<ReferenceRow> rows;
  for (std::string line; file >> line;) {
    std::istringstream names(header);
    std::istringstream cells(line);
    ReferenceRow& row = rows.emplace_back();
    for (std::string name; std::getline(names, name, ',');) std::getline(cells, row[name], ',');
  }
  return rows;
}

scenario::Scenario scenario_of(const ReferenceRow& row) {
  std::vector<std::string> assignments;
  const auto set = [&](std::string_view parent, std::initializer_list<std::string> keys) {
    for (const std::string& key : keys)
      assignments.push_back(fmt::format("{}.{}={}", parent, key, row.at(key)));
  };
  set("field", {"gamma", "radius", "turn"});
  set("law", {"alpha", "beta", "k_v", "mu", "smoothing"});
  set("vehicle.limits", {"min_speed", "max_speed", "max_yaw_rate", "max_curvature"});
  set("start", {"x", "y", "heading"});
  assignments.push_back(fmt::format("mission.waypoints=[{{x: {}, y: {}, heading: {}}}]",
                                    row.at("goal_x"), row.at("goal_y"), row.at("goal_heading")));
  return test::load_text(test::paper_scenario, assignments);
}

TEST(FtC2vf, MatchesTheReferenceValues) {
  const auto rows = reference_rows();
  ASSERT_EQ(rows.size(), 144);
  double worst = 0;
  for (const ReferenceRow& row : rows) {
    SCOPED_TRACE(row.at("x") + ", " + row.at("y"));
    const scenario::Scenario scenario = scenario_of(row);
    const State state{.pose = scenario.start, .forward = unit_vector(scenario.start.heading)};
    const Leg leg = scenario.mission.leg(0, scenario.start, state, scenario.limits);
    const auto field = scenario.make_field();
    field->begin(leg);
    const FieldSample here = field->sample(state.pose.position, 0);
    const Situation now{.state = state, .field = here, .goal = leg.goal, .limits = leg.limits};
    const Command command = scenario.make_law(*field)->command(now);

    const auto expect = [&](const std::string& name, double value) {
      const double error = std::abs(wrap_angle(value - std::stod(row.at(name))));
      EXPECT_LE(error, 1e-9) << name;
      worst = std::max(worst, error);
    };
    expect("direction", angle_of(here.direction));
    expect("field_curvature", here.along);
    expect("heading_error", now.heading_error());
    expect("curvature_cmd", command.curvature);
    expect("speed_cmd", command.speed);
    // Far away the curvature is so small that only its relative error tells anything.
    EXPECT_NEAR(here.along / std::stod(row.at("field_curvature")), 1, 1e-9);
  }
  RecordProperty("worst_error", fmt::format("{:.2g}", worst));
}

}  // namespace
}  // namespace vfnav
