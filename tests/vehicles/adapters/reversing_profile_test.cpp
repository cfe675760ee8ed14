// The three ways in which a user's CAN profile reverses, and the profiles that cannot.
#include "vehicles/adapters/bench.hpp"

namespace vfnav::test {
namespace {

const std::string shuttle_dbc = R"(BO_ 16 Cmd: 5 A
 SG_ Magnitude : 0|8@1+ (0.01,0) [0|2.5] "m/s" A
 SG_ Signed : 8|8@1- (0.02,0) [-2.5|2.5] "m/s" A
 SG_ Angle : 16|8@1- (1,0) [-40|40] "deg" A
 SG_ Back : 24|1@1+ (1,0) [0|1] "" A
 SG_ Gear : 32|2@1+ (1,0) [0|3] "" A
BO_ 17 State: 3 A
 SG_ Signed : 0|8@1- (0.02,0) [-2.5|2.5] "m/s" A
 SG_ Magnitude : 8|8@1+ (0.01,0) [0|2.5] "m/s" A
 SG_ Gear : 16|2@1+ (1,0) [0|3] "" A
VAL_ 16 Gear 1 "D" 2 "Reverse" ;
)";

const std::string reversing_vehicle = "vehicle.limits.max_reverse_speed=0.5";
const std::string by_gear =
    "speed: {signal: Cmd.Magnitude}, drive: [{signal: Cmd.Gear, value: D}], "
    "reverse: [{signal: Cmd.Gear, value: Reverse}]";

struct Shuttle {
  std::string command;
  std::string feedback = "speed: {signal: State.Signed}";
  std::string limits{};

  std::string write_to(const ScratchFolder& folder) const {
    folder.write("shuttle.dbc", shuttle_dbc);
    const std::string profile =
        "version: 1\ndbc: shuttle.dbc\nbitrate: 500000\nperiod: 0.02\n"
        "limits: {max_speed: 2, max_steering: 30 deg" +
        limits +
        "}\n"
        "command: {steering: {signal: Cmd.Angle}, " +
        command + "}\nfeedback: {" + feedback + "}\n";
    return "hardware.chassis.profile=" + folder.write("shuttle.yaml", profile).string();
  }

  std::string error() const {
    const ScratchFolder folder;
    return input_error([&] { load_text(car_scenario, {write_to(folder), reversing_vehicle}); });
  }
};

TEST(ReversingProfile, UsesASignedSpeedASignBitOrAGear) {
  struct Case {
    std::string command;
    std::string backward;  ///< the frame for -0.5 m/s
    std::string stopping;  ///< and for a stop while the vehicle still rolls
  };
  for (const Case& way : std::vector<Case>{
           {"speed: {signal: Cmd.Signed}", "00E7000000", "0000000000"},
           {"speed: {signal: Cmd.Signed, scale: -1}", "0019000000", "0000000000"},
           {"speed: {signal: Cmd.Magnitude, sign: Cmd.Back}", "3200000100", "0000000100"},
           {by_gear, "3200000002", "0000000002"}}) {
    SCOPED_TRACE(way.command);
    const ScratchFolder folder;
    DeviceBench bench("chassis", {Shuttle{way.command}.write_to(folder), reversing_vehicle});
    bench.feedback_after(slcan_line("011#000000"), 0);
    bench.heard();
    bench.chassis().drive(demand(-0.5, 0), 0);
    EXPECT_EQ(bench.heard(), slcan_line("010#" + way.backward));
    EXPECT_EQ(bench.feedback_after(slcan_line("011#E70000"), 0).speed->value, -0.5);
    bench.chassis().make_safe(0);
    EXPECT_EQ(bench.heard(), slcan_line("010#" + way.stopping));
  }
}

TEST(ReversingProfile, ASignedSpeedKeepsItsSignBesideAReverseTest) {
  const ScratchFolder folder;
  const Shuttle shuttle{by_gear,
                        "speed: {signal: State.Signed}, reverse: {signal: State.Gear, is: 2}"};
  DeviceBench bench("chassis", {shuttle.write_to(folder)});
  EXPECT_EQ(bench.feedback_after(slcan_line("011#E70002"), 0).speed->value, -0.5);
}

TEST(ReversingProfile, OneThatCannotReverseIsRefusedWithTheRemedy) {
  using testing::HasSubstr;
  const std::string signed_speed = "speed: {signal: Cmd.Signed}";
  const std::string in_d = ", drive: [{signal: Cmd.Gear, value: D}]";
  EXPECT_THAT(
      Shuttle{"speed: {signal: Cmd.Magnitude}"}.error(),
      HasSubstr("cannot reverse: Cmd.Magnitude is unsigned; give command.speed its 'sign'"));
  EXPECT_THAT(Shuttle{signed_speed + in_d}.error(),
              HasSubstr("add 'reverse: [{signal: Cmd.Gear, value: Reverse}]' under command"));
  EXPECT_THAT((Shuttle{by_gear, "speed: {signal: State.Magnitude}"}.error()),
              HasSubstr("State.Magnitude, has no direction"));
  EXPECT_THAT((Shuttle{.command = signed_speed, .limits = ", max_reverse_speed: 0"}.error()),
              HasSubstr("its limits.max_reverse_speed is 0"));
  EXPECT_THAT((Shuttle{.command = signed_speed, .limits = ", max_reverse_speed: 0.3"}.error()),
              HasSubstr("max_reverse_speed 0.5 exceeds the chassis's limit; lower it to 0.3"));
  EXPECT_THAT(Shuttle{signed_speed + ", reverse: [{signal: Cmd.Gear, value: 2}]"}.error(),
              HasSubstr("nothing sets Cmd.Gear for driving forward"));
  EXPECT_THAT(Shuttle{signed_speed + in_d + ", reverse: [{signal: Cmd.Gear, value: D}]"}.error(),
              HasSubstr("also the value for driving forward"));
  EXPECT_THAT(
      Shuttle{signed_speed + in_d + ", reverse: [{signal: Cmd.Gear, value: 2, echo: State.Gear}]"}
          .error(),
      HasSubstr("the same echo here as in command.drive, which has none"));
}

TEST(ReversingProfile, OneThatCannotReverseNeverTurnsANegativeSpeedIntoZero) {
  const ScratchFolder folder;
  DeviceBench bench("chassis", {Shuttle{"speed: {signal: Cmd.Magnitude}"}.write_to(folder)});
  EXPECT_THROW(bench.chassis().drive(demand(-0.5, 0), 0), std::domain_error);
}

}  // namespace
}  // namespace vfnav::test
