// Jumps, speeds, loiters, splines and landings, from a ground station's file to a loaded mission.
#include "mission_texts.hpp"

namespace vfnav::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string jump_row(int target, int repeats, int command = 177) {
  return fmt::format("0 {} {} {} 0 0 0 0 0", command, target, repeats);
}

std::string speed_row(double speed, int type = 0) {
  return fmt::format("0 178 {} {} -1 0 0 0 0", type, speed);
}

std::string numbered_row(int number) { return row_at({100.0 * number, 0}); }

/// The numbers of `numbered_row`, leg by leg through every lap.
std::vector<int> numbers_flown(const scenario::Scenario& loaded) {
  std::vector<int> numbers;
  for (std::int64_t leg = 0; leg < loaded.mission.legs(); ++leg) {
    numbers.push_back(
        static_cast<int>(std::lround(loaded.mission.end_of(leg).pose.position.x / 100)));
  }
  return numbers;
}

/// Appends waypoints and repeated blocks to `rows`, and gives the order that this nesting means.
std::vector<int> add_nested_block(std::vector<std::string>& rows, Random& random, int depth) {
  std::vector<int> order;
  for (int parts = static_cast<int>(random.uniform(1, 4)); parts > 0; --parts) {
    const int first = static_cast<int>(rows.size()) + 1;
    if (depth == 0 || random.uniform(0, 1) < 0.5) {
      rows.push_back(numbered_row(first));
      order.push_back(first);
      continue;
    }
    const std::vector<int> inner = add_nested_block(rows, random, depth - 1);
    const int repeats = static_cast<int>(random.uniform(0, 3));
    rows.push_back(jump_row(first, repeats));
    for (int round = 0; round <= repeats; ++round)
      order.insert(order.end(), inner.begin(), inner.end());
  }
  return order;
}

TEST(Jumps, NestedOnesMultiplyAndAnEndlessOneRunsTheLoops) {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    std::vector<std::string> rows;
    std::vector<int> expected = add_nested_block(rows, random, 3);
    ASSERT_EQ(numbers_flown(load_mission(mission_car, wpl(rows))), expected) << wpl(rows);

    const int first = static_cast<int>(rows.size()) + 1;
    const std::vector<int> lap = add_nested_block(rows, random, 2);
    rows.insert(rows.end(), {jump_row(first, -1), numbered_row(999)});
    const int loops = 1 + trial % 3;
    for (int round = 0; round < loops; ++round)
      expected.insert(expected.end(), lap.begin(), lap.end());
    const auto endless =
        load_mission(mission_car, wpl(rows), {fmt::format("mission.loops={}", loops)});
    ASSERT_EQ(numbers_flown(endless), expected) << wpl(rows);
    EXPECT_THAT(endless.warnings,
                has_warning(fmt::format("m:{}: this jump has no end; it is run for {}",
                                        rows.size() + 1, loops)));
    EXPECT_THAT(endless.warnings, has_warning("never comes to the waypoint"));
  }
}

TEST(Jumps, LeadForwardToATagOverATakeOffOrToAPlansOwnNumber) {
  const auto flown = [](const std::string& text) {
    return numbers_flown(load_mission(mission_car, text));
  };
  EXPECT_THAT(flown(wpl({numbered_row(1), jump_row(4, -1), numbered_row(3), numbered_row(4)})),
              ElementsAre(1, 4));
  EXPECT_THAT(flown(wpl({numbered_row(1), jump_row(7, 0, 600), numbered_row(3), numbered_row(4),
                         jump_row(7, 1, 601)})),
              ElementsAre(1, 3, 4, 3, 4));
  EXPECT_THAT(flown(wpl({"3 22 0 0 0 0 0 0 30", numbered_row(2), numbered_row(3), jump_row(1, 1)})),
              ElementsAre(2, 3, 2, 3));
  EXPECT_THAT(
      flown(plan(
          item_at({100, 0}, 5) + "," + item_at({200, 0}, 9) + "," + item_at({300, 0}, 2) +
          R"(, {"type": "SimpleItem", "command": 177, "frame": 2, "params": [9,1,0,0,0,0,0]})")),
      ElementsAre(1, 2, 3, 2, 3));
}

