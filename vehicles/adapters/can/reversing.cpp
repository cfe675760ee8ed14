#include "adapters/can/reversing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace vfnav::vehicles::can {
namespace {

bool means_reverse(const protocols::dbc::NamedValue& value) {
  constexpr std::array<std::string_view, 5> words{"r", "rev", "reverse", "backward", "backwards"};
  std::string name = value.name;
  for (char& letter : name)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return std::ranges::find(words, name) != words.end();
}

/// A negative speed in gear D is no command to reverse, whatever the speed's signal can hold.
std::string unused_reverse_gear(const Profile& profile) {
  for (const Setting& setting : profile.drive) {
    const auto& names = setting.ref.signal->names;
    const auto found = std::ranges::find_if(names, means_reverse);
    if (found == names.end()) continue;
    return fmt::format(
        "it never selects the reverse gear; add 'reverse: [{{signal: {}, value: "
        "{}}}]' under command",
        setting.ref.name(), found->name);
  }
  return {};
}

}  // namespace

std::string why_it_cannot_reverse(const Profile& profile) {
  if (profile.max_reverse_speed == 0) return "its limits.max_reverse_speed is 0";
  const Channel& command = profile.speed_command;
  if (profile.reverse_gear.empty()) {
    if (std::string reason = unused_reverse_gear(profile); !reason.empty()) return reason;
    if (!command.has_sign()) {
      return fmt::format(
          "{} is unsigned; give command.speed its 'sign', or list the reverse gear "
          "under command.reverse",
          command.ref.name());
    }
  }
  const double fastest = -profile.max_reverse_speed.value_or(profile.max_speed);
  if (!command.can_carry(profile.commanded_value(fastest))) {
    return fmt::format("{} cannot hold {:g}; state a lower limits.max_reverse_speed in the profile",
                       command.ref.name(), command.signal_value(profile.commanded_value(fastest)));
  }
  if (!profile.measures_direction()) {
    return fmt::format(
        "its measured speed, {}, has no direction; give feedback.speed its 'sign', "
        "or add feedback.wheel_speeds or feedback.reverse",
        profile.speed.ref.name());
  }
  return {};
}

}  // namespace vfnav::vehicles::can
