// `mission.path`, from the file to the driven motion.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/support.hpp"

namespace vfnav {
namespace {

using testing::HasSubstr;

std::string table_of(int count, const std::function<Vec2(double turn)>& curve) {
  std::string text = "x,y\n";
  for (int index = 0; index < count; ++index) {
    const Vec2 point = curve(2 * pi * index / count);
    text += fmt::format("{},{}\n", point.x, point.y);
  }
  return text;
}

Vec2 on_circle(double turn) { return 10 * unit_vector(turn); }
Vec2 on_eight(double turn) { return {12 * std::sin(turn), 5 * std::sin(2 * turn)}; }

class PathMission : public testing::Test {
 protected:
  scenario::Scenario load(const std::string& table, std::vector<std::string> settings = {}) {
    settings.insert(settings.begin(),
                    "mission.path.file=" + folder_.write("line.csv", table).string());
    return test::load_text(R"(
vehicle: {type: unicycle, limits: {max_speed: 3, max_yaw_rate: 2, max_curvature: 1}}
field: route
law: precise
mission: {loops: 1})",
                           settings);
  }

  test::Drive drive(const std::string& table, const std::vector<std::string>& settings = {}) {
    test::Drive result = test::drive(load(table, settings));
    EXPECT_EQ(name_of(result.summary.outcome), "arrived") << result.summary.reason;
    EXPECT_EQ(result.summary.metrics.saturation_time + result.summary.metrics.guard_time, 0);
    return result;
  }

  std::string refusal(const std::string& table, const std::vector<std::string>& settings = {}) {
    return test::input_error([&] { load(table, settings); });
  }

