#include <fmt/core.h>

#include "support/allocations.hpp"
#include "vehicles/adapters/bench.hpp"

namespace vfnav::test {
namespace {

using Condition = Feedback::Condition;

const std::string hunter_at_rest = slcan_line("221#000000000000FFFF");
const std::string yuhesen = "hardware.chassis.profile=yuhesen_fr";

std::string hunter_status(const std::string& data) { return slcan_line("211#" + data); }

std::string sent_for(DeviceBench& bench, double speed, double steering) {
  bench.heard();
  bench.chassis().drive(demand(speed, steering), 0);
  return bench.heard();
}

TEST(CanChassis, SendsHuntersKnownFrames) {
  DeviceBench bench("chassis", {});
  EXPECT_EQ(bench.heard(), "C\rS6\rO\r");
  bench.chassis().engage(0);
  EXPECT_EQ(bench.heard(), "t421101\rt131100\r" + slcan_line("111#0000000000000000"));

  const double bicycle = std::atan(0.65 * std::tan(0.2) / (0.65 + 0.3025 * std::tan(0.2)));
  EXPECT_EQ(sent_for(bench, 0.15, 0), slcan_line("111#0096000000000000"));
  EXPECT_EQ(sent_for(bench, 0, bicycle), slcan_line("111#00000000000000C8"));
  EXPECT_EQ(sent_for(bench, 1, 0.3), slcan_line("111#03E800000000015B"));
  EXPECT_EQ(sent_for(bench, 1, -0.3), slcan_line("111#03E800000000FEA5"));
  EXPECT_EQ(sent_for(bench, 99, 1.5), slcan_line("111#05DC000000000240"));
  EXPECT_EQ(sent_for(bench, -0.5, -0.3), slcan_line("111#FE0C00000000FEA5"));
  EXPECT_EQ(sent_for(bench, -99, 0), slcan_line("111#FA24000000000000"));
}

TEST(CanChassis, OpensAnAdapterAgainThatMissedTheFirstTry) {
  DeviceBench bench("chassis", {});
  bench.heard();
  std::this_thread::sleep_for(std::chrono::seconds(1));
  bench.chassis().receive(0);
  EXPECT_EQ(bench.heard(), "C\rS6\rO\r");
}

TEST(CanChassis, KnowsEachHuntersTurningRadius) {
  EXPECT_NEAR(1 / DeviceBench("chassis", {}).chassis().traits().max_curvature, 1.303, 0.001);
  const DeviceBench small("chassis", {"hardware.chassis.profile=hunter_se"});
  EXPECT_NEAR(1 / small.chassis().traits().max_curvature, 1.55, 0.005);
}

TEST(CanChassis, ReadsARealHuntersFrames) {
  DeviceBench bench("chassis", {});
  EXPECT_EQ(bench.feedback_after(hunter_at_rest, 1).time, std::nullopt);
  EXPECT_EQ(bench.chassis().receive(1).detail, "frames come, but no valid Status (0x211)");
  const Feedback& feedback = bench.feedback_after(hunter_status("00000103000000B1"), 2);
  EXPECT_EQ(feedback.time, 1);
  EXPECT_EQ(feedback.condition, Condition::standby);
  EXPECT_DOUBLE_EQ(*feedback.battery, 25.9);
  EXPECT_EQ(feedback.speed->value, 0);
  EXPECT_NEAR(feedback.steering->value, -0.001, 1e-6);

  bench.feedback_after(slcan_line("221#FE0C00000000FEA5"), 3);
  EXPECT_DOUBLE_EQ(feedback.speed->value, -0.5);
  EXPECT_NEAR(feedback.steering->value, -0.3, 0.0005);
}

TEST(CanChassis, TellsEachOfAHuntersConditions) {
  DeviceBench bench("chassis", {});
  bench.feedback_after(hunter_at_rest, 0);
  const std::vector<std::pair<std::string, Condition>> statuses{
      {"0001010300000001", Condition::engaged},        {"0001010300000102", Condition::standby},
      {"0002010300000003", Condition::overridden},     {"0003010300000004", Condition::overridden},
      {"0101010300000005", Condition::emergency_stop}, {"0201010300000006", Condition::fault},
      {"0001010310100007", Condition::fault}};
  for (const auto& [data, condition] : statuses) {
    EXPECT_EQ(bench.feedback_after(hunter_status(data), 0).condition, condition) << data;
  }
  EXPECT_THAT(bench.chassis().receive(0).detail, testing::EndsWith("fault code 0x1010"));
}

TEST(CanChassis, EachFailureInAHuntersFaultWordEndsItsControl) {
  constexpr unsigned by_specification = 0x0039 | 0x0040 | 0x0080 | 0x0200 | 0x1000 | 0x4000;
  constexpr unsigned by_manual = 0x0039 | 0x0080 | 0x0100 | 0x0200;
  for (const std::string profile : {"hunter2", "hunter_se"}) {
    DeviceBench bench("chassis", {"hardware.chassis.profile=" + profile});
    bench.feedback_after(hunter_at_rest, 0);
    for (unsigned bit = 0; bit < 16; ++bit) {
      const std::string status =
          hunter_status(fmt::format("00010103{:04X}00{:02X}", 1U << bit, bit));
      EXPECT_EQ(bench.feedback_after(status, 0).condition != Condition::engaged,
                ((by_specification | by_manual) >> bit & 1U) != 0)
          << profile << " bit " << bit;
    }
  }
}

TEST(CanChassis, AHunterThatMissesItsCommandsCanBeEnabled) {
  for (const std::string status : {"0000010302000101", "0000010310000101"}) {
    DeviceBench bench("chassis", {});
    bench.feedback_after(hunter_at_rest + hunter_status(status), 0);
    bench.heard();
    bench.chassis().engage(0);
    EXPECT_THAT(bench.heard(), testing::StartsWith("t421101\r"));
  }
}

TEST(CanChassis, ABriefAlarmIsNotLostAmongGoodFrames) {
  DeviceBench bench("chassis", {});
  bench.feedback_after(hunter_at_rest, 0);
  const std::string burst = hunter_status("0101010300000001") + hunter_status("0001010300000002");
  EXPECT_EQ(bench.feedback_after(burst, 0).condition, Condition::emergency_stop);
  EXPECT_EQ(bench.chassis().receive(0).condition, Condition::engaged);
}

TEST(CanChassis, YieldsToAnotherProgramOnTheBus) {
  DeviceBench bench("chassis", {});
  EXPECT_EQ(bench.feedback_after(slcan_line("111#0096000000000000"), 0).condition,
            Condition::overridden);
}

TEST(CanChassis, OldFeedbackConfirmsNoRest) {
  DeviceBench bench("chassis", {"vehicle.response.delay=0.5"});
  bench.feedback_after(hunter_at_rest + hunter_status("0001010300000001"), 0);
  for (int count = 0; count < 20; ++count) EXPECT_FALSE(bench.chassis().make_safe(1 + count));

  DeviceBench live("chassis", {"vehicle.response.delay=0.5"});
  double now = 0;
  for (; !live.chassis().make_safe(now) && now < 2; now += 0.02)
    live.feedback_after(hunter_at_rest, now);
  EXPECT_NEAR(now, 0.72, 0.05);  // the delay, the proof, and the parking brake's repeats
}

TEST(CanChassis, SendsYuhesensKnownFrames) {
  const auto sent_as_frame = [](int count, double speed, double degrees) {
    DeviceBench bench("chassis", {yuhesen});
    while (count-- > 0) sent_for(bench, 0, 0);
    return sent_for(bench, speed, degrees * degree);
  };
  EXPECT_EQ(sent_as_frame(2, 5, 0), slcan_line("18C4D2D0#843801000000209D"));
  EXPECT_EQ(sent_as_frame(2, 0, -25), slcan_line("18C4D2D0#0400C0630F002088"));
  EXPECT_EQ(sent_as_frame(16, 1, 10), slcan_line("18C4D2D0#843E803E00000004"));

  DeviceBench bench("chassis", {yuhesen});
  sent_for(bench, 1, 0);
  bench.chassis().make_safe(0);
  EXPECT_EQ(bench.heard(), slcan_line("18C4D2D0#0400000040061052"));
}

TEST(CanChassis, ReadsARealYuhesensFrames) {
  DeviceBench bench("chassis", {yuhesen});
  const Feedback& feedback = bench.feedback_after(slcan_line("18C4D2EF#0100700000102041"), 1);
  EXPECT_EQ(feedback.condition, Condition::overridden);
  EXPECT_NEAR(feedback.steering->value, 0.07 * degree, 1e-12);

  bench.feedback_after(slcan_line("18C4D2EF#0100E0FF0F20D0E1"), 2);
  EXPECT_EQ(feedback.condition, Condition::emergency_stop);
  EXPECT_NEAR(feedback.steering->value, -0.02 * degree, 1e-12);

  bench.feedback_after(slcan_line("18C4D2EF#421FE0B20F00F0F0"), 3);
  EXPECT_DOUBLE_EQ(feedback.speed->value, -0.5);
  EXPECT_NEAR(feedback.steering->value, -12.34 * degree, 1e-12);

  bench.feedback_after(slcan_line("18C4EAEF#3200000000704002"), 4);
  EXPECT_EQ(feedback.condition, Condition::emergency_stop);
  EXPECT_EQ(feedback.detail, "Diagnostics.Estop is 1");
}

/// The vendor's layout: 52 bits of `content`, a counter, and the XOR of those seven bytes.
std::string yuhesen_line(const std::string& id, std::uint64_t content, std::uint64_t count) {
  std::string data;
  std::uint64_t sum = 0;
  for (unsigned shift = 0; shift < 56; shift += 8) {
    const std::uint64_t byte = (content | count % 16 << 52U) >> shift & 0xFFU;
    data += fmt::format("{:02X}", byte);
    sum ^= byte;
  }
  return slcan_line(fmt::format("{}#{}{:02X}", id, data, sum));
}

/// A Yuhesen whose feedback is given by the test, and whose commands are read by the vendor's
/// layout.
class YuhesenGears : public testing::Test {
 protected:
  static constexpr std::uint64_t reverse = 2;
  static constexpr std::uint64_t neutral = 3;
  static constexpr std::uint64_t drive = 4;

