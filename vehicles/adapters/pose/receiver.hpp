// What the satellite receivers share: a stream of frames, a required quality, and an emulator.
#pragma once

#include <fmt/core.h>

#include "links/device_end.hpp"
#include "links/stream.hpp"
#include "protocols/gnss.hpp"
#include "vfnav/pose_source.hpp"

namespace vfnav::vehicles {

class EmulatedReceiver final : public Emulator {
 public:
  /// One epoch's bytes.
  using Voice = std::function<std::string(const World& world, bool has_fix)>;

  EmulatedReceiver(bool over_tcp, double rate, Voice voice)
      : port_(over_tcp ? links::DeviceEnd::Kind::tcp : links::DeviceEnd::Kind::terminal),
        cadence_(1 / rate),
        voice_(std::move(voice)) {}

  std::vector<std::pair<std::string, std::string>> settings() const override {
    return {{"device", port_.address()}};
  }

  std::vector<std::string_view> faults() const override {
    return {"stale_pose", "frozen_pose",    "invalid_pose",
            "pose_jump",  "pose_unplugged", "line_noise"};
  }

  void inject(std::string_view fault) override {
    is_silent_ |= fault == "stale_pose";
    is_frozen_ |= fault == "frozen_pose";
    has_fix_ &= fault != "invalid_pose";
    is_noisy_ |= fault == "line_noise";
    if (fault == "pose_unplugged") port_.unplug();
  }

  std::optional<Actuation> step(const World& world) override {
    if (!cadence_.due(world.time) || is_silent_) return std::nullopt;
    if (!is_frozen_ || epoch_.empty()) epoch_ = voice_(world, has_fix_);
    if (is_noisy_) port_.write_noise();
    port_.write(epoch_);
    return std::nullopt;
  }

 private:
  links::DeviceEnd port_;
  links::Cadence cadence_;
  Voice voice_;
  std::string epoch_;
  bool has_fix_ = true;
  bool is_silent_ = false;
  bool is_frozen_ = false;
  bool is_noisy_ = false;
};

class Receiver : public PoseSource {
 public:
  /// `wanted` names the messages to turn on, and must be a literal.
  Receiver(protocols::Matcher match, std::string_view wanted) : scanner_(match), wanted_(wanted) {}

  Parameters parameters() override {
    return {{.name = "device",
             .value = &address_.device,
             .required = true,
             .help = "the serial port, or tcp://HOST:PORT"},
            {.name = "baud", .value = &address_.baud, .help = "of the serial port"},
            {.name = "min_quality",
             .value = &min_quality_name_,
             .choices = {protocols::quality_names.begin() + 1, protocols::quality_names.end()},
             .help = "a poorer fix stops the vehicle"},
            {.name = "emulated_rate",
             .value = &emulated_rate_,
             .unit = "Hz",
             .range = from_to(0.1, 500),
             .help = "poses a second from vfnav emulate"}};
  }

  void configure(const Context& /*context*/) override {
    address_.check();
    const auto& names = protocols::quality_names;
    min_quality_ = static_cast<protocols::Quality>(std::ranges::find(names, min_quality_name_) -
                                                   names.begin());
  }

  void open(const Tap& tap) override { port_ = address_.open(tap); }
  int descriptor() const override { return port_->descriptor(); }

  std::unique_ptr<Emulator> emulator() const override {
    return std::make_unique<EmulatedReceiver>(address_.is_tcp(), emulated_rate_, voice());
  }

  std::optional<Fix> next(const Feedback& /*chassis*/, double now) override {
    if (auto fix = next_in_buffer(now)) return fix;
    scanner_.feed(port_->read());
    return next_in_buffer(now);
  }

  std::string silence() const override {
    if (!port_->has_heard()) return address_.device + " is silent; check the cable and the port";
    if (!has_frames_) {
      return fmt::format("{} sends nothing that can be read; check the baud rate, and turn on {}",
                         address_.device, wanted_);
    }
    return fmt::format("{} sends other messages; turn on {}", address_.device, wanted_);
  }

 protected:
  /// Nothing if the frame neither completes a fix nor rules one out.
  virtual std::optional<Fix> take(std::string_view frame, double now) = 0;
  virtual EmulatedReceiver::Voice voice() const = 0;

  /// An unusable fix, if `quality` is too poor.
  std::optional<Fix> refusal_for(protocols::Quality quality) {
    if (quality >= min_quality_) return std::nullopt;
    if (quality == protocols::Quality::none) return Fix{.quality = "the receiver has no fix"};
    if (std::exchange(refused_, quality) != quality) {
      refusal_ = fmt::format("{} is below min_quality {}", name_of(quality), min_quality_name_);
    }
    return Fix{.quality = refusal_};
  }

  /// Counter-clockwise from east, from degrees clockwise from north.
  static double from_compass(double azimuth) { return wrap_angle((90 - azimuth) * degree); }

 private:
  std::optional<Fix> next_in_buffer(double now) {
    while (const auto frame = scanner_.next()) {
      has_frames_ = true;
      if (auto fix = take(*frame, now)) return fix;
    }
    return std::nullopt;
  }

  links::Address address_;
  std::string min_quality_name_ = "rtk_fixed";
  double emulated_rate_ = 10;

  protocols::Scanner scanner_;
  std::string_view wanted_;
  protocols::Quality min_quality_ = protocols::Quality::rtk_fixed;
  std::optional<links::Stream> port_;
  bool has_frames_ = false;
  protocols::Quality refused_ = protocols::Quality::none;
  std::string refusal_;
};

}  // namespace vfnav::vehicles
