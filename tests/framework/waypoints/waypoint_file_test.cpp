#include "waypoints/waypoint_file.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "mission_texts.hpp"
#include "waypoints/gpx.hpp"

namespace vfnav::waypoints {
namespace {

using test::plan;
using test::wpl;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const Request for_car{.file = "m"};
const Request for_aircraft{.file = "m", .has_altitude = true};

/// Each waypoint as "key=value key=value".
std::vector<std::string> keys_of(const WaypointFile& file) {
  std::vector<std::string> lines;
  for (const config::Node& waypoint : file.list.children) {
    std::string& line = lines.emplace_back();
    for (const config::Node& entry : waypoint.children) {
      line += (line.empty() ? "" : " ") + entry.key + "=" + entry.text;
    }
  }
  return lines;
}

std::string refusal_of(const std::string& text, const Request& request = for_aircraft) {
  return test::input_error([&] { parse(text, request); });
}

const std::string plain_row = "3 16 0 0 0 0 47.1 8.1 50";
const std::string plain_item =
    R"({"type": "SimpleItem", "command": 16, "frame": 3, "params": [0,0,0,null,47.1,8.1,50]})";
const std::string plain_keys = "latitude=47.1 longitude=8.1 altitude=50";

TEST(WaypointFile, EveryFormatIsRecognisedByItsContent) {
  const std::string gpx =
      R"(<gpx><rte><rtept lat="47.1" lon="8.1"><ele>450</ele></rtept></rte></gpx>)";
  for (const std::string& text :
       {wpl({plain_row}), plan(plain_item), gpx, std::string("Lat;Lon;Alt\n47,1;8,1;50\n"),
        std::string("# logged\nwaypoints:\n- {latitude: 47.1, longitude: 8.1, altitude: 50}\n")}) {
    const WaypointFile file =
        parse(text, {.file = "m", .has_altitude = true, .home_elevation = 400});
    EXPECT_THAT(keys_of(file), ElementsAre(plain_keys)) << text;
    EXPECT_THAT(file.warnings, IsEmpty());
    EXPECT_THAT(keys_of(parse(text, for_car)), ElementsAre("latitude=47.1 longitude=8.1"));
  }
}

TEST(WaypointFile, ATableKeepsUnitsLeavesOutEmptyCellsAndNamesUnusedColumns) {
  const auto file =
      parse("name,x,y,HEADING (DEG),pause,bearing\ngate,1,2,90,3,0\n,4,5,,,0\n", for_car);
  EXPECT_THAT(keys_of(file), ElementsAre("x=1 y=2 heading=90 deg pause=3", "x=4 y=5"));
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr("m:1: columns not used: 'bearing'")));
}

TEST(WaypointFile, ATablesTotalIsNoWaypoint) {
  const auto file = parse("name,x,y\nGate,10,0\nBarn,20,5\nTotal,30,5\n", for_car);
  EXPECT_THAT(keys_of(file), ElementsAre("x=10 y=0", "x=20 y=5"));
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr("m:4: the row 'Total' is skipped")));
}

TEST(WaypointFile, HeightsAreConvertedOrRefused) {
  EXPECT_THAT(keys_of(parse(wpl({"0 16 0 0 0 0 47.1 8.1 450"}), for_aircraft)),
              ElementsAre(plain_keys));
  EXPECT_THAT(refusal_of(wpl({"0 16 0 0 0 0 47.1 8.1 390"})),
              HasSubstr("m:3: this waypoint lies 10 m below home"));
  EXPECT_THAT(refusal_of(wpl({"10 16 0 0 0 0 47.1 8.1 50"})), HasSubstr("above the terrain"));
  EXPECT_EQ(refusal_of(wpl({"10 16 0 0 0 0 47.1 8.1 50"}), for_car), "no error");
  EXPECT_THAT(refusal_of("QGC WPL 110\n0 1 0 16 0 0 0 0 0 0 0 1\n1 0 0 16 0 0 0 0 47 8 450 1\n"),
              HasSubstr("give home_elevation"));
  const auto gpx = parse(R"(<gpx><wpt lat="1" lon="2"><ele>450</ele></wpt></gpx>)", for_aircraft);
  EXPECT_THAT(keys_of(gpx), ElementsAre("latitude=1 longitude=2"));
  EXPECT_THAT(gpx.warnings, ElementsAre(HasSubstr("the elevations are not flown")));
}

