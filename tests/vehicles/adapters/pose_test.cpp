#include "protocols/nmea.hpp"
#include "vehicles/adapters/bench.hpp"

namespace vfnav::test {
namespace {

/// Their `quality` is no longer valid.
std::vector<Fix> fixes_after(DeviceBench& bench, std::string_view stream, double now = 0) {
  constexpr std::size_t piece = 512;
  std::vector<Fix> fixes;
  for (std::size_t at = 0; at < stream.size(); at += piece) {
    bench.say(stream.substr(at, piece));
    while (const auto fix = bench.pose().next({}, now)) fixes.push_back(*fix);
  }
  return fixes;
}

std::vector<Fix> fixes_of_log(const std::string& pose, const std::string& file) {
  DeviceBench bench("pose", {"hardware.pose=" + pose});
  return fixes_after(bench, outside_bytes(file));
}

auto usable_count(const std::vector<Fix>& fixes) {
  return std::ranges::count(fixes, true, &Fix::usable);
}

std::string gga_at(double time) {
  return encode(protocols::nmea::Gga{{protocols::Quality::rtk_fixed, time, 28, 112}});
}

std::string hdt_of(double heading) { return encode(protocols::nmea::Hdt{heading}); }

TEST(NmeaSource, ARealLogGivesPosesOnlyAtTheQualityAskedFor) {
  const std::string log = "nmea/skytraq-PX1172RH_DS.log";
  NEED_OUTSIDE_FILE(log);
  const auto fixes = fixes_of_log("{type: nmea, min_quality: rtk_float}", log);
  ASSERT_EQ(usable_count(fixes), 9);
  EXPECT_NEAR(fixes[0].place->longitude, -121.314063962, 1e-9);
  EXPECT_NEAR(fixes[0].pose.heading, (90 - 244.28) * degree, 1e-12);
  EXPECT_EQ(usable_count(fixes_of_log("nmea", log)), 0);
  EXPECT_EQ(usable_count(fixes_of_log("{type: nmea, min_quality: single}", "nmea/nmea-rtk.log")), 0)
      << "it has a course, but no heading";
}

TEST(NmeaSource, PairsAHeadingWithItsOwnEpochInEitherOrder) {
  for (const bool heading_first : {false, true}) {
    DeviceBench bench("pose", {"hardware.pose=nmea"});
    fixes_after(bench, heading_first ? gga_at(0) : hdt_of(0), 0.01);  // joined in mid-epoch
    std::vector<Fix> fixes;
    for (int epoch = 1; epoch <= 4; ++epoch) {
      const double time = 0.1 * epoch;
      fixes_after(bench, heading_first ? hdt_of(epoch) : gga_at(time), time);
      fixes = fixes_after(bench, heading_first ? gga_at(time) : hdt_of(epoch), time + 0.01);
    }
    ASSERT_EQ(fixes.size(), 1);
    EXPECT_NEAR(*fixes[0].stamp, 0.4, 1e-9);
    EXPECT_NEAR(fixes[0].pose.heading, 86 * degree, 1e-12);
  }
}

TEST(NmeaSource, TimeRunsOnAcrossMidnight) {
  DeviceBench bench("pose", {"hardware.pose=nmea"});
  const auto fixes = fixes_after(bench, gga_at(86'399.9) + hdt_of(0) + gga_at(0) + hdt_of(0));
  EXPECT_NEAR(*fixes.at(1).stamp - *fixes.at(0).stamp, 0.1, 1e-9);
}

TEST(NmeaSource, RmcAloneGivesThePosition) {
  DeviceBench bench("pose", {"hardware.pose=nmea"});
  const std::string rmc =
      encode(protocols::nmea::Rmc{{protocols::Quality::rtk_fixed, 5, -28, 112}, 2, 180});
  const Fix fix = fixes_after(bench, rmc + hdt_of(0)).at(0);
  EXPECT_EQ(fix.place->latitude, -28);
  EXPECT_NEAR(fix.pose.heading, pi / 2, 1e-12);
}

TEST(NmeaSource, SaysWhyThereIsNoPose) {
  DeviceBench bench("pose", {"hardware.pose=nmea"});
  EXPECT_THAT(bench.pose().silence(), testing::HasSubstr("is silent"));
  fixes_after(bench, "\xF8\x80\x78");
  EXPECT_THAT(bench.pose().silence(), testing::HasSubstr("check the baud rate"));
  fixes_after(bench, gga_at(0));
  EXPECT_THAT(bench.pose().silence(), testing::HasSubstr("turn on GGA, and HDT or THS"));
}

TEST(NovatelSource, RealLogs) {
  NEED_OUTSIDE_FILE("novatel/propak6_aligning.inspvaxb");
  const std::string lenient = "{type: novatel, min_quality: single}";
  const auto aligning = fixes_of_log(lenient, "novatel/propak6_aligning.inspvaxb");
  EXPECT_EQ(aligning.size(), 50);
  EXPECT_EQ(usable_count(aligning), 0);
  EXPECT_EQ(usable_count(fixes_of_log(lenient, "novatel/propak6_ins_ppp.inspvaxb")), 2289);

  const std::string bynav = "novatel/bynav_ug016_examples.txt";
  EXPECT_NEAR(fixes_of_log("novatel", bynav).at(0).pose.heading, 88.594 * degree, 1e-5);
  EXPECT_FALSE(fixes_of_log("{type: novatel, max_heading_deviation: 1 deg}", bynav).at(0).usable);
}

}  // namespace
}  // namespace vfnav::test
