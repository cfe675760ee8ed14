#include <fmt/core.h>

#include "protocols/nmea.hpp"
#include "protocols/novatel.hpp"
#include "vehicles/protocols/streams.hpp"

namespace vfnav::test {
namespace {

namespace nmea = protocols::nmea;
namespace novatel = protocols::novatel;
using protocols::Quality;

template <class Type>
std::vector<Type> sentences_in(const std::string& stream) {
  std::vector<Type> found;
  for (const std::string& frame : scan(nmea::match, stream)) {
    const nmea::Sentence sentence = nmea::decode(frame);
    if (const auto* wanted = std::get_if<Type>(&sentence)) found.push_back(*wanted);
  }
  return found;
}

template <class Type>
Type unchecked(const std::string& text) {
  return std::get<Type>(nmea::decode("$" + text + "*00"));
}

TEST(Nmea, KnownHeadings) {
  EXPECT_EQ(sentences_in<nmea::Hdt>("$GPHDT,98.397404,T*39").at(0).heading, 98.397404);
  EXPECT_EQ(sentences_in<nmea::Ths>("$GNTHS,244.28,A*11").at(0).heading, 244.28);
  EXPECT_EQ(sentences_in<nmea::Hdt>("$HEHDT,4.0,T*2B").at(0).heading, 4.0);
  EXPECT_EQ(sentences_in<nmea::Hdt>("$GPHDT,,T*1B").at(0).heading, std::nullopt);
  EXPECT_EQ(unchecked<nmea::Ths>("GNTHS,244.28,V").heading, std::nullopt);
  EXPECT_EQ(unchecked<nmea::Hdt>("GNHDT,nan,T").heading, std::nullopt);
}

TEST(Nmea, ALargerQualityCodeIsNotBetter) {
  const std::vector expected{Quality::none,        Quality::single,    Quality::differential,
                             Quality::single,      Quality::rtk_fixed, Quality::rtk_float,
                             Quality::none,        Quality::none,      Quality::none,
                             Quality::differential};
  for (std::size_t code = 0; code < expected.size(); ++code) {
    const std::string text = "GPGGA,120000,3330.0,S,07045.0,W," + std::to_string(code);
    EXPECT_EQ(unchecked<nmea::Gga>(text).quality, expected[code]) << code;
  }
}

TEST(Nmea, ReadsPlaceTimeAndKnots) {
  const auto rmc = unchecked<nmea::Rmc>("GPRMC,010203.5,A,3330.0,S,07045.0,W,3600,12.5,010125,,");
  EXPECT_EQ(rmc.quality, Quality::single);
  EXPECT_EQ(rmc.time, 3723.5);
  EXPECT_EQ(rmc.latitude, -33.5);
  EXPECT_EQ(rmc.longitude, -70.75);
  EXPECT_DOUBLE_EQ(*unchecked<nmea::Rmc>("GPRMC,0,A,0,N,0,E,36").speed, 18.52);
  for (const char* broken :
       {"GPGGA,1,,,,,4", "GPGGA,1,9130.0,N,0,E,4", "GPGGA,1,3375.0,N,0,E,4",
        "GPGGA,1,3330.0,,0,E,4", "GPGGA,,3330.0,N,0,E,4", "GPGGA,239999,3330.0,N,0,E,4"}) {
    EXPECT_EQ(unchecked<nmea::Gga>(broken).quality, Quality::none) << broken;
  }
  EXPECT_EQ(nmea::decode("$PGRMC,A*00").index(), 0);
}

TEST(Nmea, AgreesWithGpsdOnARealLog) {
  NEED_OUTSIDE_FILE("nmea/skytraq-PX1172RH_DS.log");
  const std::string log = outside_bytes("nmea/skytraq-PX1172RH_DS.log");
  const auto fixes = sentences_in<nmea::Gga>(log);
  EXPECT_THAT(
      (std::array{fixes.size(), sentences_in<nmea::Rmc>(log).size(),
                  sentences_in<nmea::Hdt>(log).size(), sentences_in<nmea::Ths>(log).size()}),
      testing::Each(9));
  const std::string by_gpsd = outside_bytes("nmea/skytraq-PX1172RH_DS.log.chk");
  for (const nmea::Gga& fix : fixes) {
    EXPECT_THAT(by_gpsd, testing::HasSubstr(fmt::format(R"("lat":{:.9f},"lon":{:.9f})",
                                                        fix.latitude, fix.longitude)));
  }
}

TEST(Nmea, CountsOfRealLogs) {
  NEED_OUTSIDE_FILE("nmea/hemi.log");
  const auto headings = sentences_in<nmea::Hdt>(outside_bytes("nmea/hemi.log"));
  EXPECT_EQ(headings.size(), 215);
  EXPECT_EQ(std::ranges::count_if(headings, [](const auto& hdt) { return !hdt.heading; }), 211);
  const auto fixes = sentences_in<nmea::Gga>(outside_bytes("nmea/nmea-rtk.log"));
  EXPECT_EQ(fixes.size(), 122);
  EXPECT_THAT(fixes, testing::Contains(testing::Field(&nmea::Gga::quality, Quality::rtk_fixed)));
}

TEST(Nmea, Resynchronises) { expect_resynchronisation(nmea::match, "$GPHDT,98.397404,T*39", true); }

std::vector<novatel::Inspvax> logs_in(const std::string& stream) {
  std::vector<novatel::Inspvax> found;
  for (const std::string& frame : scan(novatel::match, stream)) {
    if (const auto log = novatel::decode(frame)) found.push_back(*log);
  }
  return found;
}

TEST(Novatel, HasItsOwnCrc) {
  EXPECT_EQ(novatel::match("#123456789*2DFD2D88"), 19);
  EXPECT_EQ(novatel::match("#123456789*2dfd2d88"), 19);
  EXPECT_EQ(novatel::match("#123456789*CBF43926"), 0);  // zlib's
}

TEST(Novatel, ReadsBynavsExample) {
  NEED_OUTSIDE_FILE("novatel/bynav_ug016_examples.txt");
  const std::string examples = outside_bytes("novatel/bynav_ug016_examples.txt");
  const auto logs = logs_in(examples);
  ASSERT_EQ(logs.size(), 1);
  EXPECT_EQ(logs[0].time, 2107 * 604'800.0 + 35'489);
  EXPECT_EQ(logs[0].status, novatel::ins_alignment_complete);
  EXPECT_EQ(novatel::quality_of(logs[0].position_type), Quality::rtk_fixed);
  EXPECT_EQ(logs[0].latitude, 28.23316396165);
  EXPECT_EQ(logs[0].east_speed, -0.0191);
  EXPECT_EQ(logs[0].azimuth, 1.405962922);
  EXPECT_EQ(logs[0].azimuth_deviation, 1.0818);
  EXPECT_EQ(logs[0].north_deviation, 0.024);
  EXPECT_EQ(logs[0].east_deviation, 0.0168);
  EXPECT_EQ(scan(nmea::match, examples).size(), 2);
}

TEST(Novatel, ARealVehicleMovesAlongItsAzimuth) {
  NEED_OUTSIDE_FILE("novatel/propak6_ins_ppp.inspvaxb");
  const auto logs = logs_in(outside_bytes("novatel/propak6_ins_ppp.inspvaxb"));
  ASSERT_EQ(logs.size(), 2289);
  std::vector<double> slips;
  for (const novatel::Inspvax& log : logs) {
    if (std::hypot(log.east_speed, log.north_speed) < 1) continue;
    slips.push_back(
        std::abs(wrap_angle(std::atan2(log.east_speed, log.north_speed) - log.azimuth * degree)));
  }
  std::ranges::sort(slips);
  EXPECT_LT(slips.at(slips.size() / 2), 2 * degree);
}

TEST(Novatel, RefusesImpossibleNumbersUnderAGoodCrc) {
  EXPECT_EQ(logs_in(encode_binary(novatel::Inspvax{.latitude = 45})).at(0).latitude, 45);
  EXPECT_TRUE(logs_in(encode_binary(novatel::Inspvax{.latitude = 91})).empty());
  EXPECT_TRUE(logs_in(encode_binary(novatel::Inspvax{.azimuth = NAN})).empty());
  EXPECT_TRUE(logs_in(encode_binary(novatel::Inspvax{.azimuth_deviation = -90})).empty());
  EXPECT_TRUE(logs_in(encode_text(novatel::Inspvax{.azimuth_deviation = NAN})).empty());
}

TEST(Novatel, Resynchronises) {
  const novatel::Inspvax log{.time = 1e9, .latitude = 28, .longitude = 112, .azimuth = 3};
  const std::string line = encode_text(log);
  expect_resynchronisation(novatel::match, line.substr(0, line.size() - 2), true);
  expect_resynchronisation(novatel::match, encode_binary(log), true);
}

}  // namespace
}  // namespace vfnav::test
