// Each mistake must be named with its file, line, cause and remedy.
#include <gmock/gmock.h>

#include "config/values.hpp"
#include "support/support.hpp"

namespace vfnav {
namespace {

using testing::HasSubstr;

std::string error_in(const std::string& yaml) {
  return test::input_error([&] { test::load_text(yaml); });
}

/// The error in the paper's scenario, with one piece of it replaced.
std::string error_with(const std::string& good, const std::string& bad) {
  std::string yaml = test::paper_scenario;
  return error_in(yaml.replace(yaml.find(good), good.size(), bad));
}

TEST(BadScenario, MisspeltNamesGetTheNearestValidOne) {
  EXPECT_EQ(error_with("max_curvature", "min_turn_raduis"),
            "test.yaml:4:43: unknown key 'min_turn_raduis' in vehicle.limits; did you mean "
            "'min_turn_radius'?");
  EXPECT_THAT(error_with("ft_c2vf", "ft_c2fv"),
              HasSubstr("test.yaml:5:8: unknown field 'ft_c2fv'; did you mean 'ft_c2vf'?"));
  EXPECT_THAT(error_with("ft_c2vf", "{type: ft_c2vf, gama: 1}"),
              HasSubstr(":5:24: unknown key 'gama' in field; did you mean 'gamma'?"));
  EXPECT_THAT(error_with("mission", "Mision"),
              HasSubstr(":8:1: unknown key 'Mision'; did you mean 'mission'?"));
  EXPECT_THAT(error_with("entry", "entery"), HasSubstr("did you mean 'entry'?"));
  EXPECT_THAT(error_with("arrival: entry", "heading: 1"),
              HasSubstr("it belongs in mission.tolerance, or in a waypoint"));
  EXPECT_THAT(error_with("x: 6", "colour: 6"), HasSubstr("choose from x, y, heading, speed"));
}

TEST(BadScenario, NumbersAreNeverGuessed) {
  for (const char* number : {".nan", ".inf", "nan", "1e999", "fast", "--5"}) {
    EXPECT_THAT(error_with("100", number),
                testing::ContainsRegex("test.yaml:1:7: .* for rate is not a finite number"));
  }
  EXPECT_THAT(error_with("100", "1,5"), HasSubstr("test.yaml:1:7: '1,5' for rate has a comma"));
  EXPECT_THAT(error_with("x: 6", "x: 1,5"), HasSubstr("write decimals with a point"));
  EXPECT_THAT(error_with("x: 6", "x: 6 deg"),
              HasSubstr(":7:12: '6 deg' for x has the wrong unit; give it in m"));
  EXPECT_THAT(error_with("180 deg", "180 m"), HasSubstr("give it in rad or deg"));
  EXPECT_THAT(error_with("100", "0"), HasSubstr("it must be at least 1"));
  EXPECT_THAT(error_with("100", ""), HasSubstr("test.yaml:1:1: rate needs one number"));
  EXPECT_THAT(error_with("arrival: entry", "loops: 1.5"), HasSubstr("whole number"));
  EXPECT_THAT(test::load_text(test::paper_scenario, {"start.heading=90"}).warnings,
              testing::ElementsAre(HasSubstr("did you mean '90 deg'?")));
}

TEST(BadScenario, BoundsAreWrittenAsPeopleWriteThem) {
  const auto range_of = [](Range range, std::string_view unit) {
    return config::allowed_values({.unit = unit, .range = range});
  };
  EXPECT_EQ(range_of(from_to(1e-5, 1e5), "m"), "at least 0.00001 and at most 100000");
  EXPECT_EQ(range_of(from_to(-1e8, 2.5), "m"), "at least -100 million and at most 2.5");
  EXPECT_EQ(range_of(from_to(0.1 * degree, pi), "rad"), "at least 0.1 deg and at most 180 deg");
  EXPECT_EQ(range_of(from_to(0, 0.2), "rad"), "at least 0 and at most 0.2 rad (about 11 deg)");
  EXPECT_EQ(range_of({.high = 1e6}, "rad"), "at most 1 million rad");
  EXPECT_EQ(range_of(from_to(1, 1), ""), "exactly 1");
}

TEST(BadScenario, ContradictionsAreRefusedNotResolved) {
  EXPECT_THAT(error_with("max_speed: 1", "min_speed: 2, max_speed: 1"),
              HasSubstr(":4:23: min_speed 2 is above max_speed 1"));
  EXPECT_THAT(error_with("max_speed: 1", "min_turn_radius: 2"),
              HasSubstr("give only one of the two"));
  EXPECT_THAT(error_with("180 deg", "0, speed: 3"), HasSubstr("outside the vehicle's limits"));
  EXPECT_THAT(error_with("180 deg", "0, speed: 1, pause: 1"), HasSubstr("cannot have a pause"));
  EXPECT_THAT(error_with("law:", "rate: 5\nlaw:"),
              HasSubstr("test.yaml:6:1: duplicate key 'rate', first given on line 1"));
}

TEST(BadScenario, MissingAndMisshapenPartsAreNamed) {
  EXPECT_THAT(error_in(""), HasSubstr("test.yaml:1: the file is empty"));
  EXPECT_THAT(error_in("# only a comment\n"), HasSubstr("the file is empty"));
  EXPECT_THAT(error_in("- a\n- b\n"), HasSubstr("the file must be a map"));
  EXPECT_THAT(error_in("version: 2\nfuture: key"), HasSubstr("upgrade vfnav"));
  EXPECT_THAT(error_in(std::string("\x7F"
                                   "ELF\0\0\1",
                                   7)),
              HasSubstr("not text"));
  EXPECT_THAT(error_with("law: saturation_free\n", ""), HasSubstr("law is missing; add 'law: "));
  EXPECT_THAT(error_with("  type: unicycle\n", ""),
              HasSubstr("test.yaml:2:1: vehicle needs a 'type'"));
  EXPECT_THAT(error_with("x: 0, ", ""), HasSubstr("test.yaml:10:7: mission.waypoints.0"));
  EXPECT_THAT(error_with("heading: 1}", "heading: 1"), HasSubstr("not valid YAML"));
  EXPECT_THAT(error_with("  type", "\ttype"), testing::ContainsRegex("test.yaml:3:.* with a tab"));
  EXPECT_THAT(error_with("law:", "---\nlaw:"), HasSubstr("one document"));
  EXPECT_THAT(error_with("ft_c2vf", "{type: misbehaving, how: configure}"),
              HasSubstr("field/misbehaving failed while it was being set up: broken on purpose"));
}

TEST(BadScenario, BombsAreRefused) {
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n";
  for (int level = 1; level < 12; ++level) {
    const std::string alias = "*a" + std::to_string(level - 1) + ", ";
    bomb += "a" + std::to_string(level) + ": &a" + std::to_string(level) + " [";
    for (int copy = 0; copy < 9; ++copy) bomb += alias;
    bomb += "]\n";
  }
  EXPECT_THAT(error_in(bomb), testing::ContainsRegex("test.yaml:6:.*aliases"));
  EXPECT_THAT(error_in("a: &a [*a]"), HasSubstr("inside its own anchor"));
  EXPECT_THAT(error_in(std::string(40, '[') + std::string(40, ']')),
              HasSubstr("deeper than the limit of 32"));
  EXPECT_THAT(error_in(std::string(100'000, '[')), HasSubstr("deeper than the limit of 32"));
  EXPECT_THAT(test::input_error([] { scenario::load_file("/dev/zero", test::registry()); }),
              HasSubstr("larger than the limit"));
}

}  // namespace
}  // namespace vfnav