TEST(Jumps, MistakesAndExcessAreRefused) {
  const auto error = [](std::vector<std::string> rows) {
    rows.insert(rows.begin(), {numbered_row(1), numbered_row(2)});
    return mission_error(mission_car, wpl(rows));
  };
  EXPECT_THAT(error({jump_row(9, 1)}), HasSubstr("m:5: this jump leads to item 9"));
  EXPECT_THAT(error({jump_row(0, 1)}), HasSubstr("m:5: this jump leads to item 0"));
  EXPECT_THAT(error({jump_row(1, -2)}), HasSubstr("m:5: this jump repeats -2 times"));
  EXPECT_THAT(error({jump_row(1, 30000)}), HasSubstr("limit of 40000 waypoints"));
  EXPECT_THAT(error({jump_row(1, 30000), jump_row(1, 30000)}), HasSubstr("limit of 1000000 items"));
  EXPECT_THAT(error(std::vector(101, jump_row(1, 0))), HasSubstr("limit of 100 jumps"));
  std::string edited = wpl({numbered_row(1), numbered_row(2), numbered_row(3), jump_row(2, 1)});
  edited.erase(edited.find("\n1 0 "), edited.find("\n2 0 ") - edited.find("\n1 0 "));
  EXPECT_THAT(mission_error(mission_car, edited), HasSubstr("numbered in order"));
  EXPECT_THAT(mission_error(mission_car, wpl({numbered_row(1), numbered_row(2), jump_row(2, -1)}),
                            {"mission.loop_from=0"}),
              HasSubstr("remove loop_from"));
}

/// The speed at the end of each leg, and the limit on it, or 0 for none.
using LegSpeeds = std::vector<std::pair<double, double>>;

LegSpeeds leg_speeds(const scenario::Scenario& loaded) {
  LegSpeeds speeds;
  for (std::int64_t leg = 0; leg < loaded.mission.legs(); ++leg) {
    speeds.emplace_back(loaded.mission.end_of(leg).speed,
                        loaded.mission.end_of(leg).max_speed.value_or(0));
  }
  return speeds;
}

TEST(SpeedCommands, HoldFromWhereTheyStandAndWithinTheLimits) {
  const std::string text =
      wpl({numbered_row(1), speed_row(3), numbered_row(2), speed_row(-1), speed_row(1, 2),
           row_at({300, 0}, 50, "16 4 0 0 0"), speed_row(-2), numbered_row(4), speed_row(9, 1),
           numbered_row(5), numbered_row(6)});
  const auto plain = load_mission(mission_car, text);
  EXPECT_EQ(leg_speeds(plain), (LegSpeeds{{0, 0}, {3, 3}, {0, 3}, {0, 0}, {5, 5}, {0, 5}}));
  EXPECT_THAT(plain.warnings, has_warning("m:11: a speed of 9 m/s is outside"));
  EXPECT_THAT(plain.warnings, has_warning("m:7: this change of speed sets only"));
  const auto stated = load_mission(mission_car, text, {"mission.waypoints.speed=2"});
  EXPECT_EQ(leg_speeds(stated), (LegSpeeds{{2, 0}, {3, 3}, {0, 3}, {2, 0}, {5, 5}, {0, 5}}));
  EXPECT_THAT(stated.warnings, has_warning("above the 2 m/s"));
}

TEST(SpeedCommands, CarryOverIntoTheNextLap) {
  const std::string text =
      wpl({speed_row(16), numbered_row(1), speed_row(20), numbered_row(2), jump_row(2, -1)});
  EXPECT_EQ(leg_speeds(load_mission(mission_aircraft, text, {"mission.loops=3"})),
            (LegSpeeds{{16, 16}, {20, 20}, {20, 20}, {20, 20}, {20, 20}, {20, 20}}));
}

TEST(SpeedCommands, APlansCruiseSpeedPassesThroughUnlessTheScenarioStatesItsOwn) {
  const std::string text =
      plan(item_at({20, 0}) + "," + item_at({40, 0}), "", R"("cruiseSpeed": 3,)");
  EXPECT_EQ(leg_speeds(load_mission(mission_car, text)), (LegSpeeds{{3, 3}, {0, 3}}));
  EXPECT_EQ(leg_speeds(load_mission(mission_car, text, {"mission.waypoints.speed=0"})),
            (LegSpeeds{{0, 0}, {0, 0}}));
}

/// The angle that the waypoints from `first` to before `end` sweep about `centre`, on its circle.
double swept_about(Vec2 centre, double radius, const scenario::Scenario& loaded, std::int64_t first,
                   std::int64_t end) {
  double swept = 0;
  for (std::int64_t leg = first; leg < end; ++leg) {
    const Vec2 here = loaded.mission.end_of(leg).pose.position - centre;
    EXPECT_NEAR(norm(here), radius, 0.01);
    if (leg == first) continue;
    swept += wrap_angle(angle_of(here) -
                        angle_of(loaded.mission.end_of(leg - 1).pose.position - centre));
  }
  return swept;
}