 private:
  test::ScratchFolder folder_;
};

/// Over the second half of the drive.
double farthest_from_circle(const test::Drive& drive) {
  double farthest = 0;
  for (std::size_t tick = drive.motions.size() / 2; tick < drive.motions.size(); ++tick) {
    farthest = std::max(farthest, std::abs(norm(drive.motions[tick].pose.position) - 10));
  }
  return farthest;
}

TEST_F(PathMission, DrivesEveryLapOfAClosedLineThatItStartsOn) {
  // So many that the line is laid out in several parts.
  const test::Drive laps =
      drive(table_of(12, on_circle),
            {"mission.path.closed=true", "mission.loops=20", "start={x: 10, heading: 90 deg}"});
  EXPECT_NEAR(laps.summary.metrics.path_length, 20 * 20 * pi, 1);
  EXPECT_GT(laps.summary.plans.size(), 3);
  EXPECT_LT(farthest_from_circle(laps), 0.01);
  EXPECT_LT(laps.summary.metrics.max_curvature, 0.15);
}

TEST_F(PathMission, SmoothsNoisyPoints) {
  test::Random random(1);
  const auto noisy = [&](double turn) { return on_circle(turn) + random.pose(0.15).position; };
  const test::Drive lap =
      drive(table_of(600, noisy), {"mission.path.closed=true", "start={x: 10, heading: 90 deg}"});
  EXPECT_LT(farthest_from_circle(lap), 0.06);
  for (std::size_t tick = lap.decisions.size() / 2; tick < lap.decisions.size(); ++tick) {
    ASSERT_NEAR(lap.decisions[tick].command.curvature, 0.1, 0.05);
  }
}

TEST_F(PathMission, FollowsAFigureOfEightInOrderFromAnyStart) {
  test::Random random(2);
  for (int trial = 0; trial < 40; ++trial) {
    const Pose start = trial == 0 ? Pose{{}, 2.4} : random.pose(15);
    const test::Drive lap =
        drive(table_of(40, on_eight),
              {trial % 2 == 0 ? "mission.path.closed=true" : "mission.path.closed=false",
               trial % 4 < 2 ? "law=precise" : "law=saturation_free",
               fmt::format("start={{x: {}, y: {}, heading: {}}}", start.position.x,
                           start.position.y, start.heading)});
    int next = 3;  // a join may pass over the first few
    for (const auto& motion : lap.motions) {
      if (next < 40 && norm(motion.pose.position - on_eight(2 * pi * next / 40)) < 0.08) ++next;
    }
    EXPECT_EQ(next, 40) << trial;
    EXPECT_EQ(lap.summary.plans.size(), 1) << trial;
  }
}

TEST_F(PathMission, JoinsAnOpenLineAtItsFirstPointOrItsNearestWithoutANeedlessLoop) {
  const auto length = [&](const std::vector<std::string>& settings) {
    return drive("0,0\n40,0\n", settings).summary.metrics.path_length;
  };
  EXPECT_NEAR(length({"start.y=0.5"}), 40, 0.2);
  EXPECT_NEAR(length({"start.x=-5"}), 45, 0.05);
  EXPECT_GT(length({"start.x=30"}), 70);
  EXPECT_GT(length({"start.x=40"}), 80);
  EXPECT_NEAR(length({"start.x=30", "mission.path.join=nearest"}), 10, 0.05);
  EXPECT_GT(length({"mission.loops=2"}), 120);
}

TEST_F(PathMission, DrivesEveryLoopOfAnOpenLineHoweverShortOrJoined) {
  for (const double length : {2.0, 8.0, 50.0}) {
    for (const char* join : {"mission.path.join=first", "mission.path.join=nearest"}) {
      const test::Drive loops =
          drive(fmt::format("0,0\n{},0\n", length), {join, "mission.loops=3"});
      int passes = 0;  // along the line, through its middle
      for (std::size_t tick = 1; tick < loops.motions.size(); ++tick) {
        const Vec2 from = loops.motions[tick - 1].pose.position;
        const Vec2 to = loops.motions[tick].pose.position;
        if (from.x < length / 2 && to.x >= length / 2 && std::abs(to.y) < 0.05) ++passes;
      }
      EXPECT_EQ(passes, 3) << length << " m, " << join;
    }
  }
}

TEST_F(PathMission, RoundsACornerWithinTheStatedDeviationOrSaysWhere) {
  const std::string corner = "# a corner\n0,0\n10,0\n10,10\n";
  EXPECT_THAT(refusal(corner, {"mission.path.max_deviation=0.1"}),
              testing::AllOf(HasSubstr("line.csv:3: near (10.00, 0.00)"), HasSubstr("1.25 m")));
  EXPECT_THAT(load(corner).warnings, testing::ElementsAre(HasSubstr("smoothing moves it by")));
  double nearest = unlimited;
  for (const auto& motion : drive(corner, {"mission.path.max_deviation=0.4"}).motions) {
    const Vec2 at = motion.pose.position;
    ASSERT_LT(std::min(std::abs(at.y), std::abs(at.x - 10)), 0.4);
    nearest = std::min(nearest, norm(at - Vec2{10, 0}));
  }
  EXPECT_LT(nearest, 0.4);
}

TEST_F(PathMission, SwingsWideBetweenRowsCloserThanItCanTurn) {
  const auto rows = drive("0,0\n12,0\n12,1\n0,1\n0,2\n12,2\n", {"mission.path.max_deviation=1"});
  EXPECT_LT(rows.summary.metrics.max_curvature, 0.85);
}

TEST_F(PathMission, ReadsTablesAsRaceTracksComeAndFarFromTheOrigin) {
  const auto end_of = [&](const std::string& table) {
    return load(table).mission.waypoints.at(0).pose.position;
  };
  for (const std::string table :
       {"1,2\n1,2\n31.5,2\n", "# x_m,y_m,w_tr_right_m,w_tr_left_m\n1,2,5,5\n31.5,2,5,5\n",
        "# 7f3a\n# s_m; x_m; y_m; psi_rad\n0; 1; 2; 0\n30.5; 31.5; 2; 0\n", "y;x\n2;1\n2;31,5\n"}) {
    EXPECT_LT(norm(end_of(table) - Vec2{31.5, 2}), 1e-9) << table;
  }
  drive("500000,5400000\n500020,5400000\n500030,5400010\n", {"start={x: 499990, y: 5400003}"});
}

TEST_F(PathMission, RefusesWhatIsNoLine) {
  EXPECT_THAT(refusal("x,y\n"), HasSubstr("line.csv"));
  EXPECT_THAT(refusal("1,2\n1,2\n"), HasSubstr("at least 2 distinct points"));
  EXPECT_THAT(refusal("0,0\n9,0\n", {"mission.path.closed=true"}),
              HasSubstr("at least 3 distinct points"));
  EXPECT_THAT(refusal("0,0\n9,0\n9,nan\n"), HasSubstr("line.csv:3"));
  EXPECT_THAT(refusal("a,b\n0,0\n9,0\n"), HasSubstr("line.csv:1: the header names no position"));
  EXPECT_THAT(refusal("0,0\n1e7,0\n"), HasSubstr("longer than the limit of 1250 km"));
  EXPECT_THAT(refusal("0,0\n9,0\n", {"field=ft_c2vf"}), HasSubstr("use the field route"));
  EXPECT_THAT(refusal("0,0\n9,0\n", {"mission.waypoints=[{x: 1, y: 1}]"}), HasSubstr("not both"));
}

}  // namespace
}  // namespace vfnav
