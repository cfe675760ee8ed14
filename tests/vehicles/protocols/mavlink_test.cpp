#include "protocols/mavlink.hpp"

#include "streams.hpp"

namespace vfnav::protocols::mavlink {
namespace {

// As both MAVLink's official C library and node-mavlink write them.
const std::string heartbeat_frame = test::from_hex("fd0900000001bf000000000000001208000403aec6");
const std::string bank_frame = test::from_hex(
    "fd2700000101bf520000e80300005c1c7c3fd4d0313e000000000000000000000000000000000000000000000000"
    "0101fec9ae");
const std::string airspeed_frame = test::from_hex(
    "fd2000000201bf4b00000000000000009041000080bf00000000000000000000000000000000b2000101a806");

TEST(Mavlink, WritesTheReferenceFrames) {
  constexpr Party companion{1, 191};
  EXPECT_EQ(encode({companion, 0, Heartbeat{.type = 18, .autopilot = 8, .status = 4}}).view(),
            heartbeat_frame);
  const SetAttitudeTarget bank{.milliseconds = 1000,
                               .quaternion = {static_cast<float>(std::cos(10 * degree)),
                                              static_cast<float>(std::sin(10 * degree))},
                               .target = {1, 1},
                               .type_mask = 0xFE};
  EXPECT_EQ(encode({companion, 1, bank}).view(), bank_frame);
  const CommandInt airspeed{
      .parameters = {0, 18, -1}, .order = Order::change_speed, .target = {1, 1}};
  EXPECT_EQ(encode({companion, 2, airspeed}).view(), airspeed_frame);
}

TEST(Mavlink, ReadsAFrameWhoseZerosWereCutOff) {
  ASSERT_EQ(match(airspeed_frame), airspeed_frame.size());
  const Packet packet = decode(airspeed_frame);
  EXPECT_EQ(packet.sender, (Party{1, 191}));
  const auto& command = std::get<CommandInt>(packet.message);
  EXPECT_EQ(command.order, Order::change_speed);
  EXPECT_EQ(command.parameters[1], 18);
  EXPECT_EQ(command.frame, 0);
}

// As node-mavlink writes them.
TEST(Mavlink, ReadsAFenceBreachAndADestination) {
  const std::string fence_frame = test::from_hex("fd080000000101a2000070110100020101035469");
  ASSERT_EQ(match(fence_frame), fence_frame.size());
  const auto fence = std::get<FenceStatus>(decode(fence_frame).message);
  EXPECT_EQ(fence.breach_count, 258);
  EXPECT_EQ(fence.is_breached, 1);
  EXPECT_EQ(fence.breach_type, 3);

  const std::string target_frame = test::from_hex(
      "fd320000000101570000050000008174d21afe1e0afa0000fa430000000000000000000000000000000000000000"
      "000000000000000000000000f8ff2874");
  ASSERT_EQ(match(target_frame), target_frame.size());
  EXPECT_EQ(std::get<PositionTargetGlobalInt>(decode(target_frame).message).place,
            (std::array{450'000'001, -100'000'002}));
}

TEST(Mavlink, AParameterNameMayFillItsField) {
  EXPECT_EQ(text_of(parameter_name("SIXTEEN_LETTERS_")), "SIXTEEN_LETTERS_");
  EXPECT_EQ(text_of(parameter_name("AIRSPEED_MIN")), "AIRSPEED_MIN");
}

TEST(Mavlink, Resynchronises) { test::expect_resynchronisation(match, bank_frame, true); }

}  // namespace
}  // namespace vfnav::protocols::mavlink
