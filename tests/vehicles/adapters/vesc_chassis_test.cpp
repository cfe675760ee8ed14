#include "protocols/vesc.hpp"
#include "vehicles/adapters/bench.hpp"

namespace vfnav::test {
namespace {

const std::string vesc_car = "hardware.chassis={type: vesc, brake_current: 5}";

TEST(VescChassis, SendsKnownPackets) {
  DeviceBench bench("chassis", {vesc_car, "vehicle.wheelbase=0.25"});
  const std::string straight = from_hex("02 03 0C 02 12 21 70 03");
  const std::string brake = from_hex("02 05 07 00 00 13 88 21 74 03");
  bench.chassis().drive(demand(1, 0), 0);
  EXPECT_EQ(bench.heard(), straight + from_hex("02 05 08 00 00 12 06 07 FA 03"));
  bench.chassis().drive(demand(-1, 0), 0);
  EXPECT_EQ(bench.heard(), straight + from_hex("02 05 08 FF FF ED FA AE 56 03"));
  bench.chassis().drive(demand(0, 0), 0);
  EXPECT_EQ(bench.heard(), straight + brake);
  bench.chassis().make_safe(0);
  EXPECT_EQ(bench.heard(), brake);

  EXPECT_NEAR(bench.chassis().traits().max_speed, 5.04, 0.005);
  EXPECT_NEAR(std::atan(0.25 * bench.chassis().traits().max_curvature), 0.263, 0.0005);
}

TEST(VescChassis, AStopOvertakesABacklog) {
  DeviceBench bench("chassis", {vesc_car});
  drive_into_a_backlog(bench);
  bench.chassis().make_safe(0);
  bench.block(false);
  bench.chassis().make_safe(0);
  EXPECT_EQ(bench.heard(), from_hex("02 05 07 00 00 13 88 21 74 03"));
}

TEST(VescChassis, RaisesACrawlToTheSlowestSpeedThatIsHeld) {
  DeviceBench bench("chassis", {vesc_car, "hardware.chassis.erpm_gain=-4614"});
  bench.chassis().drive(demand(0.05, 0.1), 0);
  const Strings packets = scan(protocols::vesc::match, bench.heard());
  EXPECT_EQ(protocols::vesc::decode_request(packets.at(0))->argument, 409);
  EXPECT_EQ(protocols::vesc::decode_request(packets.at(1))->argument, -900);
  bench.chassis().drive(demand(-0.05, 0), 0);
  EXPECT_EQ(
      protocols::vesc::decode_request(scan(protocols::vesc::match, bench.heard()).at(1))->argument,
      900);
}

TEST(VescChassis, TheNoiseOfItsEstimateIsRest) {
  DeviceBench bench("chassis", {vesc_car});
  bench.feedback_after(encode(protocols::vesc::Version{6, 2}).view(), 0);
  const auto speed_at = [&](std::int32_t erpm) {
    return bench.feedback_after(encode(protocols::vesc::Values{.erpm = erpm}).view(), 0)
        .speed->value;
  };
  EXPECT_EQ(speed_at(200), 0);
  EXPECT_EQ(speed_at(-200), 0);
  EXPECT_NEAR(speed_at(-277), -0.06, 0.001);
}

TEST(VescChassis, TrustsNoValuesUntilItKnowsTheFirmware) {
  DeviceBench bench("chassis", {vesc_car});
  const std::string values(encode(protocols::vesc::Values{.erpm = 4614}).view());
  EXPECT_EQ(bench.feedback_after(values, 1).time, std::nullopt);
  bench.feedback_after(encode(protocols::vesc::Version{5, 2}).view(), 2);
  EXPECT_EQ(bench.feedback_after(values, 3).speed->value, 1);
  EXPECT_THAT(
      [&] {
        bench.feedback_after(encode(protocols::vesc::Version{2, 18}).view(), 4);
      },
      testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("firmware 2.18")));
}

}  // namespace
}  // namespace vfnav::test
