#include "protocols/nmea.hpp"
#include "protocols/novatel.hpp"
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

/// Feeds bursts at 115200 baud, in the pieces that a converter with so much `latency` hands over.
/// Heading n belongs to position n. Gives how many of the fixes after the third pair them so.
int rightly_paired(double epoch, bool heading_first, std::size_t bytes_between, double latency) {
  constexpr double line_rate = 11'520;  // bytes/s
  DeviceBench bench("pose", {"hardware.pose=nmea"});
  const std::string between(bytes_between, '.');
  const auto piece = static_cast<std::size_t>(latency * line_rate);
  int count = 0;
  for (int number = 1; number <= 13; ++number) {
    const std::string position = gga_at(number * epoch);
    const std::string heading = hdt_of(number);
    std::string burst = heading_first ? heading : position;
    burst.append(between).append(heading_first ? position : heading);
    for (std::size_t at = 0; at < burst.size(); at += piece) {
      const double now = number * epoch + static_cast<double>(at + piece) / line_rate;
      for (const Fix& fix : fixes_after(bench, burst.substr(at, piece), now)) {
        const double paired = 90 - fix.pose.heading / degree;
        if (number > 3 && std::abs(*fix.stamp / epoch - paired) < 1e-6) ++count;
      }
    }
  }
  return count;
}

TEST(NmeaSource, PairsByTheOrderInTheBurstHoweverLongThatIs) {
  EXPECT_EQ(rightly_paired(0.1, false, 740, 0.002), 10) << "as a SkyTraq sends it";
  Random random(7);
  for (int trial = 0; trial < 60; ++trial) {
    const double epoch = std::array{0.05, 0.1, 0.2, 1.0}.at(trial % 4);
    const double latency = random.uniform(0.001, std::min(0.016, epoch / 10));
    const auto between = static_cast<std::size_t>(random.uniform(0, 0.6 * epoch * 11'520 - 110));
    for (const bool heading_first : {false, true}) {
      EXPECT_EQ(rightly_paired(epoch, heading_first, between, latency), 10)
          << epoch << " s, " << between << " bytes, " << latency << " s, " << heading_first;
    }
  }
}

TEST(NmeaSource, ALostSentenceOrAStallDoesNotShiftThePairs) {
  DeviceBench bench("pose", {"hardware.pose=nmea"});
  std::vector<double> paired;
  const auto arrives = [&](const std::string& bytes, double now) {
    for (const Fix& fix : fixes_after(bench, bytes, now)) {
      EXPECT_NEAR(90 - fix.pose.heading / degree, *fix.stamp * 10, 1e-6);
      paired.push_back(std::round(*fix.stamp * 10));
    }
  };
  for (int number = 1; number <= 3; ++number)
    arrives(gga_at(0.1 * number) + hdt_of(number), 0.1 * number);
  arrives(gga_at(0.4), 0.4);
  arrives(hdt_of(4) + gga_at(0.5) + hdt_of(5), 0.49);
  arrives(gga_at(0.6), 0.6);
  arrives(hdt_of(7), 0.71);
  arrives(gga_at(0.8) + hdt_of(8), 0.8);
  EXPECT_THAT(paired, testing::ElementsAre(1, 2, 3, 4, 5, 8));
}

std::string quality_after(const std::string& pose, const std::string& bytes) {
  DeviceBench bench("pose", {"hardware.pose=" + pose});
  bench.say(bytes);
  const Fix fix = bench.pose().next({}, 0).value();
  return (fix.usable ? "usable: " : "") + std::string(fix.quality);
}

TEST(NmeaSource, NamesTheQualityCodeAndACoarseResolution) {
  const auto quality_of = [](const std::string& code, int decimals) {
    protocols::nmea::Gga gga{{protocols::Quality::single, 1, 28, 112, decimals}};
    gga.code.append(code);
    return quality_after("{type: nmea, min_quality: differential}", encode(gga) + hdt_of(0));
  };
  EXPECT_EQ(quality_of("9", 7), "usable: differential");
  EXPECT_EQ(quality_of("0", 7), "the receiver has no fix");
  EXPECT_EQ(quality_of("6", 7), "the receiver's quality code is 6, which is dead reckoning");
  EXPECT_EQ(quality_of("12", 7), "the receiver's quality code is 12, which is unknown");
  EXPECT_THAT(quality_of("4", 4), testing::StartsWith("usable: rtk_fixed but rounded to 0.19 m"));
}

TEST(NmeaSource, ACourseAgainstTheHeadingIsANegativeSpeed) {
  DeviceBench bench("pose", {"hardware.pose=nmea"});
  const std::string rmc =
      encode(protocols::nmea::Rmc{{protocols::Quality::rtk_fixed, 5, 28, 112}, 2, 175});
  EXPECT_NEAR(*fixes_after(bench, rmc + hdt_of(350)).at(0).speed, -2, 1e-4);
}

TEST(NmeaSource, ASpeedWithoutACourseIsNotUsedByAVehicleThatReverses) {
  const std::string rmc =
      encode(protocols::nmea::Rmc{{protocols::Quality::rtk_fixed, 5, 28, 112}, 0.2});
  DeviceBench forward_only("pose", {"hardware.pose=nmea"});
  EXPECT_NEAR(*fixes_after(forward_only, rmc + hdt_of(350)).at(0).speed, 0.2, 1e-3);
  DeviceBench reversing("pose", {"hardware.pose=nmea", "vehicle.limits.max_reverse_speed=1"});
  EXPECT_EQ(fixes_after(reversing, rmc + hdt_of(350)).at(0).speed, std::nullopt);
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

TEST(NovatelSource, NamesEachCodeInBothFormats) {
  namespace novatel = protocols::novatel;
  for (const auto encode : {novatel::encode_text, novatel::encode_binary}) {
    const auto quality_of = [&](std::uint32_t status, std::uint32_t type) {
      return quality_after("{type: novatel, min_quality: differential}",
                           encode({.status = status, .position_type = type}));
    };
    EXPECT_EQ(quality_of(3, 79), "usable: differential");
    EXPECT_EQ(quality_of(3, 80), "usable: differential");
    EXPECT_EQ(quality_of(3, 0), "the receiver has no fix");
    EXPECT_EQ(quality_of(3, 71), "position type 71 is not a known INS solution");
    EXPECT_EQ(quality_of(1, 56), "the INS status is INS_ALIGNING");
  }
  EXPECT_EQ(quality_after("novatel", novatel::encode_binary({.status = 14})),
            "the INS status is 14");
}

TEST(NovatelSource, AFixedSolutionThatHasDriftedIsRefused) {
  const std::string drifted = encode_binary(protocols::novatel::Inspvax{
      .status = 3, .position_type = 56, .north_deviation = 0.3, .east_deviation = 0.4});
  EXPECT_THAT(quality_after("novatel", drifted),
              testing::StartsWith("the position is uncertain by 0.50 m"));
  EXPECT_EQ(quality_after("{type: novatel, max_position_deviation: 0.6}", drifted),
            "usable: rtk_fixed");
  EXPECT_EQ(quality_after("{type: novatel, min_quality: single}", drifted), "usable: rtk_fixed");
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
