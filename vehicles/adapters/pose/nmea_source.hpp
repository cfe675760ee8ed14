// A fix from a position sentence and a heading sentence. The course over ground is never taken for
// the heading: it is noise at rest.
#pragma once

#include "adapters/pose/receiver.hpp"
#include "protocols/nmea.hpp"

namespace vfnav::vehicles {

class NmeaSource final : public Receiver {
 public:
  NmeaSource() : Receiver(protocols::nmea::match, "GGA, and HDT or THS") {}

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
    position_arrival_.reset();
    if (auto refusal = refusal_for(position.quality)) return refusal;
    const double step = std::remainder(position.time - position_.time, day);  // across midnight too
    stamp_ += step;
    if (step > 0) epoch_ = std::min(epoch_, step);
    position_ = position;
    position_arrival_ = now;
    return pair();
  }

  std::optional<Fix> take_heading(std::optional<double> heading, double now) {
    heading_arrival_.reset();
    if (!heading) return Fix{.quality = "the receiver has no heading"};
    heading_ = *heading;
    heading_arrival_ = now;
    return pair();
  }

  /// A heading has no time, and may come before or after its position: it belongs to the one that
  /// arrives within half an epoch.
  std::optional<Fix> pair() {
    if (!position_arrival_ || !heading_arrival_) return std::nullopt;
    if (std::abs(*position_arrival_ - *heading_arrival_) > epoch_ / 2) return std::nullopt;
    position_arrival_.reset();
    heading_arrival_.reset();
    return Fix{.usable = true,
               .quality = name_of(position_.quality),
               .stamp = stamp_,
               .place = Geodetic{position_.latitude, position_.longitude},
               .pose = {.heading = from_compass(heading_)},
               .speed = speed_};
  }

  EmulatedReceiver::Voice voice() const override {
    return [](const World& world, bool has_fix) {
      constexpr double start = 86'398;  // s: every emulation soon passes midnight
      const protocols::nmea::Position position{
          has_fix ? protocols::Quality::rtk_fixed : protocols::Quality::none, start + world.time,
          world.place.latitude, world.place.longitude};
      const double course = std::fmod(450 - angle_of(world.velocity) / degree, 360);
      return encode(protocols::nmea::Gga{position}) +
             encode(protocols::nmea::Rmc{position, norm(world.velocity), course}) +
             encode(protocols::nmea::Hdt{has_fix ? std::optional(world.azimuth / degree)
                                                 : std::nullopt});
    };
  }

  bool has_gga_ = false;
  bool has_ths_ = false;
  protocols::nmea::Position position_;
  double stamp_ = 0;
  double epoch_ = 1;  ///< s: the least time yet seen between two positions
  double heading_ = 0;
  std::optional<double> speed_;
  std::optional<double> position_arrival_;  ///< set until it is paired, like the next
  std::optional<double> heading_arrival_;
};

}  // namespace vfnav::vehicles
