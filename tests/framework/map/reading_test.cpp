#include <gmock/gmock.h>

#include <algorithm>
#include <fstream>
#include <future>

#include "config/yaml.hpp"
#include "map/obstacle_map.hpp"
#include "map_files/ros_map.hpp"
#include "support/support.hpp"

namespace vfnav::map {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string header_with(const std::string& rest = "negate: 0",
                        const std::string& origin = "[0, 0, 0]") {
  return "image: map.pgm\nresolution: 1\noccupied_thresh: 0.65\nfree_thresh: 0.196\norigin: " +
         origin + "\n" + rest;
}

class MapFiles : public testing::Test {
 protected:
  std::filesystem::path write(const std::string& image, const std::string& header = header_with()) {
    folder.write("map.pgm", image);
    return folder.write("map.yaml", header);
  }

  /// '#' is occupied, '?' unknown and '.' free, from the bottom row up.
  std::string cells(const std::string& image, const std::string& header = header_with()) {
    std::string text;
    for (const Cell cell : read_occupancy(write(image, header)).cells) {
      text += cell == Cell::unknown ? '?' : "#."[cell == Cell::free ? 1 : 0];
    }
    return text;
  }

  std::string error(const std::string& image, const std::string& header = header_with()) {
    return test::input_error([&] { cells(image, header); });
  }

