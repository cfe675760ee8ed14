#include "vehicles/adapters/bench.hpp"

namespace vfnav::test {
namespace {

const std::string cart_dbc = R"(BO_ 256 Drive: 6 PC
 SG_ Speed : 0|16@1+ (0.01,0) [0|20] "km/h" ECU
 SG_ Wheel : 16|16@1- (0.1,0) [-400|400] "°" ECU
 SG_ Count : 32|4@1+ (1,0) [0|15] "" ECU
 SG_ Crc : 40|8@1+ (1,0) [0|255] "" ECU
BO_ 257 State: 3 ECU
 SG_ Page M : 0|8@1+ (1,0) [0|0] "" PC
 SG_ Speed m1 : 8|16@1- (1,0) [0|0] "" PC
)";

const std::string cart_profile = R"(version: 1
dbc: cart.dbc
bitrate: 250000
period: 0.02
limits: {max_speed: 4, max_steering: 25 deg}
command:
  speed: {signal: Drive.Speed}
  steering: {signal: Drive.Wheel, scale: -0.0625}
feedback:
  speed: {signal: State.Speed, unit: cm/s}
counters: [{signal: Drive.Count}]
checksums: [{signal: Drive.Crc, type: crc8_j1850}]
)";

std::string replaced(std::string text, const std::string& old_part, const std::string& new_part) {
  const std::size_t at = text.find(old_part);
  return at == std::string::npos ? text : text.replace(at, old_part.size(), new_part);
}

/// Writes the cart's files, with one change to whichever has `old_part`.
std::string cart_in(const ScratchFolder& folder, const std::string& old_part = "",
                    const std::string& new_part = "") {
  folder.write("cart.dbc", replaced(cart_dbc, old_part, new_part));
  return "hardware.chassis.profile=" +
         folder.write("cart.yaml", replaced(cart_profile, old_part, new_part)).string();
}

TEST(Profile, AUsersOwnVehicleNeedsNoCode) {
  const ScratchFolder folder;
  DeviceBench bench("chassis", {cart_in(folder)});
  EXPECT_EQ(bench.heard(), "C\rS5\rO\r");
  bench.chassis().drive(demand(1, 10 * degree), 0);
  EXPECT_EQ(bench.heard(), slcan_line("100#6801C0F900F0"));  // 3.6 km/h; 160° to the right
  EXPECT_EQ(bench.feedback_after(slcan_line("101#026400"), 1).speed, std::nullopt);
  EXPECT_EQ(bench.feedback_after(slcan_line("101#016400"), 2).speed->value, 1);
}

TEST(Profile, MayStateADeadBand) {
  const ScratchFolder folder;
  EXPECT_EQ(DeviceBench("chassis", {cart_in(folder)}).chassis().traits().dead_band, 0);
  DeviceBench bench("chassis", {cart_in(folder, "max_speed: 4", "max_speed: 4, dead_band: 0.1")});
  EXPECT_EQ(bench.chassis().traits().dead_band, 0.1);
}

TEST(Profile, UnitsAreKnownInTheirCommonSpellings) {
  const auto sent_with = [](const std::string& old_unit, const std::string& unit) {
    const ScratchFolder folder;
    DeviceBench bench("chassis", {cart_in(folder, '"' + old_unit + '"', '"' + unit + '"')});
    bench.heard();
    bench.chassis().drive(demand(1, 10 * degree), 0);
    return bench.heard();
  };
  for (const char* unit : {"degrees", "Degree", "DEG", "[deg]", " deg ", "degs", "º", "度"}) {
    EXPECT_EQ(sent_with("°", unit), slcan_line("100#6801C0F900F0")) << unit;
  }
  for (const char* unit :
       {"Km/h", "km/hr", "KPH", "kmph", "kmh", "km / h", "kilometres per hour"}) {
    EXPECT_EQ(sent_with("km/h", unit), slcan_line("100#6801C0F900F0")) << unit;
  }
  for (const char* unit : {"m/sec", "mps", "Meters/Second", "meter_per_sec", "m*s^-1"}) {
    EXPECT_THAT(sent_with("km/h", unit), testing::StartsWith("t10066400")) << unit;  // 1.00
  }
  for (const char* unit : {"MPH", "miles per hour"}) {
    EXPECT_THAT(sent_with("km/h", unit), testing::StartsWith("t1006E000")) << unit;  // 2.24
  }
  for (const char* unit : {"rads", "Radians"}) {
    EXPECT_THAT(sent_with("°", unit), testing::StartsWith("t10066801E4FF")) << unit;  // -2.8
  }
}

