// The speeds of a path's points, from the file to the driven motion.
#include "path_cases.hpp"
#include "text/csv.hpp"

namespace vfnav::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

double speed_limit_at(const scenario::Scenario& scenario, double station) {
  const std::vector<LinePoint>& points = *scenario.mission.path->points;
  return (std::ranges::upper_bound(points, station, {}, &LinePoint::station) - 1)->max_speed;
}

TEST(PathSpeeds, ASlowStretchIsNeverDrivenFasterAndTheRestIsNotSlowed) {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const double pitch = trial == 0 ? 1 : random.log_uniform(0.05, 4);
    const double slow = trial == 0 ? 0.3 : random.uniform(0.15, 1.2);
    const int first = static_cast<int>(15 / pitch);
    const int last = static_cast<int>(25 / pitch);
    std::string table = "x,y,speed\n";
    for (int row = 0; row * pitch <= 44; ++row) {
      table += fmt::format("{},0,{}\n", row * pitch, row >= first && row <= last ? slow : 2);
    }
    const auto scenario = load_table(
        table, {trial % 2 == 0 ? "seed=1" : "vehicle.response={delay: 0.1, speed_lag: 0.2}"});
    EXPECT_THAT(scenario.warnings, IsEmpty());
    const Drive drive = drive_to_arrival(scenario);
    for (const metrics::Motion& motion : drive.motions) {
      const double x = motion.pose.position.x;
      if (x < first * pitch || x > (last + 1) * pitch) continue;
      ASSERT_LE(motion.speed, 1.001 * slow) << trial << " at " << x;
    }
    EXPECT_LT(drive.summary.metrics.time, (10 + pitch + 4) / slow + 22) << trial;
  }
}

TEST(PathSpeeds, AHighEndSpeedDoesNotMoveARoadThatIsDrivableAsDrawn) {
  // Its tightest bend has a radius of 90 m.
  const auto road = [](double x) { return 10 * std::sin(x / 30); };
  std::string table = "x,y\n";
  for (int x = 0; x <= 400; x += 5) table += fmt::format("{},{}\n", x, road(x));
  const auto scenario = load_table(
      table, {"vehicle={type: ackermann, wheelbase: 2.7, limits: {max_speed: 15, max_yaw_rate: 1, "
              "min_turn_radius: 4, max_lateral_acceleration: 4}}",
              "mission.path.end_speed=15"});
  for (const LinePoint& point : *scenario.mission.path->points)
    ASSERT_NEAR(point.position.y, road(point.position.x), 0.01) << point.position.x;
}

TEST(PathSpeeds, HoldFromTheirPointToTheNextThatHasOne) {
  const auto scenario = load_text(small_car, {"mission.path.points=[[0, 0], [50, 0, 1.5], [150, 0, "
                                              "0.3], [160, 0], [170, 0, 2], [200, 0]]"});
  EXPECT_TRUE(scenario.mission.path->has_speeds);
  EXPECT_EQ(speed_limit_at(scenario, 40), unlimited);
  EXPECT_EQ(speed_limit_at(scenario, 145), 1.5);
  EXPECT_EQ(speed_limit_at(scenario, 149.9), 0.3);
  EXPECT_EQ(speed_limit_at(scenario, 169.99), 0.3);
  EXPECT_EQ(speed_limit_at(scenario, 171), 2);
  EXPECT_FALSE(load_table("0,0\n9,0\n").mission.path->has_speeds);
}

TEST(PathSpeeds, ARecordedStartAndStopDoNotStallTheVehicle) {
  Random random(2);
  for (int trial = 0; trial < 8; ++trial) {
    // Two trips from rest to rest, each 1 - cos in speed, with a wait before each.
    const double period = random.log_uniform(0.02, 0.5);
    const double duration = random.uniform(15, 30);
    std::string table = "x,y,v\n";
    double x = 0;
    for (int row = 0; row * period < 2 * (duration + 5); ++row) {
      const double moving = std::max(0.0, std::fmod(row * period, duration + 5) - 5);
      const double speed = 0.8 * (1 - std::cos(2 * pi * moving / duration));
      table += fmt::format("{},0,{}\n", x += speed * period, speed);
    }
    const auto scenario = load_table(table);
    EXPECT_THAT(scenario.warnings, ElementsAre(HasSubstr("does not stop along a path")));
    EXPECT_LT(drive_to_arrival(scenario).summary.metrics.time, 2 * duration + 30) << trial;
  }
}

