// Waypoints as people write them: places, pass-through points, rows and circuits.
#include "config/yaml.hpp"
#include "missions.hpp"
#include "sim/simulator.hpp"

namespace vfnav {
namespace {

using test::ideal_car;
using test::small_plane;
using test::waypoints_at;
using testing::HasSubstr;

test::Drive arrive(const std::string& vehicle, const std::vector<std::string>& settings) {
  test::Drive drive = test::drive(test::load_text(vehicle, settings));
  EXPECT_EQ(name_of(drive.summary.outcome), "arrived")
      << drive.summary.reason << testing::PrintToString(settings);
  return drive;
}

double length_of(const std::string& vehicle, const std::vector<std::string>& settings) {
  return arrive(vehicle, settings).summary.metrics.path_length;
}

TEST(Places, AreReachedByOneTurnAndAStraight) {
  EXPECT_LT(length_of(ideal_car, {waypoints_at({{2, 2}})}), 3.6);
  EXPECT_LT(length_of(ideal_car, {"mission.waypoints=[{x: 2, y: 2, heading: -2}]",
                                  "mission.tolerance.heading=180 deg"}),
            3.6);
  test::Random random = test::family(10);
  for (int trial = 0; trial < 100; ++trial) {
    const Vec2 place = random.pose(8).position;
    // The tangent from the nearer turning circle, at 90% of the limit.
    const double radius = test::car_radius / 0.9;
    const Vec2 from_centre{place.x, std::abs(place.y) - radius};
    if (norm(from_centre) < 1.01 * radius) continue;
    const double turn =
        std::fmod(angle_of(from_centre) + std::asin(radius / norm(from_centre)) + 2 * pi, 2 * pi);
    const double direct =
        radius * turn + std::sqrt(dot(from_centre, from_centre) - radius * radius);
    EXPECT_LT(length_of(ideal_car, {waypoints_at({place})}), direct + 2 * test::car_radius)
        << trial;
  }
}

TEST(Places, StillGetAHeadingForAFieldThatNeedsOne) {
  const test::Drive drive = arrive(ideal_car, {waypoints_at({{0, 30}}), "field=ft_c2vf"});
  EXPECT_NEAR(drive.motions.back().pose.heading, pi / 2, degree);
}

TEST(Places, AreJoinedByStraightLinesEvenWithAStopAtEach) {
  const test::Drive drive = arrive(ideal_car, {waypoints_at({{30, 0}, {30, 30}, {0, 30}})});
  for (const auto& motion : drive.motions) {
    const Vec2 at = motion.pose.position;
    if (at.x > 8 && at.x < 22) {
      ASSERT_LT(std::min(std::abs(at.y), std::abs(at.y - 30)), 0.01);
    }
    if (at.y > 8 && at.y < 22) {
      ASSERT_LT(std::abs(at.x - 30), 0.01);
    }
  }
}

TEST(Places, AreReachedAmongObstacles) {
  test::Random random = test::family(11);
  for (int trial = 0; trial < 25; ++trial) {
    const std::vector<Vec2> places{
        {15, random.uniform(-8, 8)}, {30, random.uniform(-8, 8)}, {random.uniform(15, 30), 22}};
    std::string posts = "obstacles=[";
    for (int post = 0; post < 14; ++post) {
      const Vec2 at{random.uniform(5, 35), random.uniform(-10, 25)};
      if (std::ranges::any_of(places, [&](Vec2 place) { return norm(place - at) < 3.5; })) continue;
      posts += fmt::format("{{circle: {{x: {}, y: {}, radius: {}}}}},", at.x, at.y,
                           random.uniform(0.3, 2));
    }
    const auto summary =
        arrive(ideal_car, {waypoints_at(places, trial % 2 == 0 ? ", speed: 1" : ""), posts + "]",
                           "vehicle.clearance=0.8"})
            .summary;
    EXPECT_LT(summary.metrics.path_length,
              1.35 * (norm(places[0]) + norm(places[1] - places[0]) + norm(places[2] - places[1])))
        << trial;
  }
}

TEST(Places, APostOnALongLegCostsOnlyASwerve) {
  test::Random random = test::family(40);
  for (int trial = 0; trial < 20; ++trial) {
    const Vec2 along = unit_vector(random.uniform(-0.2, 0.2));
    const double length = random.uniform(40, 200);
    const double station = random.uniform(15, length - 15);
    const Vec2 post = station * along + random.uniform(-0.5, 0.5) * left_of(along);
    std::vector<std::string> settings =
        trial % 2 == 0 ? test::typical_response(random) : std::vector<std::string>();
    settings.insert(settings.end(),
                    {waypoints_at({{0, 0}, length * along}, ", speed: 1.5"), "vehicle.clearance=1",
                     fmt::format("obstacles=[{{circle: {{x: {}, y: {}, radius: {}}}}}]", post.x,
                                 post.y, random.uniform(0.2, 1.5))});
    double widest = 0;
    double away_from_the_post = 0;
    for (const metrics::Motion& motion : arrive(ideal_car, settings).motions) {
      const double aside = std::abs(cross(along, motion.pose.position));
      widest = std::max(widest, aside);
      if (std::abs(dot(along, motion.pose.position) - station) > 12)
        away_from_the_post = std::max(away_from_the_post, aside);
    }
    EXPECT_LT(widest, 4) << trial;
    EXPECT_LT(away_from_the_post, 0.25) << trial;
  }
}

TEST(Places, OnACircleThatIsTooTightAreDrivenAsAWiderCircle) {
  test::Random random = test::family(41);
  for (int trial = 0; trial < 20; ++trial) {
    const double radius = random.uniform(0.8, 1.3) * test::plane_radius;
    const Vec2 centre{600, trial % 2 == 0 ? radius : -radius};
    std::vector<Vec2> places;
    for (int step = 0; step <= 48; ++step) {
      places.push_back(
          centre + Vec2{radius * std::sin(step * pi / 12), -centre.y * std::cos(step * pi / 12)});
    }
    places.push_back({1200, 0});
    const double length = length_of(small_plane, {waypoints_at(places)});
    // Two turns of the usual route, which has a fifth of the steering in reserve.
    EXPECT_LT(length, 1200 + 1.2 * 2 * 2 * pi * test::plane_radius / 0.8)
        << trial << ": " << radius;
  }
}

TEST(Places, AShuttleDrivesUpToBothOfItsEnds) {
  const auto drive =
      arrive(ideal_car, {waypoints_at({{10, 0}, {0, 0}}, ", speed: 1"), "mission.loops=3"});
  for (const metrics::WaypointResult& reached : drive.summary.waypoints)
    EXPECT_LT(reached.error.position, test::car_radius);
}

TEST(Places, APatternThatCountsWithoutBeingDrivenGetsAWarning) {
  const auto survey = [](double row) {
    return arrive(small_plane, {waypoints_at({{300, 0},
                                              {300 + row, 0},
                                              {300 + row, 15},
                                              {300, 15},
                                              {300, 30},
                                              {300 + row, 30},
                                              {900, 30}})})
        .summary.warnings;
  };
  EXPECT_THAT(survey(25), testing::Contains(HasSubstr("counted as reached after only")));
  EXPECT_THAT(survey(400),
              testing::Not(testing::Contains(HasSubstr("counted as reached after only"))));
}

TEST(Places, InADeadEndAreEnteredTheOnlyWayThatFits) {
  // The bay opens to the north, and the vehicle comes from the west.
  const auto drive = arrive(ideal_car, {waypoints_at({{20, -3}}), "vehicle.clearance=0.7",
                                        "obstacles=[{polygon: [[18, 3], [18.8, 3], [18.8, -5], "
                                        "[21.2, -5], [21.2, 3], [22, 3], [22, -6], [18, -6]]}]"});
  EXPECT_NEAR(drive.motions.back().pose.heading, -pi / 2, 0.5);
  EXPECT_LT(drive.summary.metrics.path_length, 32);
}

TEST(PassThrough, RepeatedPointsAndOneBesideTheStartCountAtOnce) {
  const auto summary =
      arrive(ideal_car, {waypoints_at({{-0.5, 0.8}, {5, 0}, {10, 0}, {10, 0}, {10, 0}, {15, 0}},
                                      ", speed: 1")})
          .summary;
  EXPECT_LT(summary.metrics.path_length, 15.1);
  EXPECT_EQ(summary.waypoints.at(0).time, 0);
  EXPECT_NEAR(summary.waypoints.at(4).time, summary.waypoints.at(2).time, 0.02);
  EXPECT_NEAR(length_of(ideal_car,
                        {"mission.waypoints=[{x: 9, y: 0, speed: 1}, {x: 9, y: 0}, {x: 9, y: 0}]"}),
              9, 0.05);
}

TEST(PassThrough, PointsCloserThanOneTicksTravelAllCount) {
  std::vector<Vec2> points;
  for (int index = 1; index <= 1500; ++index)
    points.push_back({0.02 * index, 2 * (1 - std::cos(0.004 * index))});
  const auto summary = arrive(ideal_car, {waypoints_at(points, ", speed: 2"), "rate=10"}).summary;
  EXPECT_EQ(summary.waypoints.size(), 1500);
  EXPECT_LT(summary.metrics.path_length, 32);
}

TEST(PassThrough, ACornerIsRoundedUnlessARadiusOrAToleranceIsStated) {
  const auto miss_at_corner = [](const std::string& keys, const std::string& setting) {
    double nearest = unlimited;
    for (const auto& motion :
         arrive(ideal_car, {waypoints_at({{20, 0}, {20, 20}}, ", speed: 1" + keys), setting})
             .motions) {
      nearest = std::min(nearest, norm(motion.pose.position - Vec2{20, 0}));
    }
    return nearest;
  };
  EXPECT_THAT(miss_at_corner("", "rate=50"), testing::AllOf(testing::Gt(0.5), testing::Lt(1.3)));
  EXPECT_LT(miss_at_corner(", radius: 0.3", "rate=50"), 0.3);
  EXPECT_LT(miss_at_corner("", "mission.tolerance.position=0.05"), 0.05);
}

TEST(PassThrough, ARealMissIsDrivenAgainAndThenReported) {
  // A steering this crooked, with no compensation, cannot hold 2 cm.
  const auto summary =
      test::drive(test::load_text(ideal_car, {waypoints_at({{10, 0}, {20, 0}, {30, 0}},
                                                           ", speed: 1, radius: 0.02"),
                                              "compensate=false", "sim.steering_bias=4 deg"}))
          .summary;
  EXPECT_EQ(summary.outcome, Outcome::missed);
  EXPECT_THAT(summary.reason, HasSubstr("waypoint 0 was missed on 3 approaches"));
}

TEST(PassThrough, GoesOnWhileAPlanIsLate) {
  std::vector<Vec2> points;
  for (int index = 1; index <= 200; ++index)
    points.push_back({0.5 * index, 3 * (1 - std::cos(0.1 * index))});
  const auto scenario = test::load_text(ideal_car, {waypoints_at(points, ", speed: 2")});
  sim::Simulator simulator(scenario);
  control::Controller controller(scenario.controller_settings(), scenario.mission_spec());
  std::optional<Outcome> outcome;
  int ticks = 0;
  for (; !outcome; ++ticks) {
    if (ticks % 20 == 19) controller.plan();
    simulator.advance_to(ticks / 50.0);
    outcome = control::tick(simulator, controller, ticks / 50.0).outcome;
  }
  EXPECT_EQ(outcome, Outcome::arrived);
  EXPECT_LT(ticks / 50.0, 109 / 2.0 + 3);  // the curve is 108.5 m long
}

std::string random_waypoints(test::Random& random, double reach, bool can_stop) {
  std::string list = "mission.waypoints=[";
  for (int count = static_cast<int>(random.uniform(2, 9)); count > 0; --count) {
    const Pose pose = random.pose(reach);
    list += fmt::format("{{x: {}, y: {}", pose.position.x, pose.position.y);
    if (random.uniform(0, 1) < 0.25) list += fmt::format(", heading: {}", pose.heading);
    if (can_stop && random.uniform(0, 1) < 0.7)
      list += fmt::format(", speed: {}", random.uniform(0.3, 2));
    if (random.uniform(0, 1) < 0.25)
      list += fmt::format(", radius: {}", (can_stop ? 1 : 40) * random.log_uniform(0.1, 2));
    list += "},";
  }
  return list + "]";
}

TEST(AnyMission, ArrivesWithinTheLimits) {
  test::Random random = test::family(12);
  int retried = 0;
  for (int trial = 0; trial < 120; ++trial) {
    const bool flies = trial % 4 == 3;
    std::vector<std::string> settings;
    if (trial % 4 == 1) settings = test::typical_response(random);
    if (trial % 4 == 2) settings = {"law=saturation_free"};
    if (flies) settings = {fmt::format("sim.wind.east={}", random.uniform(-6, 6))};
    settings.push_back(random_waypoints(
        random, random.log_uniform(1, 20) * (flies ? test::plane_radius : test::car_radius),
        !flies));
    settings.push_back(fmt::format("mission.loops={}", 1 + trial % 3 / 2));
    const auto summary = arrive(flies ? small_plane : ideal_car, settings).summary;
    EXPECT_EQ(summary.metrics.saturation_time, 0) << testing::PrintToString(settings);
    for (const auto& reached : summary.waypoints) retried += reached.approaches > 1 ? 1 : 0;
  }
  EXPECT_LE(retried, 10);  // of about 800 waypoints
}

TEST(SurveyRows, AreFlownAsRows) {
  test::Random random = test::family(13);
  for (int trial = 0; trial < 12; ++trial) {
    const double length = trial == 0 ? 400 : random.uniform(350, 900);
    const double spacing = trial == 0 ? 120 : random.uniform(20, 170);
    std::vector<Vec2> points;
    for (int row = 0; row < 4; ++row) {
      for (const int end : {row % 2, 1 - row % 2})
        points.push_back({100 + end * length, row * spacing});
    }
    const test::Drive drive = arrive(
        small_plane, {waypoints_at(points), "mission.tolerance={position: 5, heading: 5 deg}"});
    double worst = 0;
    for (std::size_t tick = 0; tick < drive.motions.size(); ++tick) {
      const int waypoint = drive.decisions[tick].waypoint;
      if (waypoint % 2 == 1)
        worst = std::max(worst, std::abs(drive.motions[tick].pose.position.y - points[waypoint].y));
    }
    EXPECT_LT(worst, 5) << length << " m rows, " << spacing << " m apart";
    // Rows closer than a turn's width need a turn that swings out.
    const double turn = spacing >= 120 ? spacing + 110 : 480;
    EXPECT_LT(drive.summary.metrics.path_length, 100 + 4 * length + 3 * turn)
        << length << ", " << spacing;
  }
}

TEST(Jogs, InAStraightLineAreDrivenWithoutALoop) {
  test::Random random = test::family(16);
  for (int trial = 0; trial < 40; ++trial) {
    const double aside = random.uniform(3.2, 8);
    const double length = length_of(
        ideal_car, {waypoints_at({{30, 0}, {30, aside}, {60, aside}},
                                 trial % 2 == 0 ? ", speed: 1" : ", speed: 1, radius: 0.1")});
    // A loop is over 8 m long. Overshooting both exact corners costs half of that.
    EXPECT_LT(length, 60 + aside + 4.5) << aside << ", trial " << trial;
  }
}

TEST(Circuits, HaveNoLoopAtACorner) {
  test::Random random = test::family(14);
  for (int trial = 0; trial < 12; ++trial) {
    const Vec2 size =
        trial == 0 ? Vec2{240, 120} : Vec2{random.uniform(220, 700), random.uniform(120, 400)};
    std::vector<std::string> settings{waypoints_at({{size.x, 0}, size, {0, size.y}, {0, 0}}),
                                      "mission.loops=2", "start.x=20"};
    if (trial % 2 == 0) settings.emplace_back("mission.tolerance={position: 5, heading: 5 deg}");
    EXPECT_LT(length_of(small_plane, settings), 1.25 * 4 * (size.x + size.y))
        << size.x << " by " << size.y;
  }
}

TEST(Circuits, RepeatFromTheStatedWaypoint) {
  std::vector<int> order;
  for (const auto& reached :
       arrive(small_plane, {waypoints_at({{300, 0}, {800, 0}, {800, 400}, {400, 400}}),
                            "mission.loops=2", "mission.loop_from=1"})
           .summary.waypoints) {
    order.push_back(reached.waypoint);
  }
  EXPECT_THAT(order, testing::ElementsAre(0, 1, 2, 3, 1, 2, 3));
}

TEST(Circuits, AnAircraftGoesRoundAPlaceUntilItHasClimbed) {
  const auto summary =
      arrive(small_plane, {"start.altitude=50",
                           "mission.waypoints=[{x: 300, y: 0, altitude: 200}, {x: 900, y: 0}]"})
          .summary;
  EXPECT_LE(summary.waypoints.at(0).altitude_error, 5);
  EXPECT_LT(summary.metrics.time, 75 + 35 + 35);  // the climb, one more round, and the last leg
}

TEST(Loops, ASidestepNeedsNone) {
  const auto summary =
      arrive(ideal_car, {"mission.waypoints=[{x: 1, y: 0.06, heading: 0}]"}).summary;
  EXPECT_LT(summary.metrics.path_length, 1.2);
  EXPECT_THAT(summary.warnings, testing::IsEmpty());
}

TEST(Loops, OneThatIsNeededIsReportedWithTheRemedy) {
  const auto summary =
      arrive(ideal_car,
             {"mission.waypoints=[{x: 9, y: 0, heading: 0}, {x: 9.5, y: 1, heading: 0}]"})
          .summary;
  EXPECT_THAT(summary.warnings,
              testing::ElementsAre(testing::AllOf(HasSubstr("waypoint 1 needed a loop"),
                                                  HasSubstr("leave out its heading"))));
}

TEST(ResolvedScenario, KeepsStatedAndUnstatedValuesApartAndReplaysExactly) {
  test::Random random = test::family(15);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<std::string> settings = test::typical_response(random);
    settings.push_back(random_waypoints(random, 15, true));
    if (trial % 2 == 0) settings.emplace_back("mission.tolerance.position=0.05");  // the default
    const auto scenario = test::load_text(ideal_car, settings);
    const auto again = test::load_text(config::to_yaml(describe(scenario)));
    EXPECT_EQ(again.mission.position_tolerance_stated, trial % 2 == 0);
    const test::Drive first = test::drive(scenario);
    const test::Drive second = test::drive(again);
    ASSERT_EQ(first.motions.size(), second.motions.size());
    EXPECT_EQ(first.motions.back().pose.position, second.motions.back().pose.position);
  }
}

TEST(Defaults, TheTimeoutFollowsFromTheMission) {
  EXPECT_EQ(test::load_text(ideal_car, {waypoints_at({{10, 0}})}).timeout, 600);
  EXPECT_EQ(test::load_text(ideal_car, {waypoints_at({{1500, 0}}), "timeout=20"}).timeout, 20);
  for (const char* setting :
       {"mission.loops=1", "mission.waypoints.0.max_speed=0.5", "mission.waypoints.0.pause=3000",
        "mission.loops=3", "law=saturation_free"}) {
    EXPECT_GT(arrive(ideal_car, {waypoints_at({{1500, 5}, {1400, 50}}), "rate=10", setting})
                  .summary.metrics.time,
              600);
  }
}

TEST(Defaults, AnAircraftHasItsOwnTolerance) {
  for (const char* field : {"field=route", "field=ft_c2vf"}) {
    const auto summary = arrive(small_plane, {"mission.waypoints=[{x: 500, y: 100, heading: 0.2}]",
                                              "sim.noise.position=0.3", field})
                             .summary;
    EXPECT_LE(summary.waypoints.at(0).error.position, 5);
  }
  const auto summary =
      arrive(small_plane, {waypoints_at({{500, 100}}), "sim.noise.position=0.3"}).summary;
  EXPECT_EQ(summary.waypoints.at(0).approaches, 1);
}

}  // namespace
}  // namespace vfnav
