#include "protocols/dbc.hpp"

#include "vehicles/protocols/streams.hpp"

namespace vfnav::test {
namespace {

namespace dbc = protocols::dbc;

dbc::Signal one_signal(const std::string& layout) {
  return dbc::parse("BO_ 1 M: 8 X\n SG_ S : " + layout + " \"\" X\n").messages.at(0).signals.at(0);
}

std::string syntax_error(const std::string& text) {
  try {
    dbc::parse(text);
  } catch (const dbc::SyntaxError& error) {
    return std::to_string(error.line()) + ": " + error.what();
  }
  return "no error";
}

TEST(Dbc, DecodesCantoolsExample) {
  NEED_OUTSIDE_FILE("dbc/motohawk.dbc");
  const dbc::Message message = dbc::parse(outside_bytes("dbc/motohawk.dbc")).messages.at(0);
  const protocols::CanFrame frame = can_frame("1F0#804A0F0000000000");
  EXPECT_TRUE(message.matches(frame));
  EXPECT_EQ(message.find("Enable")->decode(frame), 1);
  EXPECT_EQ(message.find("AverageRadius")->decode(frame), 0);
  EXPECT_DOUBLE_EQ(message.find("Temperature")->decode(frame), 255.92);
}

TEST(Dbc, CountsOfRealFiles) {
  NEED_OUTSIDE_FILE("dbc/tesla_can.dbc");
  const std::vector<std::tuple<std::string, int, int>> files{{"cp1252", 0, 0},
                                                             {"comma_body", 14, 60},
                                                             {"toyota_prius_2010_pt", 26, 78},
                                                             {"tesla_can", 44, 572},
                                                             {"fca_giorgio", 37, 155}};
  for (const auto& [name, messages, signals] : files) {
    const dbc::Database database = dbc::parse(outside_bytes("dbc/" + name + ".dbc"));
    std::size_t found = 0;
    for (const dbc::Message& message : database.messages) found += message.signals.size();
    EXPECT_EQ(database.messages.size(), messages) << name;
    EXPECT_EQ(found, signals) << name;
  }
}

TEST(Dbc, ReadsFilesAsTheyAreReallyWritten) {
  const dbc::Database database = dbc::parse(
      "NS_ :\r\n\tBO_\r\n\tSG_MUL_VAL_\r\n\r\n// a 5\" wheel\r\n"
      "BO_ 419746512 0Unflagged : 64 X\r\n"
      " SG_ Switch m : 0|8@1+ (1E+0,0) [0|0] \"\xB0\" X\r\n"
      " SG_ 2nd m3 : 8|32@1- (1e-3,+1) [-1.79769313486232E+308|1.79769313486232E+308] \"\" X,Y\r\n"
      "BO_ 3221225472 VECTOR__INDEPENDENT_SIG_MSG: 0 X\r\n SG_ Unused : 0|8@1+ (1,0) [0|0] \"\" "
      "X\r\n"
      "CM_ \"over\r\nBO_ 7 Lines: 8 X \\\" ;\";\r\n"
      "VAL_ 419746512 Switch 0 \"off\"\r\n 3 \"on\"\r\n"
      "SIG_VALTYPE_ 419746512 2nd : 1;\r\nVAL_ 9 Deleted 0 \"x\" ;");
  ASSERT_EQ(database.messages.size(), 1);
  const dbc::Message& message = database.messages[0];
  EXPECT_TRUE(message.extended);
  EXPECT_EQ(message.signals.at(0).names.at(1).name, "on");
  const dbc::Signal& second = message.signals.at(1);
  EXPECT_FALSE(message.carries(second, can_frame("100#020000C03F")));
  EXPECT_FALSE(message.carries(second, can_frame("100#030000C0")));
  EXPECT_TRUE(message.carries(second, can_frame("100#030000C03F")));
  EXPECT_DOUBLE_EQ(second.decode(can_frame("100#030000C03F")), 1.0015);
}

TEST(Dbc, ErrorsGiveTheLineAndTheForm) {
  EXPECT_EQ(syntax_error("\nBO_ 1 M 8 X"),
            "2: expected ':'; the form is BO_ id name: bytes sender");
  EXPECT_THAT(syntax_error("BO_ 1 M: 8 X\n\n SG_ S : 0|8@1+ (0,5,0)"),
              testing::StartsWith("3: expected ')'"));
  EXPECT_THAT(syntax_error("SG_ S : 0|8@1+"), testing::StartsWith("1: a signal must follow"));
  EXPECT_THAT(syntax_error("\nCM_ \"open\n\n"),
              testing::StartsWith("2: a quotation mark is never"));
}

TEST(Dbc, SaturatesRatherThanWraps) {
  for (const auto& [layout, low, high] : std::vector<std::tuple<std::string, double, double>>{
           {"4|16@1+ (0.001,0) [0|0]", 0, 65.535},
           {"7|16@0- (1,0) [0|0]", -32'768, 32'767},
           {"0|64@1- (1,0) [0|0]", -0x1p63, 0x1p63},
           {"7|64@0+ (1,0) [0|0]", 0, 0x1p64}}) {
    const dbc::Signal signal = one_signal(layout);
    protocols::CanFrame frame;
    signal.encode(frame, -1e300);
    EXPECT_DOUBLE_EQ(signal.decode(frame), low) << layout;
    signal.encode(frame, 1e300);
    EXPECT_DOUBLE_EQ(signal.decode(frame), high) << layout;
    EXPECT_FALSE(signal.can_carry(1e300));
  }
}

TEST(Dbc, ASignalTouchesOnlyItsOwnBits) {
  for (unsigned start = 0; start < 64; ++start) {
    for (unsigned bits = 1; bits <= 64; ++bits) {
      for (const bool big_endian : {false, true}) {
        const dbc::Signal signal{.start = start, .bits = bits, .big_endian = big_endian};
        // Bit by bit, as the format defines it.
        protocols::CanFrame expected;
        unsigned placed = 0;
        for (unsigned bit = start; placed < bits && bit < 64; ++placed) {
          expected.data[bit / 8] |= static_cast<std::uint8_t>(1U << bit % 8);
          const unsigned downwards = bit % 8 == 0 ? bit + 15 : bit - 1;
          bit = big_endian ? downwards : bit + 1;
        }
        ASSERT_EQ(signal.fits(8), placed == bits);
        if (placed < bits) continue;
        protocols::CanFrame frame;
        signal.set_raw(frame, ~std::uint64_t{0});
        ASSERT_EQ(frame, expected) << start << '|' << bits << '@' << !big_endian;
      }
    }
  }
}

}  // namespace
}  // namespace vfnav::test