TEST(Profile, UnitsThatOnlyLookRightAreRefused) {
  for (const std::string unit :
       {"deg/s", "deg C", "°C", "grad", "rad/s", "kph/mph", "m/s^2", "ms"}) {
    for (const char* old_unit : {"\"°\"", "\"km/h\""}) {
      const ScratchFolder folder;
      const std::string cart = cart_in(folder, old_unit, '"' + unit + '"');
      EXPECT_THAT(input_error([&] { load_text(car_scenario, {cart}); }),
                  testing::HasSubstr("the unit '" + unit + "'"));
    }
  }
}

const std::string magnitudes_dbc = R"(BO_ 16 Cmd: 4 A
 SG_ Speed : 0|8@1+ (0.05,0) [0|12] "m/s" A
 SG_ Angle : 8|15@1+ (0.1,0) [0|3276.7] "deg" A
 SG_ AngleSign : 23|1@1+ (1,0) [0|1] "" A
 SG_ Side : 24|2@1+ (1,0) [0|3] "" A
BO_ 17 State: 4 A
 SG_ Speed : 0|8@1+ (0.05,0) [0|12] "m/s" A
 SG_ Angle : 8|15@1+ (0.1,0) [0|3276.7] "deg" A
 SG_ AngleSign : 23|1@1+ (1,0) [0|1] "" A
 SG_ Back : 24|1@1+ (1,0) [0|1] "" A
 SG_ Signed : 25|7@1- (1,0) [0|0] "m/s" A
VAL_ 16 Side 1 "left" 2 "right" ;
)";

/// A cart whose signals hold magnitudes. `steering` continues its command's map.
std::string magnitudes_in(const ScratchFolder& folder, const std::string& steering,
                          const std::string& feedback = "speed: {signal: State.Speed}") {
  folder.write("cart.dbc", magnitudes_dbc);
  const std::string profile = cart_profile.substr(0, cart_profile.find("command:")) +
                              "command:\n  speed: {signal: Cmd.Speed}\n" +
                              "  steering: {signal: Cmd.Angle" + steering + "}\nfeedback: {" +
                              feedback + "}\n";
  return "hardware.chassis.profile=" + folder.write("cart.yaml", profile).string();
}

TEST(Profile, ASignMayHaveASignalOfItsOwn) {
  // The keys, and the last three bytes for 10° to the left and to the right.
  const std::vector<std::array<std::string, 3>> conventions{
      {"sign: Cmd.AngleSign", "640000", "648000"},
      {"sign: Cmd.AngleSign, negative: 0", "648000", "640000"},
      {"sign: Cmd.AngleSign, positive: 1", "648000", "640000"},
      {"sign: Cmd.AngleSign, scale: -0.5", "C88000", "C80000"},
      {"sign: Cmd.Side, positive: left, negative: right", "640001", "640002"}};
  for (const auto& [keys, left, right] : conventions) {
    const ScratchFolder folder;
    DeviceBench bench("chassis", {magnitudes_in(folder, ", " + keys)});
    bench.heard();
    bench.chassis().drive(demand(1, 10 * degree), 0);
    bench.chassis().drive(demand(1, -10 * degree), 0);
    bench.chassis().make_safe(0);
    EXPECT_EQ(bench.heard(), slcan_line("010#14" + left) + slcan_line("010#14" + right) +
                                 slcan_line("010#00" + right))
        << keys;
  }
}