  test::ScratchFolder folder;
};

TEST_F(MapFiles, ThresholdsNegateAndModes) {
  const std::string greys = "P2 8 1 255 0 19 89 90 100 205 206 255";
  EXPECT_EQ(cells(greys), "###???..");
  EXPECT_EQ(cells(greys, header_with("negate: 1")), "..???###");
  EXPECT_EQ(cells(greys, header_with("negate: true")), "..???###");
  EXPECT_EQ(cells(greys, header_with("negate: 0\nmode: Scale")), "#####...");
  EXPECT_EQ(cells(greys, header_with("negate: 1\nmode: raw")), "..###???");
}

TEST_F(MapFiles, EveryNetpbmFormGivesTheSameCells) {
  for (const std::string& image :
       {"P5\n# CREATOR: map_saver\n2 2\n255\n\x0A\xFE\xCD\xFE"s,
        "P5\r\n2 2\r\n255\r\n\x0A\xFE\xCD\xFE"s, "P5\r2 2\r255\r\x0A\xFE\xCD\xFE"s,
        "P5 2 2 65535 \x0A\x00\xFE\xFE\xCD\xCD\xFF\xFF"s, "P2 2#wide\n2 15\n0 15\n8 15"s,
        "\xEF\xBB\xBFP2\r\n2 2\r\n255\r\n0 254\r\n205 254\r\n"s,
        "P3 2 2 255 0 0 90 255 255 255 255 255 0 250 250 250"s}) {
    EXPECT_EQ(cells(image), "?.#.") << image;
  }
}

TEST_F(MapFiles, InScaleModeAnOccupancyThatRoundsToZeroIsFree) {
  EXPECT_EQ(cells("P2 4 1 255 255 254 253 0",
                  "{image: map.pgm, mode: scale, resolution: 1, origin: [0, 0, 0], negate: 0, "
                  "occupied_thresh: 1, free_thresh: 0}"),
            "..##");
}

TEST_F(MapFiles, AColourIsAsBlockedAsItsAverageOrItsLumaMakesIt) {
  // Their averages are 213, 170, 113 and 85, and their lumas 181, 225, 54 and 149.
  EXPECT_EQ(cells("P3 4 1 255  255 129 255  255 255 0  85 0 255  0 255 0"), "??##");
}

TEST_F(MapFiles, AYawGetsAWarning) {
  const auto warnings = [&](const std::string& origin) {
    return read_occupancy(write("P2 1 1 1 1", header_with("negate: 0", origin))).warnings;
  };
  EXPECT_THAT(warnings("[0, 0, 0.5]"),
              ElementsAre(AllOf(HasSubstr("map.yaml:5:"), HasSubstr("28.6 deg, but Nav2's"))));
  EXPECT_THAT(warnings("[3, 4, -0.0]"), testing::IsEmpty());
}

/// GraphicsMagick, which Nav2's map saver uses, made the samples from original.pgm.
TEST_F(MapFiles, EveryKindOfBitmapGivesTheCellsOfItsPgm) {
  const auto bytes_of = [](const std::filesystem::path& file) {
    std::ifstream stream(file, std::ios::binary);
    return std::string(std::istreambuf_iterator<char>(stream), {});
  };
  const std::filesystem::path samples = test::source_file("tests/framework/map/bitmaps");
  const std::string expected = cells(bytes_of(samples / "original.pgm"));
  test::Random random(5);
  for (const char* name : {"runs_8", "palette_8", "palette_4", "rgb_24", "alpha_32", "os2_24"}) {
    const std::string bitmap = bytes_of(samples / (name + ".bmp"s));
    EXPECT_EQ(cells(bitmap), expected) << name;
    for (int trial = 0; trial < 40; ++trial) {
      std::string damaged = bitmap;
      const double end = trial % 2 == 0 ? 54 : static_cast<double>(bitmap.size());
      damaged[static_cast<std::size_t>(random.uniform(0, end))] =
          static_cast<char>(random.uniform(-128, 127));
      EXPECT_THAT(error(damaged), testing::AnyOf("no error", HasSubstr("map.pgm: "))) << name;
    }
  }
}

TEST_F(MapFiles, TheOriginIsTheLowerLeftCornerAndTurnsTheMap) {
  // Five by three cells whose top right one is occupied, turned to run north from (10, 20).
  const DistanceField field(read_occupancy(write("P2 5 3 1  1 1 1 1 0  1 1 1 1 1  1 1 1 1 1",
                                                 header_with("negate: 0", "[10, 20, 1.5707963]"))),
                            false);
  EXPECT_EQ(field.cell_at({7.5, 24.5}), Cell::occupied);
  EXPECT_EQ(field.cell_at({9.5, 24.5}), Cell::free);
  EXPECT_EQ(field.cell_at({10.5, 20.5}), std::nullopt);
  EXPECT_NEAR(field.exact({8.3, 23.6}), 0.5, 1e-6);
}

TEST_F(MapFiles, BadInputIsRefusedWithItsPlaceAndRemedy) {
  EXPECT_THAT(error("P5 2 2 255 abc"), HasSubstr("map.pgm: the image is damaged: it ends before"));
  EXPECT_THAT(error("P2 1 1 9 10"), HasSubstr("brighter than the header allows"));
  EXPECT_THAT(error("P2 1 -1 9 1"), HasSubstr("text where a number belongs"));
  EXPECT_THAT(error("P2 0 1 9"), HasSubstr("no pixels"));
  EXPECT_THAT(error("GIF89a"), HasSubstr("not a PGM, PNG or BMP image"));
  EXPECT_THAT(error("BM"), HasSubstr("the image is damaged: it ends before"));
  EXPECT_THAT(error("\x89PNG\r\n\x1A\n"), HasSubstr("the image is damaged"));
  EXPECT_THAT(error("P5 7072 7072 255 "), HasSubstr("more than the limit of 50 million"));
  EXPECT_THAT(error("P5 4294967295 4294967295 255 "), HasSubstr("more than the limit"));
  EXPECT_THAT(error("", header_with("")), HasSubstr("negate is missing"));
  EXPECT_THAT(error("", header_with("negate: 0", "[0, 0]")),
              HasSubstr("map.yaml:5:9: origin must be [x, y, yaw]"));
  EXPECT_THAT(error("", header_with("negate: 0\nmode: scaled")), HasSubstr("did you mean 'scale'"));
}

TEST_F(MapFiles, ADamagedImageIsReadOrRefused) {
  const std::string pgm = "P2 3 2 255 0 205 254 254 0 9";
  const std::string png = encode_png(to_image(read_occupancy(write(pgm))));
  EXPECT_EQ(cells(png), cells(pgm));
  test::Random random(4);
  for (int trial = 0; trial < 300; ++trial) {
    std::string damaged = trial % 2 == 0 ? png : pgm;
    const auto place =
        static_cast<std::size_t>(random.uniform(0, static_cast<double>(damaged.size())));
    damaged[place] = static_cast<char>(random.uniform(-128, 127));
    if (trial % 3 == 0) damaged.resize(place);
    EXPECT_THAT(error(damaged), testing::AnyOf("no error", HasSubstr("map.pgm: ")));
  }
}

TEST_F(MapFiles, AMapIsPreparedOnceUntilItChanges) {
  const std::vector<std::string> settings{"map=" + write("P2 2 1 1 1 1").string()};
  const auto load = [&] { return test::load_text(test::paper_scenario, settings).obstacles; };
  auto other_thread = std::async(std::launch::async, load);
  const auto first = load();
  EXPECT_EQ(first, other_thread.get());
  folder.write("map.pgm", "P2 3 1 1 1 1 1");
  EXPECT_EQ(load()->map()->occupancy().width, 3);
}

TEST_F(MapFiles, UnknownCellsAreBlockedUnlessFreed) {
  const std::string map = "map=" + write("P2 3 1 255 205 205 205").string();
  EXPECT_EQ(test::load_text(test::paper_scenario, {map}).obstacles->distance({1.5, 0.5}), 0);
  EXPECT_EQ(test::load_text(test::paper_scenario, {map, "map.unknown=free"})
                .obstacles->distance({1.5, 0.5}),
            0.5);
}

TEST(Obstacles, ReadBackFromTheirDescription) {
  const auto scenario =
      test::load_text(test::paper_scenario, {"obstacles=[{circle: {x: 1, y: 2, radius: 0.1}}, "
                                             "{polygon: [[0, 0], {x: 2, y: 0}, [2, 1]]}]"});
  EXPECT_THAT(scenario.obstacles->shapes(),
              ElementsAre(Shape{{{1, 2}}, 0.1}, Shape{{{0, 0}, {2, 0}, {2, 1}}}));
  EXPECT_THAT(scenario.warnings, testing::Contains(HasSubstr("vehicle.clearance is missing")));
  EXPECT_EQ(test::load_text(config::to_yaml(describe(scenario))).obstacles, scenario.obstacles);
}

TEST(Obstacles, MistakesAreExplained) {
  const auto error = [](const std::string& setting) {
    return test::input_error([&] { test::load_text(test::paper_scenario, {setting}); });
  };
  EXPECT_THAT(error("obstacles=[{x: 1, y: 2, radius: 1}]"), HasSubstr("is either {circle:"));
  EXPECT_THAT(error("obstacles={circle: 1}"), HasSubstr("must be a list"));
  EXPECT_THAT(error("obstacles=[{circle: {x: 1, y: 2}}]"), HasSubstr("radius is missing"));
  EXPECT_THAT(error("obstacles=[{polygon: [[0, 0], [1, 1]]}]"), HasSubstr("three corners"));
  EXPECT_THAT(error("obstacles=[{polygon: [[0, 0], [1, 1], [1,5, 2]]}]"), HasSubstr("is [x, y]"));
  EXPECT_THAT(error("map=absent.yaml"), HasSubstr("there is no map at absent.yaml"));
  EXPECT_THAT(error("map=floor.pgm"), HasSubstr("name the YAML file"));
}

TEST(Nav2Maps, HaveTheirKnownCellCounts) {
  if (!test::outside_file("maps/depot.yaml")) GTEST_SKIP() << "VFNAV_TEST_DATA is not set";
  const auto read = [](const std::string& name) {
    return read_occupancy(test::outside_file("maps/" + name + ".yaml").value());
  };
  const auto counts = [&](const std::string& name) {
    const std::vector<Cell> cells = read(name).cells;
    return std::vector{std::ranges::count(cells, Cell::free),
                       std::ranges::count(cells, Cell::occupied),
                       std::ranges::count(cells, Cell::unknown)};
  };
  EXPECT_THAT(counts("depot"), ElementsAre(179481, 5947, 0));
  EXPECT_THAT(counts("depot_keepout"), ElementsAre(154215, 31213, 0));
  EXPECT_THAT(counts("warehouse"), ElementsAre(1422292, 30951, 230801));
  EXPECT_THAT(counts("tb3_sandbox"), ElementsAre(7903, 870, 138683));
  EXPECT_THAT(read("depot").warnings,
              ElementsAre(AllOf(HasSubstr("depot.yaml:7:"), HasSubstr("8894 grey cells"))));
  EXPECT_THAT(read("warehouse").warnings, testing::IsEmpty());
  EXPECT_THAT(test::input_error([&] { read("empty_room"); }),
              HasSubstr("empty_room.yaml:1:8: there is no image at"));
}

}  // namespace
}  // namespace vfnav::map
