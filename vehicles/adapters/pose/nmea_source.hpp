// A fix from a position sentence and a heading sentence. The course over ground is never taken for
// the heading: it is noise at rest.
#pragma once

#include "adapters/pose/receiver.hpp"
#include "adapters/pose/sentence_order.hpp"
#include "protocols/nmea.hpp"

namespace vfnav::vehicles {

class NmeaSource final : public Receiver {
 public:
  NmeaSource() : Receiver(protocols::nmea::match, "GGA, and HDT or THS") {}

  void configure(const Context& context) override {
    Receiver::configure(context);
    may_reverse_ = context.limits.max_reverse_speed > 0;
  }

 private:
  std::optional<Fix> take(std::string_view frame, double now) override {
    const protocols::nmea::Sentence sentence = protocols::nmea::decode(frame);
    // GGA knows the quality better than RMC, and THS the validity better than HDT.
    if (const auto* gga = std::get_if<protocols::nmea::Gga>(&sentence)) {
      has_gga_ = true;
      return take_position(*gga, now);
    }
    if (const auto* rmc = std::get_if<protocols::nmea::Rmc>(&sentence)) {
      speed_ = rmc->speed;
      course_ = rmc->course;
      if (!has_gga_ || rmc->quality == protocols::Quality::none) return take_position(*rmc, now);
    }
    if (const auto* ths = std::get_if<protocols::nmea::Ths>(&sentence)) {
      has_ths_ = true;
      return take_heading(ths->heading, now);
    }
    const auto* hdt = std::get_if<protocols::nmea::Hdt>(&sentence);
    return hdt != nullptr && !has_ths_ ? take_heading(hdt->heading, now) : std::nullopt;
  }

  std::optional<Fix> take_position(const protocols::nmea::Position& position, double now) {
    constexpr double day = 86'400;
    const double gap = take_longest_gap();
    const std::optional<double> heading_arrival = std::exchange(heading_arrival_, std::nullopt);
    position_arrival_.reset();
    if (auto unusable = refusal_of(position)) return unusable;
    const double step = std::remainder(position.time - position_.time, day);  // across midnight too
    stamp_ += step;
    if (step > 0) epoch_ = std::min(epoch_, step);
    position_ = position;
    decimals_ = std::max(decimals_, position.decimals);
    order_.add_position(gap, epoch_);
    if (order_.heading_comes_first()) return paired_with(heading_arrival, now);
    position_arrival_ = now;
    return std::nullopt;
  }

  std::optional<Fix> take_heading(std::optional<double> heading, double now) {
    order_.add_heading(take_longest_gap());
    const std::optional<double> position_arrival = std::exchange(position_arrival_, std::nullopt);
    heading_arrival_.reset();
    if (!heading) return Fix{.quality = "the receiver has no heading"};
    heading_ = *heading;
    heading_arrival_ = now;
    return paired_with(position_arrival, now);
  }

  std::optional<Fix> refusal_of(const protocols::nmea::Position& position) {
    const std::string_view code = position.code.view();
    const std::string_view meaning = protocols::nmea::meaning_of_unusable(code);
    if (position.quality != protocols::Quality::none || meaning.empty()) {
      return refusal_for(position.quality);
    }
    return refusal("the receiver's quality code is {}, which is {}", code, meaning);
  }

  /// `arrival` is that of the first sentence of the pair. One that is an epoch old lost its
  /// partner.
  std::optional<Fix> paired_with(std::optional<double> arrival, double now) {
    if (!arrival || now - *arrival >= epoch_) return std::nullopt;
    Fix fix{.usable = true,
            .quality = quality_text(),
            .stamp = stamp_,
            .place = Geodetic{position_.latitude, position_.longitude},
            .pose = {.heading = from_compass(heading_)},
            .speed = speed_,
            .resolution = protocols::nmea::resolution(decimals_)};
    // RMC's speed has no sign. Many receivers leave out the course at a low speed.
    if (speed_ && course_ && std::cos((*course_ - heading_) * degree) < 0) fix.speed = -*speed_;
    if (!course_ && may_reverse_) fix.speed.reset();
    return fix;
  }

  /// The best fix is no better than its digits: four decimals of a minute are 0.19 m.
  std::string_view quality_text() {
    constexpr double fine_enough = 0.01;  // m: an RTK fix's own noise
    const double resolution = protocols::nmea::resolution(decimals_);
    quality_text_ = name_of(position_.quality);
    if (resolution > fine_enough) {
      fmt::format_to(std::back_inserter(quality_text_),
                     " but rounded to {:.2g} m (set the receiver to 7 decimals)", resolution);
    }
    return quality_text_;
  }

  static std::string encode_epoch(const World& world, const EmulatedReceiver::Faults& faults) {
    namespace nmea = protocols::nmea;
    constexpr double start = 86'398;  // s: every emulation soon passes midnight
    const bool has_fix = !faults.contains("invalid_pose");
    nmea::Position position{has_fix ? protocols::Quality::rtk_fixed : protocols::Quality::none,
                            start + world.time, world.place.latitude, world.place.longitude};
    if (faults.contains("coarse_position")) position.decimals = 4;  // NovAtel's default
    nmea::Gga gga{position};
    if (has_fix && faults.contains("sbas_fix")) gga.code.append("9");
    const double course = std::fmod(450 - angle_of(world.velocity) / degree, 360);

    std::string burst = encode(gga) + encode(nmea::Rmc{position, norm(world.velocity), course});
    constexpr std::size_t bytes_before_heading = 780;  // about as in a SkyTraq's burst
    while (faults.contains("late_heading") && burst.size() < bytes_before_heading) {
      burst += "$GNGSA,A,3,03,08,14,17,22,,,,,,,,1.4,0.7,1.2,1*38\r\n";
    }
    return burst +
           encode(nmea::Hdt{has_fix ? std::optional(world.azimuth / degree) : std::nullopt});
  }

  EmulatedReceiver::Protocol emulated_protocol() const override {
    return {encode_epoch, {"late_heading", "coarse_position", "sbas_fix"}};
  }

  bool may_reverse_ = false;
  bool has_gga_ = false;
  bool has_ths_ = false;
  protocols::nmea::Position position_;
  double stamp_ = 0;
  double epoch_ = 1;  ///< s: the least time yet seen between two positions
  double heading_ = 0;
  std::optional<double> speed_;
  std::optional<double> course_;
  int decimals_ = 0;  ///< the most yet seen, since some receivers drop trailing zeros
  std::string quality_text_;
  SentenceOrder order_;
  std::optional<double> position_arrival_;  ///< set while it waits for its partner, like the next
  std::optional<double> heading_arrival_;
};

}  // namespace vfnav::vehicles