TEST(Profile, FeedbackMayHaveSeparateSignsToo) {
  const ScratchFolder folder;
  DeviceBench bench("chassis",
                    {magnitudes_in(folder, ", sign: Cmd.AngleSign",
                                   "speed: {signal: State.Speed, sign: State.Back}, "
                                   "steering: {signal: State.Angle, sign: State.AngleSign}")});
  const Feedback& feedback = bench.feedback_after(slcan_line("011#14648000"), 0);
  EXPECT_DOUBLE_EQ(feedback.speed->value, 1);
  EXPECT_NEAR(feedback.steering->value, -10 * degree, 1e-12);
  bench.feedback_after(slcan_line("011#14640001"), 0);
  EXPECT_DOUBLE_EQ(feedback.speed->value, -1);
  EXPECT_NEAR(feedback.steering->value, 10 * degree, 1e-12);
}

TEST(Profile, AMissingOrWrongSignIsNamed) {
  const std::string sign = ", sign: Cmd.AngleSign";
  const std::string speed = "speed: {signal: State.Speed}";
  const std::vector<std::array<std::string, 3>> mistakes{
      {"", speed, "Cmd.Angle is unsigned, so it cannot hold -25; if another signal gives its sign"},
      {", negative: 1", speed, "name that signal with 'sign'"},
      {", sign: State.AngleSign", speed, "the sign must be another signal of Cmd"},
      {", sign: Cmd.Speed", speed, "Cmd.Speed overlaps Cmd.Speed"},
      {sign + ", positive: 1, negative: 1", speed, "two different values"},
      {sign, "speed: {signal: State.Signed, sign: State.Back}", "has a sign of its own"},
      {sign, speed + ", wheel_speeds: [{signal: State.Speed}]", "it gives no direction"},
      {sign, "speed: {signal: State.Signed}, wheel_speeds: [{signal: State.Signed}]",
       "remove wheel_speeds"}};
  for (const auto& mistake : mistakes) {
    const ScratchFolder folder;
    const std::string cart = magnitudes_in(folder, mistake[0], mistake[1]);
    EXPECT_THAT(input_error([&] { load_text(car_scenario, {cart}); }),
                testing::HasSubstr(mistake[2]));
  }

  const ScratchFolder folder;
  const std::string cart = magnitudes_in(folder, sign, speed + ", steering: {signal: State.Angle}");
  EXPECT_THAT(load_text(car_scenario, {cart}).warnings,
              testing::IsSupersetOf({testing::HasSubstr("State.Speed is unsigned"),
                                     testing::HasSubstr("State.Angle is unsigned")}));
}

TEST(Profile, OneWithoutAlarmsGetsAWarning) {
  const ScratchFolder folder;
  EXPECT_THAT(load_text(car_scenario, {cart_in(folder)}).warnings,
              testing::Contains(testing::HasSubstr("no feedback.alarms")));
}

