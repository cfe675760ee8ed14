#include "waypoints/jumps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>

namespace vfnav::waypoints {
namespace {

constexpr int forever = -1;

struct Jump {
  std::size_t target = 0;
  int repeats = 0;
  int taken = 0;

  bool operator==(const Jump&) const = default;
};

/// All that decides how the mission goes on.
struct RunState {
  std::size_t next = 0;
  std::map<std::size_t, Jump> jumps{};  ///< by the index of their item

  bool operator==(const RunState&) const = default;

  void advance() {
    const auto found = jumps.find(next++);
    if (found == jumps.end()) return;
    Jump& jump = found->second;
    if (jump.repeats == forever || jump.taken++ < jump.repeats) {
      next = jump.target;
    } else {
      jump.taken = 0;
    }
  }
};

Jump read_jump(const MissionItem& item, const std::vector<MissionItem>& items) {
  const double name = item.parameters[0];
  const bool to_tag = item.role() == Role::jump_to_tag;
  const auto target = std::ranges::find_if(items, [&](const MissionItem& other) {
    return to_tag ? other.role() == Role::tag && other.parameters[0] == name : other.number == name;
  });
  if (target == items.end()) {
    throw InputError(item.where,
                     fmt::format("this jump leads to {} {:g}, which the mission does not have; {}",
                                 to_tag ? "tag" : "item", name,
                                 to_tag ? "add the tag, or correct the jump"
                                        : "correct it, and check that the items after home are "
                                          "numbered in order from 1"));
  }
  const double repeats = item.parameters[1];
  constexpr int most_repeats = 32767;  // ArduPilot counts them in 16 bits
  if (!(repeats >= forever && repeats <= most_repeats) || repeats != std::floor(repeats)) {
    throw InputError(item.where, fmt::format("this jump repeats {:g} times; give a whole number "
                                             "from 0 to {}, or -1 for no end",
                                             repeats, most_repeats));
  }
  return {static_cast<std::size_t>(target - items.begin()), static_cast<int>(repeats)};
}

RunState first_state(const std::vector<MissionItem>& items) {
  RunState state;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Role role = items[index].role();
    if (role != Role::jump && role != Role::jump_to_tag) continue;
    if (state.jumps.size() == max_jumps) {
      throw InputError(
          items[index].where,
          fmt::format("the mission has more than the limit of {} jumps; split it", max_jumps));
    }
    state.jumps[index] = read_jump(items[index], items);
  }
  return state;
}

/// `run` ends with a whole lap of `length` items. The laps begin as early as they can.
RunOrder split_off_lap(std::vector<const MissionItem*> run, std::size_t length) {
  while (run.size() > length && run.back() == run[run.size() - 1 - length]) run.pop_back();
  const auto first = run.end() - static_cast<std::ptrdiff_t>(length);
  return {{run.begin(), first}, {first, run.end()}};
}

}  // namespace

RunOrder follow_jumps(const std::vector<MissionItem>& items) {
  RunState state = first_state(items);
  std::vector<const MissionItem*> run;
  // Brent's cycle detection: a state is saved after 1, 2, 4, ... items, until one comes back.
  RunState saved = state;
  std::size_t saved_after = 0;
  const MissionItem* last_jump = nullptr;
  while (state.next < items.size()) {
    const MissionItem& item = items[state.next];
    if (state.jumps.contains(state.next)) last_jump = &item;
    if (last_jump != nullptr && run.size() >= max_items_run) {
      throw InputError(
          last_jump->where,
          fmt::format("with its jumps followed, the mission exceeds the limit of {} items; repeat "
                      "less, or jump without end (-1) and set mission.loops",
                      max_items_run));
    }
    run.push_back(&item);
    const Role role = item.role();
    if (role == Role::landing || role == Role::ending || role == Role::loiter_unlimited) break;
    state.advance();
    if (state == saved) {
      const std::size_t length = run.size() - saved_after;
      return split_off_lap(std::move(run), length);
    }
    if (std::has_single_bit(run.size())) {
      saved = state;
      saved_after = run.size();
    }
  }
  return {.once = std::move(run)};
}

}  // namespace vfnav::waypoints