TEST(WaypointFile, AnItemThatWouldChangeTheRouteIsRefused) {
  for (const char* item : {"3 22 0 0 0 0 47 8 50", "0 186 9 0 0 0 0 0 0", "0 179 0 0 0 0 47 8 9",
                           "3 31000 0 0 0 0 47 8 9"}) {
    const std::string message = refusal_of(wpl({plain_row, item, plain_row}));
    EXPECT_THAT(message, HasSubstr("m:4: vfnav does not fly")) << item;
    EXPECT_THAT(message, HasSubstr("would change the route"));
  }
  EXPECT_THAT(refusal_of(wpl({"3 16 0 0 0 0 0 0 50"})), HasSubstr("no latitude and longitude"));
  EXPECT_THAT(refusal_of(wpl({"1 16 0 0 0 0 10 20 -50"})), HasSubstr("frame 1 is not"));
  EXPECT_THAT(refusal_of(plan(R"({"type": "ComplexItem", "complexItemType": "StructureScan"})")),
              HasSubstr("m:3:1: the plan does not list the waypoints of its 'StructureScan'"));
}

TEST(WaypointFile, AnItemThatLeavesTheRouteAloneIsNamedOnce) {
  const std::string servo = "0 183 9 1500 0 0 0 0 0";
  const auto file = parse(wpl({servo, plain_row, servo, "3 21 0 0 0 0 47 8 0"}), for_aircraft);
  EXPECT_THAT(keys_of(file), ElementsAre(plain_keys));
  EXPECT_THAT(
      file.warnings,
      ElementsAre(
          HasSubstr("m:6: the landing (command 21) is left out"),
          HasSubstr("m:3: the relay or servo command (command 183) is left out, here and 1")));
}

TEST(WaypointFile, AHoldIsAGroundVehiclesPause) {
  const std::string text = wpl({"3 16 4 0 0 0 47.1 8.1 50"});
  EXPECT_THAT(keys_of(parse(text, for_car)), ElementsAre("latitude=47.1 longitude=8.1 pause=4"));
  EXPECT_THAT(keys_of(parse(text, for_aircraft)), ElementsAre(plain_keys));
}

TEST(WaypointFile, APlansCommentsAreSkippedWhereverTheyStand) {
  const std::string clean = plan(plain_item, R"("note": "a \" // b /* c",)");
  constexpr std::array comments{" // far end, \"by\" the {hedge\n", "/* a: [1,\n 2 */", "//\n"};
  test::Random random(5);
  for (int trial = 0; trial < 50; ++trial) {
    std::string text = trial % 2 == 0 ? "// edited\n" : "";
    for (const char letter : clean) {
      text += letter;
      if (std::string_view(",{}[]").find(letter) != std::string_view::npos &&
          random.uniform(0, 1) < 0.2) {
        text += comments.at(static_cast<std::size_t>(random.uniform(0, 3)));
      }
    }
    EXPECT_THAT(keys_of(parse(text, for_aircraft)), ElementsAre(plain_keys)) << text;
  }
}

TEST(WaypointFile, ATablesDegreesAreNeverTakenForMetresInSilence) {
  test::Random random(6);
  for (int trial = 0; trial < 30; ++trial) {
    const Vec2 first{random.uniform(2, 80) * (trial % 2 == 0 ? 1 : -1), random.uniform(-179, 179)};
    std::string degrees;
    std::string metres;
    for (int row = 0; row < 2 + trial; ++row) {
      const Vec2 step = random.pose(1).position;
      degrees += fmt::format("{:.7f},{:.7f}\n", first.x + step.x / 100, first.y + step.y / 100);
      metres += fmt::format("{:.2f},{:.2f}\n", first.x + row, first.y + step.y);
    }
    EXPECT_THAT(refusal_of(degrees), HasSubstr("m:1: cannot tell which columns"));
    EXPECT_THAT(parse("x,y\n" + degrees, for_car).warnings,
                ElementsAre(HasSubstr("look like degrees")));
    EXPECT_THAT(parse("x,y\n" + metres, for_car).warnings, IsEmpty());
  }
}