TEST(Profile, MistakesAreNamedWithTheirLine) {
  const std::vector<std::array<std::string, 3>> mistakes{
      {"version: 1", "version: 2", "cart.yaml:1:10: '2' for version is out of range"},
      {"bitrate", "bit_rate", "cart.yaml:3:1: unknown key 'bit_rate'; did you mean 'bitrate'?"},
      {"cart.dbc", "car.dbc", "car.dbc"},
      {"(0.01,0)", "(0,01;0)", "cart.dbc:2: expected ')'"},
      {"Drive.Speed", "Drive.Sped",
       "cart.yaml:7:19: there is no signal 'Drive.Sped'; Drive has Speed"},
      {"Drive.Speed", "Speed", "of the DBC file, whose messages are: Drive, State"},
      {", unit: cm/s", "", "cart.yaml:10:3: the unit '' of State.Speed is not known here"},
      {"max_speed: 4", "max_speed: 6", "Drive.Speed cannot hold 21.6"},
      {"Drive: 6", "Drive: 64", "CAN FD is not supported"},
      {"Drive: 6", "Drive: 3", "Drive.Wheel lies outside its message"},
      {"Drive.Crc", "Drive.Count", "a checksum must fill exactly one byte"},
      {"  speed: {signal: State.Speed, unit: cm/s}\n", "", "feedback.speed is missing"},
      {"counters", "  alarms: [{signal: State.Page}]\ncounters", "exactly one of is, is_not"},
      {"feedback", "  stop: [{signal: Drive.Count, value: P}]\nfeedback",
       "'P' is neither a number"},
      {"feedback", "  stop: [{signal: Drive.Speed, value: 1}]\nfeedback",
       "already carries a command"},
      {"Count : 32", "Count : 30", "cart.yaml:11:11: Drive.Count overlaps Drive.Wheel"},
      {"Count : 32|4@1", "Count : 33|4@0", "Drive.Crc overlaps Drive.Count"},
      {"Wheel : 16", "Wheel : 15", "Drive.Wheel overlaps Drive.Speed"},
      {"feedback", "  stop: [{signal: Drive.Count, value: 1}]\nfeedback",
       "overlaps Drive.Count of command.stop"},
      {"(0.01,0)", "(0.3,-4)", "Drive.Speed cannot hold exactly 0, only -0.1"},
      {"counters", "  alarms: [{signal: State.Page, above: 255}]\ncounters",
       "'above: 255' is never true of State.Page"},
      {"counters", "  alarms: [{signal: State.Page, any_bits: 0}]\ncounters", "is never true"},
      {"counters", "  alarms: [{signal: State.Page, is: 0.5}]\ncounters", "is never true"},
      {"250000", "800000", "SLCAN adapters have no agreed code"}};
  for (const auto& mistake : mistakes) {
    const ScratchFolder folder;
    EXPECT_THAT(
        input_error([&] { load_text(car_scenario, {cart_in(folder, mistake[0], mistake[1])}); }),
        testing::HasSubstr(mistake[2]));
  }
}

TEST(HardwareBlock, MistakesAreNamed) {
  const std::vector<std::array<std::string, 2>> mistakes{
      {"hardware=null", "hardware is missing"},
      {"vehicle.limits.max_speed=2",
       "max_speed 2 exceeds the chassis's limit; lower it to 1.5 m/s"},
      {"vehicle.limits.min_turn_radius=1.3", "min_turn_radius to 1.304 m or more"},
      {"rate=2000", "at most 1000 Hz"},
      {"vehicle=unicycle", "this is for a steered car"},
      {"hardware.chassis.profile=hunter", "choose from hunter2, hunter_se, yuhesen_fr"},
      {"hardware.chassis.link=socketcan", "for a serial adapter, use link: slcan"},
      {"hardware.chassis.period=0.4", "the chassis times out after 0.5 s"},
      {"hardware.chassis.baud=11520", "11520 is not a standard baud rate"},
      {"hardware.chassis={profile: yuhesen_fr, angle: inner_wheel}", "add 'track'"},
      {"hardware.pose={type: nmea, device: 'tcp://receiver'}", "tcp://192.168.1.10:3001"},
      {"hardware.pose.antena.x=1", "did you mean 'antenna'?"},
      {"hardware.geofence={}", "this geofence is empty"},
      {"hardware.geofence={x: 1, y: 2}", "needs x, y and a radius"},
      {"hardware.geofence.polygon=[{x: 1, y: 2}]", "from 3 to 1000 corners"}};
  for (const auto& mistake : mistakes) {
    EXPECT_THAT(input_error([&] { load_text(car_scenario, {mistake[0]}); }),
                testing::HasSubstr(mistake[1]));
  }
}

TEST(HardwareBlock, AGeofenceWithNothingUnderItIsRefused) {
  EXPECT_THAT(input_error([] { load_text(car_scenario + "  geofence:\n"); }),
              testing::HasSubstr("this geofence is empty"));
}

TEST(HardwareBlock, ASimulationMayExceedTheChassisWithAWarning) {
  EXPECT_THAT(load_text(car_scenario, {"mode=sim", "vehicle.limits.max_speed=2"}).warnings,
              testing::Contains(testing::HasSubstr("on hardware, max_speed 2 exceeds")));
}

}  // namespace
}  // namespace vfnav::test
