// A satellite receiver on a pseudo-terminal or a TCP port, in any protocol.
#pragma once

#include <functional>
#include <set>

#include "links/device_end.hpp"
#include "vfnav/emulator.hpp"

namespace vfnav::vehicles {

class EmulatedReceiver final : public Emulator {
 public:
  /// The names of the faults that have been injected.
  using Faults = std::set<std::string, std::less<>>;

  struct Protocol {
    std::function<std::string(const World& world, const Faults& faults)> encode_epoch;
    std::vector<std::string_view> faults;  ///< its own, beside those of every receiver
  };

  EmulatedReceiver(bool over_tcp, double rate, Protocol protocol)
      : port_(over_tcp ? links::DeviceEnd::Kind::tcp : links::DeviceEnd::Kind::terminal),
        cadence_(1 / rate),
        protocol_(std::move(protocol)) {}

  std::vector<std::pair<std::string, std::string>> settings() const override {
    return {{"device", port_.address()}};
  }

  std::vector<std::string_view> faults() const override {
    std::vector<std::string_view> names{"stale_pose", "frozen_pose",    "invalid_pose",
                                        "pose_jump",  "pose_unplugged", "line_noise"};
    names.insert(names.end(), protocol_.faults.begin(), protocol_.faults.end());
    return names;
  }

  void inject(std::string_view fault) override {
    faults_.emplace(fault);
    if (fault == "pose_unplugged") port_.unplug();
  }

  std::optional<Actuation> step(const World& world) override {
    // An epoch is skipped if the line is still busy with the one before.
    if (cadence_.due(world.time) && !faults_.contains("stale_pose") && sent_ == epoch_.size()) {
      if (!faults_.contains("frozen_pose") || epoch_.empty()) {
        epoch_ = protocol_.encode_epoch(world, faults_);
      }
      if (faults_.contains("line_noise")) port_.write_noise();
      epoch_time_ = world.time;
      sent_ = 0;
    }
    const std::size_t due = bytes_due(world.time - epoch_time_);
    if (due <= sent_) return std::nullopt;
    port_.write(std::string_view(epoch_).substr(sent_, due - sent_));
    sent_ = due;
    return std::nullopt;
  }

 private:
  /// A heading is late because of the time that the sentences before it take on a serial line.
  std::size_t bytes_due(double elapsed) const {
    constexpr double line_rate = 11'520;  // bytes/s, at 115200 baud
    if (!faults_.contains("late_heading")) return epoch_.size();
    return std::min(epoch_.size(), static_cast<std::size_t>(elapsed * line_rate));
  }

  links::DeviceEnd port_;
  links::Cadence cadence_;
  Protocol protocol_;
  Faults faults_;
  std::string epoch_;
  double epoch_time_ = 0;
  std::size_t sent_ = 0;  ///< bytes of `epoch_`
};

}  // namespace vfnav::vehicles
