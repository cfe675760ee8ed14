// A fix from each INSPVAX log.
#pragma once

#include "adapters/pose/receiver.hpp"
#include "protocols/novatel.hpp"

namespace vfnav::vehicles {

class NovatelSource final : public Receiver {
 public:
  NovatelSource()
      : Receiver(protocols::novatel::match, "INSPVAX, as with LOG INSPVAXB ONTIME 0.1") {}

  Parameters parameters() override {
    Parameters all = Receiver::parameters();
    all.push_back({.name = "max_heading_deviation",
                   .value = &max_heading_deviation_,
                   .unit = "rad",
                   .range = positive,
                   .help = "The largest allowed standard deviation of the heading. A larger one "
                           "stops the vehicle"});
    all.push_back(
        {.name = "max_position_deviation",
         .value = &max_position_deviation_,
         .unit = "m",
         .range = positive,
         .help = "The largest allowed standard deviation of the position. A larger one stops the "
                 "vehicle. By default it is 0.25 m if min_quality is rtk_fixed"});
    all.push_back({.name = "emulated_format",
                   .value = &emulated_format_,
                   .choices = {"ascii", "binary"},
                   .help = "The log format that `vfnav emulate` sends. A run reads both formats"});
    return all;
  }

 private:
  std::optional<Fix> take(std::string_view frame, double /*now*/) override {
    namespace novatel = protocols::novatel;
    const std::optional<novatel::Inspvax> log = novatel::decode(frame);
    if (!log) return std::nullopt;
    if (log->status != novatel::ins_solution_good &&
        log->status != novatel::ins_alignment_complete) {
      return refusal("the INS status is {}", log->status_text.view());
    }
    const protocols::Quality quality = novatel::quality_of(log->position_type);
    if (quality == protocols::Quality::none && log->position_type != 0) {
      return refusal("position type {} is not a known INS solution",
                     log->position_type_text.view());
    }
    if (auto unusable = refusal_for(quality)) return unusable;
    // The type is that of the last satellite update, however long the INS has drifted since.
    const double deviation = std::hypot(log->north_deviation, log->east_deviation);
    if (deviation > position_deviation_limit()) {
      return refusal("the position is uncertain by {:.2f} m, which is over max_position_deviation",
                     deviation);
    }
    if (log->azimuth_deviation * degree > max_heading_deviation_) {
      return Fix{.quality = "the heading is less certain than max_heading_deviation"};
    }
    const double heading = from_compass(log->azimuth);
    return Fix{.usable = true,
               .quality = name_of(quality),
               .stamp = log->time,
               .place = Geodetic{log->latitude, log->longitude},
               .pose = {.heading = heading},
               .speed = dot({log->east_speed, log->north_speed}, unit_vector(heading))};
  }

  double position_deviation_limit() const {
    constexpr double beyond_rtk = 0.25;  // m: ten times a fixed solution's
    return max_position_deviation_.value_or(
        min_quality() == protocols::Quality::rtk_fixed ? beyond_rtk : unlimited);
  }

  static protocols::novatel::Inspvax log_of(const World& world,
                                            const EmulatedReceiver::Faults& faults) {
    namespace novatel = protocols::novatel;
    constexpr double start = 2400 * 604'800.0 - 2;  // s: every emulation soon enters a new week
    const double deviation = faults.contains("gnss_outage") ? 0.5 : 0.01;  // m
    return {.time = start + world.time,
            .status = faults.contains("invalid_pose") ? novatel::ins_aligning
                                                      : novatel::ins_solution_good,
            .position_type =
                faults.contains("ppp_basic_fix") ? novatel::ins_ppp_basic : novatel::ins_rtk_fixed,
            .latitude = world.place.latitude,
            .longitude = world.place.longitude,
            .north_speed = world.velocity.y,
            .east_speed = world.velocity.x,
            .azimuth = world.azimuth / degree,
            .azimuth_deviation = 0.1,
            .north_deviation = deviation,
            .east_deviation = deviation};
  }

  EmulatedReceiver::Protocol emulated_protocol() const override {
    const auto encode = emulated_format_ == "binary" ? protocols::novatel::encode_binary
                                                     : protocols::novatel::encode_text;
    return {[encode](const World& world, const EmulatedReceiver::Faults& faults) {
              return encode(log_of(world, faults));
            },
            {"ppp_basic_fix", "gnss_outage"}};
  }

  std::optional<double> max_position_deviation_;
  double max_heading_deviation_ = 2 * degree;
  std::string emulated_format_ = "ascii";
};

}  // namespace vfnav::vehicles