TEST(WaypointFile, ASpreadsheetMayHaveQuotedEveryCell) {
  const std::string text =
      "\"QGC WPL 110\",\"\"\n\"0\",1,0,16,0,0,0,0,47,8,400,1\n1,0,3,16,0,0,0,0,\"47.1\",8.1,50,1\n";
  EXPECT_THAT(keys_of(parse(text, for_aircraft)), ElementsAre(plain_keys));
}

TEST(WaypointFile, DamageIsLocated) {
  EXPECT_THAT(refusal_of(plan(R"({"type": "simpleitem"})")), HasSubstr("not 'simpleitem'"));
  EXPECT_THAT(refusal_of(wpl({"3 17 0 0 0 0 nan 8.1 50"})), HasSubstr("m:3: this waypoint has no"));
  EXPECT_THAT(refusal_of(wpl({"3 16 0 0 0 47.1 8.1 50"})), HasSubstr("m:3: this row has 11"));
  EXPECT_THAT(refusal_of(wpl({"3 16 0 0 0 0 4x 8.1 50"})), HasSubstr("m:3: '4x' for column 9"));
  EXPECT_THAT(refusal_of("QGC WPL 120\n"), HasSubstr("m:1: vfnav reads 'QGC WPL 110'"));
  EXPECT_THAT(refusal_of("<gpx>\n<wpt lat='91' lon='0'/></gpx>"),
              HasSubstr("m:2: point 1 of 1: '91' for lat"));
  EXPECT_THAT(refusal_of("<gpx>\n<rte>\n</gpx>"), HasSubstr("m:3:3: not valid XML"));
  EXPECT_THAT(refusal_of("<kml/>"), HasSubstr("this XML is 'kml', not GPX"));
  for (const std::string& text : {std::string(), wpl({}), plan(""), std::string("<gpx/>")}) {
    EXPECT_THAT(refusal_of(text), HasSubstr("m: the file has no waypoints"));
  }
  EXPECT_THAT(refusal_of(wpl(std::vector(max_waypoints + 1, plain_row))),
              HasSubstr("limit of 40000 waypoints"));
}

TEST(Gpx, TheUseChoosesAmongKindsOfPointAndTheRestAreNamed) {
  const std::string track = R"(<trk><trkseg><trkpt lat="1" lon="1"/></trkseg>
                               <trkseg><trkpt lat="2" lon="2"/></trkseg></trk>)";
  const std::string text = R"(<gpx><wpt lat="9" lon="9"/>)" + track + "</gpx>";
  config::Warnings warnings;
  EXPECT_EQ(parse_gpx(text, "m", GpxUse::waypoints, warnings).size(), 1);
  EXPECT_EQ(parse_gpx(text, "m", GpxUse::path, warnings).size(), 2);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("2 track points are not used"),
                                    HasSubstr("1 waypoint points are not used")));
  EXPECT_THAT(refusal_of("<gpx>" + track + track + "</gpx>"), HasSubstr("holds 2 tracks"));
}

TEST(Gpx, RoutesAndTracksWithoutPointsDoNotCount) {
  constexpr std::array empties{"<trk/>", "<trk><name>a</name><trkseg/></trk>", "<rte/>", ""};
  test::Random random(7);
  for (int trial = 0; trial < 30; ++trial) {
    std::string text = trial % 2 == 0
                           ? R"(<trk><trkseg/><trkseg><trkpt lat="1" lon="2"/></trkseg></trk>)"
                           : R"(<rte><rtept lat="1" lon="2"/></rte>)";
    for (int count = 0; count < 3; ++count) {
      text.insert(random.uniform(0, 1) < 0.5 ? 0 : text.size(),
                  empties.at(static_cast<std::size_t>(random.uniform(0, 4))));
    }
    config::Warnings warnings;
    for (const GpxUse use : {GpxUse::waypoints, GpxUse::path}) {
      EXPECT_EQ(parse_gpx("<gpx>" + text + "</gpx>", "m", use, warnings).size(), 1) << text;
    }
    EXPECT_THAT(warnings, IsEmpty());
  }
}