  /// `speed` is in mm/s.
  Condition report(std::uint64_t gear, std::uint64_t speed) {
    return bench_.feedback_after(yuhesen_line("18C4D2EF", gear | speed << 4U, ++reports_), now_)
        .condition;
  }

  /// Asks for `speed` in m/s, and expects a frame with this gear and `sent` mm/s.
  void expect_sent(double speed, std::uint64_t gear, std::uint64_t sent) {
    bench_.heard();
    bench_.chassis().drive(demand(speed, 0), now_);
    EXPECT_EQ(bench_.heard(), yuhesen_line("18C4D2D0", gear | sent << 4U, commands_++));
  }

  DeviceBench bench_{"chassis", {yuhesen, "vehicle.limits.max_reverse_speed=0.5"}};
  double now_ = 0;
  std::uint64_t reports_ = 0;
  std::uint64_t commands_ = 0;
};

TEST_F(YuhesenGears, ChangeOnlyAtRestAndAreConfirmedBeforeAnySpeed) {
  report(drive, 300);
  expect_sent(-0.5, drive, 0);
  report(drive, 0);
  expect_sent(-0.5, reverse, 0);
  EXPECT_EQ(report(neutral, 0), Condition::engaged);
  expect_sent(-0.5, reverse, 0);
  EXPECT_EQ(report(reverse, 0), Condition::engaged);
  while (commands_ < 15) expect_sent(-0.5, reverse, 500);
  bench_.chassis().drive(demand(-0.5, -12.34 * degree), now_);
  EXPECT_EQ(bench_.heard(), slcan_line("18C4D2D0#421FE0B20F00F0F0"));
  ++commands_;

  report(reverse, 500);
  expect_sent(0, reverse, 0);
  expect_sent(0.2, reverse, 0);
  report(reverse, 0);
  expect_sent(0.2, drive, 0);
  report(drive, 0);
  expect_sent(0.2, drive, 200);
}

TEST_F(YuhesenGears, AStopInReverseBrakesInReverse) {
  report(drive, 0);
  expect_sent(-0.5, reverse, 0);
  report(reverse, 400);
  bench_.chassis().make_safe(now_);
  EXPECT_EQ(bench_.heard(), yuhesen_line("18C4D2D0", reverse | std::uint64_t{100} << 36U, 1));
}

TEST_F(YuhesenGears, OneThatNeverEngagesEndsTheControl) {
  report(drive, 0);
  expect_sent(-0.5, reverse, 0);
  now_ = 1.1;
  expect_sent(-0.5, reverse, 0);
  EXPECT_EQ(report(drive, 0), Condition::standby);
}

TEST(CanChassis, AYuhesensWheelsGiveItsDirectionInAnyGear) {
  DeviceBench bench("chassis", {yuhesen});
  std::uint64_t count = 0;
  for (const std::uint64_t gear : {1, 2, 3, 4}) {
    for (const int wheel : {-250, 250}) {  // mm/s
      const auto bits = static_cast<std::uint16_t>(wheel);
      ++count;
      const std::string lines = yuhesen_line("18C4D2EF", gear | 250U << 4U, count) +
                                yuhesen_line("18C4D7EF", bits, count) +
                                yuhesen_line("18C4D8EF", bits, count);
      EXPECT_DOUBLE_EQ(bench.feedback_after(lines, 1).speed->value, wheel / 1000.0) << gear;
    }
  }
  EXPECT_EQ(bench.feedback_after(yuhesen_line("18C4D2EF", 4, 0), 2).time, 1)
      << "wheels that fall silent are lost feedback";
}

TEST(CanChassis, EachBitOfAYuhesensBrakeAndMotorFaultsIsAFault) {
  DeviceBench bench("chassis", {yuhesen});
  for (unsigned bit = 20; bit < 44; ++bit) {
    const std::string line = yuhesen_line("18C4EAEF", std::uint64_t{1} << bit, bit);
    EXPECT_EQ(bench.feedback_after(line, 0).condition, Condition::fault) << bit;
  }
}

TEST(CanChassis, AFrozenCounterABadChecksumOrAShortFrameIsNoFeedback) {
  DeviceBench bench("chassis", {yuhesen});
  const std::string good = slcan_line("18C4D2EF#0100700000102041");
  EXPECT_EQ(bench.feedback_after(good, 1).time, 1);
  EXPECT_EQ(bench.feedback_after(good, 2).time, 1);
  EXPECT_EQ(bench.feedback_after(slcan_line("18C4D2EF#0100E0FF0F20D0E0"), 3).time, 1);
  EXPECT_EQ(bench.feedback_after(slcan_line("18C4D2EF#0000"), 4).time, 1);
}

TEST(CanChassis, AllocatesNothingUnderWay) {
  DeviceBench bench("chassis", {});
  bench.feedback_after(hunter_at_rest + hunter_status("0001010300000001"), 0);
  bench.chassis().receive(0);
  bench.say(hunter_at_rest + hunter_status("0001010300000002"));
  const std::size_t before = allocations();
  bench.chassis().receive(1);
  bench.chassis().drive(demand(1, 0.1), 1);
  bench.chassis().make_safe(1);
  EXPECT_EQ(allocations(), before);
}

TEST(CanChassis, AStopOvertakesABacklog) {
  DeviceBench bench("chassis", {});
  drive_into_a_backlog(bench);
  bench.chassis().make_safe(0);
  bench.block(false);
  bench.chassis().receive(0);
  EXPECT_EQ(bench.heard(), slcan_line("111#0000000000000000"));
}

TEST(CanChassis, RestIsNotConfirmedWhileTheStopCannotBeSent) {
  DeviceBench bench("chassis", {});
  bench.block(true);
  const auto confirms_within_a_second = [&](double start) {
    bool confirmed = false;
    for (int count = 0; count < 50 && !confirmed; ++count) {
      bench.feedback_after(hunter_at_rest, start + 0.02 * count);
      confirmed = bench.chassis().make_safe(start + 0.02 * count);
    }
    return confirmed;
  };
  EXPECT_FALSE(confirms_within_a_second(0));
  bench.block(false);
  EXPECT_TRUE(confirms_within_a_second(1));
}

}  // namespace
}  // namespace vfnav::test
