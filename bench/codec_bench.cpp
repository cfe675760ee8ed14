// Each wire codec, on varied messages. Decoding includes finding the frame and testing its
// checksum.
#include <random>

#include "plugins/installation.hpp"
#include "protocols/dbc.hpp"
#include "protocols/mavlink.hpp"
#include "protocols/nmea.hpp"
#include "protocols/novatel.hpp"
#include "protocols/scanner.hpp"
#include "protocols/vesc.hpp"
#include "suite.hpp"
#include "text/read_text.hpp"
#include "timing.hpp"

namespace vfnav::bench {
namespace {

/// What `make` gives for each of many seeded numbers from -1 to 1.
template <class Make>
auto varied(Make make) {
  std::mt19937_64 random(1);
  std::vector<decltype(make(0.0))> all(1024);
  for (auto& item : all) item = make(std::uniform_real_distribution(-1.0, 1.0)(random));
  return all;
}

template <class Make, class Encode>
void add_encoder(const std::string& name, Make make, Encode encode) {
  add("codec/" + name + "/encode", [=](benchmark::State& state) {
    const auto messages = varied(make);
    measure(state, messages.size(), [&](std::size_t index) { return encode(messages[index]); });
  });
}

template <class Make, class Decode>
void add_decoder(const std::string& name, Make make, protocols::Matcher match, Decode decode) {
  add("codec/" + name + "/decode", [=](benchmark::State& state) {
    const auto frames = varied([&](double share) { return std::string(make(share)); });
    protocols::Scanner scanner(match);
    measure(state, frames.size(), [&](std::size_t index) {
      scanner.feed(frames[index]);
      return decode(scanner.next().value());
    });
  });
}

void add_pose_codecs() {
  const auto gga = [](double share) {
    return encode(protocols::nmea::Gga{
        {protocols::Quality::rtk_fixed, 43'200 + 40'000 * share, 80 * share, -170 * share}});
  };
  add_decoder("nmea", gga, protocols::nmea::match, protocols::nmea::decode);

  namespace novatel = protocols::novatel;
  for (const auto write : {novatel::encode_text, novatel::encode_binary}) {
    const auto log = [write](double share) {
      return write({.time = 1.4e9 + 1e5 * share,
                    .status = novatel::ins_solution_good,
                    .position_type = novatel::ins_rtk_fixed,
                    .latitude = 80 * share,
                    .longitude = -170 * share,
                    .north_speed = 5 * share,
                    .azimuth = 180 + 179 * share});
    };
    add_decoder(write == novatel::encode_text ? "novatel_text" : "novatel_binary", log,
                novatel::match, novatel::decode);
  }
}

void add_can_codecs() {
  const protocols::dbc::Database database = protocols::dbc::parse(
      text::read_text(plugins::share_folder() / "profiles/hunter.dbc", text::mebibyte));
  const auto fill = [message = *database.find("MotionCommand")](double share) {
    protocols::CanFrame frame{.id = message.id, .length = 8};
    for (const protocols::dbc::Signal& signal : message.signals) signal.encode(frame, share / 2);
    return frame;
  };
  add_encoder(
      "dbc", [](double share) { return share; }, fill);
  add("codec/dbc/decode", [fill, message = *database.find("Motion")](benchmark::State& state) {
    const auto frames = varied(fill);
    measure(state, frames.size(), [&](std::size_t index) {
      double sum = 0;
      for (const protocols::dbc::Signal& signal : message.signals)
        sum += signal.decode(frames[index]);
      return sum;
    });
  });

  add_encoder("slcan", fill, protocols::slcan::encode);
  const auto line = [fill](double share) {
    return std::string(protocols::slcan::encode(fill(share)).view());
  };
  add_decoder("slcan", line, protocols::slcan::match, protocols::slcan::decode);
}

void add_vesc_codec() {
  namespace vesc = protocols::vesc;
  const auto request = [](double share) {
    return vesc::Request{vesc::Id::set_rpm, static_cast<std::int32_t>(20'000 * share)};
  };
  add_encoder("vesc", request, [](const vesc::Request& asked) { return vesc::encode(asked); });
  const auto reply = [=](double share) {
    const vesc::Values values{.erpm = request(share).argument, .voltage = 12 + share};
    return std::string(vesc::encode(values).view());
  };
  add_decoder("vesc", reply, vesc::match, vesc::decode_values);
}

void add_mavlink_codec() {
  namespace mavlink = protocols::mavlink;
  const auto target = [](double share) {
    mavlink::SetAttitudeTarget message;
    message.quaternion[1] = static_cast<float>(share);
    return mavlink::Packet{.message = message};
  };
  add_encoder("mavlink", target, mavlink::encode);
  const auto position = [](double share) {
    mavlink::GlobalPositionInt message;
    message.latitude = static_cast<std::int32_t>(8e8 * share);
    return std::string(mavlink::encode({.message = message}).view());
  };
  add_decoder("mavlink", position, mavlink::match, mavlink::decode);
}

const Suite codec_suite([](const Inputs& /*inputs*/) {
  add_can_codecs();
  add_mavlink_codec();
  add_pose_codecs();
  add_vesc_codec();
});

}  // namespace
}  // namespace vfnav::bench