const std::string cruising = " speed=15 max_speed=15";

class OutsideMission : public testing::Test {
 protected:
  void SetUp() override {
    if (!test::outside_file("")) GTEST_SKIP() << "VFNAV_TEST_DATA is not set";
  }

  static std::string text_of(const std::string& name) {
    return text::read_text(*test::outside_file(name), max_file_size);
  }
};

TEST_F(OutsideMission, QGroundControlsSample) {
  const auto file = parse(text_of("missions/qgroundcontrol_sample.plan"), for_aircraft);
  EXPECT_THAT(keys_of(file),
              ElementsAre("latitude=47.39777106 longitude=8.5466122 altitude=50" + cruising,
                          "latitude=47.39827377 longitude=8.54660532 altitude=50" + cruising,
                          "latitude=47.39827842 longitude=8.54560824 altitude=50" + cruising));
  EXPECT_EQ(file.home->latitude, 47.3977507);
  EXPECT_THAT(file.warnings, ElementsAre(HasSubstr("return to launch"), HasSubstr("take-off"),
                                         HasSubstr("camera")));
}

TEST_F(OutsideMission, QGroundControlsSurvey) {
  const auto keys =
      keys_of(parse(text_of("missions/qgroundcontrol_sample_with_survey.plan"), for_aircraft));
  ASSERT_EQ(keys.size(), 8);
  EXPECT_EQ(keys[7],
            "latitude=47.39748113014056 longitude=8.546342098220613 altitude=50" + cruising);
}

TEST_F(OutsideMission, BrokenPlansAreRefused) {
  EXPECT_THAT(refusal_of(text_of("missions/qgroundcontrol_sample_without_mission.plan")),
              HasSubstr("no valid 'mission'"));
  EXPECT_THAT(refusal_of(text_of("missions/qgroundcontrol_sample_wrong_overall_version.plan")),
              HasSubstr("version 1 here, not 42"));
}

TEST_F(OutsideMission, FenceAndRallyFilesAreNoMissions) {
  EXPECT_THAT(refusal_of(text_of("missions/cmac-foamy-fence.txt")), HasSubstr("this is a fence"));
  EXPECT_THAT(refusal_of(text_of("missions/cmac-foamy-rally.txt")), HasSubstr("rally points"));
}

TEST_F(OutsideMission, HeightsBelowHomeSuitACarButNoAircraft) {
  const std::string text = text_of("missions/mpmission.txt");
  const auto keys = keys_of(parse(text, for_car));
  ASSERT_EQ(keys.size(), 5);
  EXPECT_EQ(keys[0], "latitude=-35.361992 longitude=149.163593");
  EXPECT_THAT(refusal_of(text), HasSubstr("m:4: this waypoint lies 484 m below home"));
}

TEST_F(OutsideMission, Nav2sYawIsOurHeading) {
  const auto keys = keys_of(parse(text_of("missions/demo_waypoints.yaml"), for_car));
  ASSERT_EQ(keys.size(), 4);
  EXPECT_EQ(keys[1], "latitude=38.161587576524845 longitude=-122.4547994038464 heading=1.57");
}

TEST_F(OutsideMission, GpxFiles) {
  EXPECT_EQ(keys_of(parse(text_of("gpx/around-visnjan-with-car.gpx"), for_car)).size(), 104);
  const auto route = keys_of(parse(text_of("gpx/route.gpx"), for_car));
  ASSERT_EQ(route.size(), 55);
  EXPECT_EQ(route[0], "latitude=45.2787641494 longitude=13.726695478");
  EXPECT_THAT(keys_of(parse(text_of("gpx/unicode_with_bom.gpx"), for_car)),
              ElementsAre("latitude=43.309634 longitude=3.515386"));
}

}  // namespace
}  // namespace vfnav::waypoints
