// What the satellite receivers share: a stream of frames and a required quality.
#pragma once

#include <fmt/core.h>

#include <iterator>

#include "adapters/pose/emulated_receiver.hpp"
#include "links/stream.hpp"
#include "protocols/gnss.hpp"
#include "vfnav/pose_source.hpp"

namespace vfnav::vehicles {

class Receiver : public PoseSource {
 public:
  /// `wanted` names the messages to turn on, and must be a literal.
  Receiver(protocols::Matcher match, std::string_view wanted) : scanner_(match), wanted_(wanted) {}

  Parameters parameters() override {
    return {{.name = "device",
             .value = &address_.device,
             .required = true,
             .help = "The receiver's serial port, or tcp://HOST:PORT"},
            {.name = "baud", .value = &address_.baud, .help = "The serial port's baud rate"},
            {.name = "min_quality",
             .value = &min_quality_name_,
             .choices = {protocols::quality_names.begin() + 1, protocols::quality_names.end()},
             .help = "The lowest allowed quality of the fix. A worse fix stops the vehicle"},
            {.name = "emulated_rate",
             .value = &emulated_rate_,
             .unit = "Hz",
             .range = from_to(0.1, 500),
             .help = "The number of poses per second that `vfnav emulate` sends"}};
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
    return std::make_unique<EmulatedReceiver>(address_.is_tcp(), emulated_rate_,
                                              emulated_protocol());
  }

  std::optional<Fix> next(const Feedback& /*chassis*/, double now) override {
    if (auto fix = next_in_buffer(now)) return fix;
    const std::string_view bytes = port_->read();
    if (bytes.empty()) return std::nullopt;
    longest_gap_ = std::max(longest_gap_, now - std::exchange(last_arrival_, now).value_or(now));
    scanner_.feed(bytes);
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
  virtual EmulatedReceiver::Protocol emulated_protocol() const = 0;

  protocols::Quality min_quality() const { return min_quality_; }

  /// s: the longest time without a byte since the last call.
  double take_longest_gap() { return std::exchange(longest_gap_, 0); }

  /// An unusable fix. It allocates only when the reason grows longer.
  template <class... Arguments>
  Fix refusal(fmt::format_string<Arguments...> reason, Arguments&&... arguments) {
    refusal_.clear();
    fmt::format_to(std::back_inserter(refusal_), reason, std::forward<Arguments>(arguments)...);
    return Fix{.quality = refusal_};
  }

  /// An unusable fix, if `quality` is too poor.
  std::optional<Fix> refusal_for(protocols::Quality quality) {
    if (quality >= min_quality_) return std::nullopt;
    if (quality == protocols::Quality::none) return Fix{.quality = "the receiver has no fix"};
    return refusal("{} is below min_quality {}", name_of(quality), min_quality_name_);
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
  std::optional<double> last_arrival_;
  double longest_gap_ = 0;
  std::string refusal_;
};

}  // namespace vfnav::vehicles
