#include "protocols/vesc.hpp"
#include "vehicles/protocols/streams.hpp"

namespace vfnav::test {
namespace {

namespace slcan = protocols::slcan;
namespace vesc = protocols::vesc;

TEST(Slcan, KnownLines) {
  const std::vector<std::pair<protocols::CanFrame, std::string>> known{
      {{0x100, false, 2, {0x11, 0x33}}, "t10021133\r"},
      {{0x111, false, 8, {0, 0x96}}, "t11180096000000000000\r"},
      {{0x421, false, 1, {1}}, "t421101\r"},
      {{0x18C4D2D0, true, 8, {0x84, 0x38, 1, 0, 0, 0, 0x20, 0x9D}},
       "T18C4D2D08843801000000209D\r"}};
  for (const auto& [frame, line] : known) {
    EXPECT_EQ(slcan::encode(frame).view(), line);
    EXPECT_EQ(slcan::match(line), line.size());
    EXPECT_EQ(slcan::decode(line), frame);
  }
  EXPECT_EQ(protocols::candump_text(known[1].first).view(), "111#0096000000000000");
  EXPECT_EQ(protocols::candump_text(known[3].first).view(), "18C4D2D0#843801000000209D");
}

TEST(Slcan, PassesOverAllButSoundDataFrames) {
  const Strings found = scan(slcan::match,
                             "\r\az\rZ\rV1013\rr1230\rt1002113\rt100211G3\rt8001AA\rt1009"
                             "112233445566778899\r\at1001aa\rt1001BBEA5F\rx000001001CC\r");
  ASSERT_THAT(found, testing::ElementsAre("t1001aa\r", "t1001BBEA5F\r", "x000001001CC\r"));
  EXPECT_EQ(slcan::decode(found[1]), can_frame("100#BB"));
  EXPECT_EQ(slcan::decode(found[2]), can_frame("00000100#CC"));
}

TEST(Slcan, HasNoCodeForARateThatAdaptersDisagreeOn) {
  EXPECT_EQ(slcan::bitrate_code(500'000), 6);
  EXPECT_EQ(slcan::bitrate_code(1'000'000), 8);
  EXPECT_EQ(slcan::bitrate_code(800'000), std::nullopt);
}

TEST(Slcan, Resynchronises) {
  expect_resynchronisation(slcan::match, "T18C4D2D08843801000000209D\r", false);
}

TEST(Vesc, KnownPackets) {
  const std::vector<std::pair<vesc::Request, std::string>> known{
      {{vesc::Id::firmware_version}, "02 01 00 00 00 03"},
      {{vesc::Id::get_values}, "02 01 04 40 84 03"},
      {{vesc::Id::alive}, "02 01 1E F3 FF 03"},
      {{vesc::Id::set_rpm, 4614}, "02 05 08 00 00 12 06 07 FA 03"},
      {{vesc::Id::set_rpm, -4614}, "02 05 08 FF FF ED FA AE 56 03"},
      {{vesc::Id::set_rpm, 0}, "02 05 08 00 00 00 00 02 2D 03"},
      {{vesc::Id::set_current_brake, 5000}, "02 05 07 00 00 13 88 21 74 03"},
      {{vesc::Id::set_servo, 530}, "02 03 0C 02 12 21 70 03"}};
  for (const auto& [request, hex] : known) {
    const std::string packet = from_hex(hex);
    EXPECT_EQ(encode(request).view(), packet) << hex;
    EXPECT_EQ(vesc::match(packet), packet.size()) << hex;
    EXPECT_EQ(vesc::decode_request(packet), request) << hex;
  }
}

TEST(Vesc, ReadsValuesByTheFirmwaresOffsets) {
  std::string payload(74, '\x55');
  payload[0] = 4;
  payload.replace(23, 6, from_hex("FFFFEDFA 007B"));
  payload[53] = 4;
  payload[73] = 2;
  const auto values = vesc::decode_values("\x02\x4A" + payload + "crc").value();
  EXPECT_EQ(values.erpm, -4614);
  EXPECT_EQ(values.voltage, 12.3);
  EXPECT_EQ(vesc::fault_name(values.fault), "overcurrent");
  EXPECT_TRUE(values.kill_switch && !values.timed_out);

  EXPECT_FALSE(vesc::decode_values("\x02\x36" + payload.substr(0, 54) + "crc")->kill_switch);
  EXPECT_FALSE(vesc::decode_values("\x02\x35" + payload.substr(0, 53) + "crc"));
}

TEST(Vesc, Resynchronises) {
  expect_resynchronisation(vesc::match, from_hex("02 05 08 00 00 00 00 02 2D 03"), true);
  expect_resynchronisation(vesc::match, std::string(encode(vesc::Values{0x02030203}).view()), true);
}

}  // namespace
}  // namespace vfnav::test