TEST(PathSpeeds, AStretchThatIsMeantToCreepDoes) {
  const auto scenario = load_table("x,y,speed\n0,0,1\n10,0,0.04\n10.4,0,0.04\n");
  EXPECT_EQ(speed_limit_at(scenario, 10.2), 0.04);
}

TEST(PathSpeeds, AreReadInTheUnitOfTheirHeader) {
  const auto limit = [](const std::string& header, double value) {
    const auto scenario = load_table(fmt::format("x,y,{0}\n0,0,{1}\n9,0,{1}\n", header, value));
    EXPECT_THAT(scenario.warnings, IsEmpty()) << header;
    return speed_limit_at(scenario, 4);
  };
  for (const char* header : {"speed", "V", "vx_mps", "Speed (m/s)"}) EXPECT_EQ(limit(header, 1), 1);
  for (const char* header : {"speed (km/h)", "speed_kmh", "v [kph]"}) {
    EXPECT_NEAR(limit(header, 3.6), 1, 1e-12) << header;
  }
  EXPECT_NEAR(limit("speed (mph)", 2), 0.89408, 1e-12);
  EXPECT_NEAR(limit("speed (knots)", 2), 1.028889, 1e-6);
}

TEST(PathSpeeds, ThatCannotHoldGetAWarning) {
  const auto warnings = [](const std::string& rows, const Settings& settings = {}) {
    return load_table("x,y,speed\n" + rows, settings).warnings;
  };
  EXPECT_THAT(warnings("0,0,0\n9,0,0\n"), ElementsAre(HasSubstr("every speed of the path is 0")));
  EXPECT_THAT(warnings("0,0,0\n5,0,1\n9,0,0\n"), IsEmpty());
  EXPECT_THAT(warnings("0,0,7\n9,0,9\n"), ElementsAre(HasSubstr("so the speeds have no effect")));
  EXPECT_THAT(warnings("0,0,1\n9,0,-1\n"),
              ElementsAre(HasSubstr("p.csv:3: this speed is negative")));
  EXPECT_THAT(warnings("0,0,1\n5,0,1\n9,0,fast\n"),
              ElementsAre(HasSubstr("p.csv:4: the speed 'fast'")));
  const auto raised = load_table("x,y,speed\n0,0,0.2\n9,0,1\n", {"vehicle.limits.min_speed=0.5"});
  EXPECT_THAT(raised.warnings, ElementsAre(HasSubstr("below the vehicle's min_speed")));
  EXPECT_EQ(speed_limit_at(raised, 1), 0.5);
}

TEST(PathSpeeds, TheBudapestRaceLineIsNeverDrivenAboveItsSpeeds) {
  const auto file = outside_file("tracks/Budapest_raceline.csv");
  if (!file) GTEST_SKIP() << "VFNAV_TEST_DATA is not set";
  const text::Csv table = text::read_csv(*file);
  Points points;
  std::vector<double> speeds;
  for (const text::CsvRow& row : table.rows()) {
    points.push_back({table.number(row, 1), table.number(row, 2)});
    speeds.push_back(table.number(row, 5));
  }
  const Drive drive = drive_to_arrival(load_text(
      R"(
vehicle: {type: ackermann, wheelbase: 0.33, limits: {max_speed: 10, min_turn_radius: 0.8, max_acceleration: 6}}
field: route
law: precise)",
      {"mission={loops: 2, path: {closed: true}}", "mission.path.file=" + file->string(),
       start_at({points[0], angle_of(points[1] - points[0])})}));
  const std::size_t count = points.size() - 1;  // the last is the first again
  std::size_t nearest = 0;
  double lap_time = 0;
  for (std::size_t row = 0; row < count; ++row)
    lap_time += norm(points[row + 1] - points[row]) / speeds[row];
  for (const metrics::Motion& motion : drive.motions) {
    const auto away = [&](std::size_t row) {
      return norm(points[row % count] - motion.pose.position);
    };
    while (away(nearest + 1) < away(nearest)) ++nearest;
    ASSERT_LE(motion.speed, speeds[nearest % count] + 1e-9) << nearest;
  }
  EXPECT_EQ(nearest, 2 * count);
  EXPECT_LT(drive.summary.metrics.time, 1.1 * 2 * lap_time);
}

}  // namespace
}  // namespace vfnav::test