TEST(Loiters, AreJoinedAndLeftOnTangentsAfterTheirTurnsTimeOrClimb) {
  Random random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const Vec2 centre = random.pose(500).position;
    const auto outside = [&] {
      const double angle = random.uniform(-pi, pi);
      return centre + 300 * Vec2{std::cos(angle), std::sin(angle)};
    };
    const Vec2 before = outside();
    const Vec2 after = outside();
    const double radius = random.uniform(70, 150);
    const double clockwise = trial % 2 == 0 ? 1 : -1;
    const double turns = random.uniform(0.3, 3);
    const double time = turns * 2 * pi * radius / 15;
    const std::array commands{fmt::format("18 {} 0 {} 0", turns, clockwise * radius),
                              fmt::format("19 {} 0 {} 0", time, clockwise * radius),
                              fmt::format("31 0 {} 0 0", clockwise * radius)};
    const double height = trial % 3 == 2 ? 50 + time : 50;
    const auto loaded = load_mission(
        mission_aircraft, wpl({row_at(before), row_at(centre, height, commands.at(trial % 3)),
                               row_at(after, height)}));
    EXPECT_THAT(loaded.warnings, IsEmpty());  // which includes that of a climb too steep

    const auto& points = loaded.mission.waypoints;
    const double swept =
        -clockwise * swept_about(centre, radius, loaded, 1, std::ssize(points) - 1) / (2 * pi);
    if (height == 50) {
      EXPECT_THAT(swept, DoubleNear(turns + 0.5, 0.5 + 1e-3));
    }
    const Vec2 entry = points[1].pose.position;
    const scenario::Waypoint& exit = points[points.size() - 2];
    const auto moment = [&](Vec2 at, Vec2 way) {
      return -clockwise * cross(at - centre, way) / norm(way);
    };
    EXPECT_NEAR(moment(entry, entry - before), radius, 0.01);
    EXPECT_GT(moment(exit.pose.position, after - exit.pose.position), 0.95 * radius);
    EXPECT_NEAR(*exit.altitude, height, 1e-6);
  }
}

TEST(Loiters, AnUnlimitedOneRunsTheLoopsOnACircleThatCanBeHeld) {
  const auto loaded =
      load_mission(mission_aircraft,
                   wpl({row_at({300, 0}), row_at({600, 0}, 50, "17 0 0 -20 0"), row_at({0, 0})}),
                   {"mission.loops=3"});
  const double radius = norm(loaded.mission.waypoints[1].pose.position - Vec2{600, 0});
  EXPECT_THAT(radius / 54.6, DoubleNear(1.2, 0.1));
  EXPECT_NEAR(swept_about({600, 0}, radius, loaded, 1, loaded.mission.legs()), 6 * pi, 1e-3);
  EXPECT_THAT(loaded.warnings,
              has_warning("m:4: the vehicle cannot hold this loiter's radius of 20 m"));
  EXPECT_THAT(loaded.warnings, has_warning("m:4: this loiter has no end; it is run for 3 laps"));
  EXPECT_THAT(loaded.warnings, has_warning("m:5: the route never comes to"));
}

TEST(Loiters, WithoutAPlaceARadiusOrAHeightTakeTheAutopilotsDefaults) {
  const auto loaded = load_mission(mission_aircraft, wpl({row_at({300, 0}), "3 18 2 0 -1 0 0 0 0"}),
                                   {"vehicle.limits.max_speed=15"});
  EXPECT_NEAR(swept_about({300, 0}, 60, loaded, 1, loaded.mission.legs()), 4 * pi, 1e-3);
  EXPECT_FALSE(loaded.mission.waypoints.back().altitude);
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("so 60 m is used")));
}

TEST(Loiters, AGroundVehicleCirclesForTurnsAndOtherwiseWaits) {
  const auto loaded = load_mission(
      mission_car, wpl({row_at({20, 0}, 0, "19 7 0 50 0"), "0 93 2 0 0 0 0 0 0",
                        row_at({50, 0}, 0, "18 1 0 6 0"), row_at({80, 0}, 0, "17 0 0 50 0")}));
  const auto& points = loaded.mission.waypoints;
  EXPECT_EQ(points.front().pause, 9);
  EXPECT_THAT(swept_about({50, 0}, 6, loaded, 1, std::ssize(points) - 1),
              DoubleNear(-2.1 * pi, 0.1 * pi));
  for (std::size_t index = 1; index + 1 < points.size(); ++index) EXPECT_GT(points[index].speed, 0);
  EXPECT_LT(norm(points.back().pose.position - Vec2{80, 0}), 1e-6);
}

