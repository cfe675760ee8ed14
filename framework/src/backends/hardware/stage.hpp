// The states of the hardware loop.
//
//     connecting -> waiting -> listening -> rehearsing -+-> dry_run -------------------------+
//                                                       +-> engaging -> driving -> stopping -+
//                                                                                 finished <-+
//
// It listens only for a lidar, a map or goals. Without a geofence there is no rehearsal.
// A run can end in any stage. Once the chassis has been asked for control, it ends through
// `stopping`, and no transition leads back from there: that is what latches a stop.
#pragma once

#include <array>
#include <string_view>

namespace vfnav::hardware {

enum class Stage {
  connecting,
  waiting,
  listening,
  rehearsing,
  dry_run,
  engaging,
  driving,
  stopping,
  finished
};

constexpr std::string_view name_of(Stage stage) {
  constexpr std::array names{"connecting", "waiting", "listening", "rehearsing", "dry run",
                             "engaging",   "driving", "stopping",  "finished"};
  return names.at(static_cast<std::size_t>(stage));
}

}  // namespace vfnav::hardware
