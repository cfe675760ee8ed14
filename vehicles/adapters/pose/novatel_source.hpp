// A fix from each INSPVAX log.
#pragma once

#include "adapters/pose/receiver.hpp"
#include "protocols/novatel.hpp"

namespace vfnav::vehicles {

class NovatelSource final : public Receiver {
 public:
  NovatelSource()
      : Receiver(protocols::novatel::match, "INSPVAX, as with LOG INSPVAXB ONTIME 0.02") {}

  Parameters parameters() override {
    Parameters all = Receiver::parameters();
    all.push_back({.name = "max_heading_deviation",
                   .value = &max_heading_deviation_,
                   .unit = "rad",
                   .range = positive,
                   .help = "a heading with a larger standard deviation stops the vehicle"});
    all.push_back({.name = "emulated_format",
                   .value = &emulated_format_,
                   .choices = {"ascii", "binary"},
                   .help = "what vfnav emulate sends; a run reads either"});
    return all;
  }

 private:
  std::optional<Fix> take(std::string_view frame, double /*now*/) override {
    namespace novatel = protocols::novatel;
    const std::optional<novatel::Inspvax> log = novatel::decode(frame);
    if (!log) return std::nullopt;
    if (log->status != novatel::ins_solution_good &&
        log->status != novatel::ins_alignment_complete) {
      return Fix{.quality = novatel::status_name(log->status)};
    }
    const protocols::Quality quality = novatel::quality_of(log->position_type);
    if (auto refusal = refusal_for(quality)) return refusal;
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

  EmulatedReceiver::Voice voice() const override {
    return [binary = emulated_format_ == "binary"](const World& world, bool has_fix) {
      namespace novatel = protocols::novatel;
      constexpr double start = 2400 * 604'800.0 - 2;  // s: every emulation soon enters a new week
      const novatel::Inspvax log{
          .time = start + world.time,
          .status = has_fix ? novatel::ins_solution_good : novatel::ins_aligning,
          .position_type = novatel::ins_rtk_fixed,
          .latitude = world.place.latitude,
          .longitude = world.place.longitude,
          .north_speed = world.velocity.y,
          .east_speed = world.velocity.x,
          .azimuth = world.azimuth / degree,
          .azimuth_deviation = 0.1};
      return binary ? encode_binary(log) : encode_text(log);
    };
  }

  double max_heading_deviation_ = 2 * degree;
  std::string emulated_format_ = "ascii";
};

}  // namespace vfnav::vehicles