TEST(Splines, ThroughPointsOfACircleKeepToItFarBetterThanItsChords) {
  std::vector<std::string> rows;
  rows.reserve(8);
  for (int index = 0; index < 8; ++index) {
    rows.push_back(row_at(400 * Vec2{std::cos(index * pi / 3), std::sin(index * pi / 3)},
                          50 + 5 * index, "82 0 0 0 0"));
  }
  const auto points = load_mission(mission_aircraft, wpl(rows)).mission.waypoints;
  int checked = 0;
  for (std::size_t index = 1; index < points.size(); ++index) {
    EXPECT_GT(points[index].altitude, points[index - 1].altitude);
    if (points[index].altitude <= 55 || points[index].altitude >= 80)
      continue;  // the ends are free
    const Vec2 middle = (points[index].pose.position + points[index - 1].pose.position) / 2;
    EXPECT_NEAR(norm(middle), 400, 5);  // a chord's middle is 54 m inside
    ++checked;
  }
  EXPECT_GT(checked, 20);
}

TEST(Splines, OneThatIsTooTightBecomesAStraightLeg) {
  const auto loaded = load_mission(
      mission_aircraft,
      wpl({numbered_row(1), numbered_row(3), row_at({600, 0}, 50, "82 0 0 0 0"), numbered_row(2)}));
  EXPECT_THAT(numbers_flown(loaded), ElementsAre(1, 3, 6, 2));
  EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("m:5: the spline to this waypoint bends")));
}

TEST(Landing, TheRouteEndsWhereItBegins) {
  const std::string land = row_at({0, 0}, 0, "21 0 0 0 0");
  Random random(3);
  for (const std::string& begin :
       {std::string("0 189 0 0 0 0 0 0 0"), std::string("0 20 0 0 0 0 0 0 0"), land,
        row_at({0, 0}, 0, "85 0 0 0 0")}) {
    const auto loaded =
        load_mission(mission_aircraft,
                     wpl({numbered_row(3), numbered_row(6), begin, row_at({900, 0}, 15), land}));
    EXPECT_THAT(numbers_flown(loaded), ElementsAre(3, 6));
    EXPECT_THAT(loaded.warnings, ElementsAre(HasSubstr("ends at the last waypoint before it"),
                                             HasSubstr("left out with 1 more")));
  }
  for (const char* loiter : {"31 1 80 0 0", "31 0 -60 0 1", "18 1 0 80 0", "19 30 0 80 0"}) {
    const auto loaded = load_mission(
        mission_aircraft,
        wpl({numbered_row(3), row_at(random.pose(500).position, random.uniform(5, 45), loiter),
             speed_row(16), land}));
    EXPECT_THAT(numbers_flown(loaded), ElementsAre(3));
    EXPECT_THAT(loaded.warnings, has_warning("belongs to the landing"));
  }
  EXPECT_THAT(numbers_flown(load_mission(
                  mission_aircraft,
                  plan(item_at({300, 0}) +
                       R"(, {"type": "ComplexItem", "complexItemType": "fwLandingPattern"})"))),
              ElementsAre(3));
}

TEST(Landing, AnAircraftIsNotHandedBackLow) {
  const std::vector<std::string> approach{numbered_row(3), row_at({900, 0}, 15),
                                          row_at({0, 0}, 0, "21 0 0 0 0")};
  EXPECT_THAT(mission_error(mission_aircraft, wpl(approach)),
              HasSubstr("m:4: the route ends 15 m above home"));
  EXPECT_EQ(mission_error(mission_car, wpl(approach)), "no error");
  const std::string low = wpl({row_at({900, 0}, 20)});
  EXPECT_THAT(load_mission(mission_aircraft, low).warnings,
              has_warning("on hardware, the route ends 20 m"));
  EXPECT_THAT(mission_error(mission_aircraft, low, {"mode=hardware"}),
              HasSubstr("m:3: the route ends 20 m"));
}

TEST(OtherCommands, AGateIsFlownAndThoseThatLeaveTheRouteAloneAreNamed) {
  for (const int command : {187, 188, 215, 216, 218, 223, 534}) {
    const auto loaded = load_mission(
        mission_car, wpl({row_at({100, 0}, 50, "4501 1 1 0 0"),
                          fmt::format("0 {} 1 0 0 0 0 0 0", command), numbered_row(2)}));
    EXPECT_THAT(numbers_flown(loaded), ElementsAre(1, 2));
    EXPECT_EQ(loaded.mission.waypoints[0].pause, 0);
    EXPECT_THAT(loaded.warnings,
                ElementsAre(HasSubstr(fmt::format("(command {}) is left out", command))));
  }
  const auto loaded = load_mission(
      mission_car, wpl({row_at({9, 0}, 50, "16 0 3 0 0"), row_at({19, 0}, 50, "16 0 3 0 0")}));
  EXPECT_FALSE(loaded.mission.waypoints[0].radius);
  EXPECT_THAT(loaded.warnings,
              ElementsAre(HasSubstr("m:3: acceptance and pass radii are not used")));
}

}  // namespace
}  // namespace vfnav::test
