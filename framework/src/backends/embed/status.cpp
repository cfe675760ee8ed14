#include "embed/status.hpp"

#include <algorithm>
#include <array>

namespace vfnav {
namespace {

using Status = Navigator::Status;

struct UnderWay {
  Status status;
  control::Activity activity;
  std::string_view name;
};

constexpr std::array<UnderWay, 5> under_way{
    {{Status::idle, control::Activity::idle, "idle"},
     {Status::planning, control::Activity::planning, "planning"},
     {Status::driving, control::Activity::driving, "driving"},
     {Status::waiting, control::Activity::waiting, "waiting"},
     {Status::paused, control::Activity::paused, "paused"}}};

/// The other outcomes come from the simulator or the hardware loop.
constexpr std::array<std::pair<Status, Outcome>, 8> endings{
    {{Status::arrived, Outcome::arrived},
     {Status::completed, Outcome::completed},
     {Status::cancelled, Outcome::cancelled},
     {Status::blocked, Outcome::blocked},
     {Status::missed, Outcome::missed},
     {Status::unreachable, Outcome::unreachable},
     {Status::timeout, Outcome::timeout},
     {Status::fault, Outcome::fault}}};

}  // namespace

Status embed::status_of(const control::Decision& decision) {
  if (decision.outcome) return Status::fault;  // nothing else ends the run of a Navigator
  for (const auto& [status, outcome] : endings) {
    if (decision.mission_outcome == outcome) return status;
  }
  return std::ranges::find(under_way, decision.activity, &UnderWay::activity)->status;
}

std::string_view name_of(Status status) {
  for (const auto& [ending, outcome] : endings) {
    if (ending == status) return name_of(outcome);
  }
  for (const UnderWay& entry : under_way) {
    if (entry.status == status) return entry.name;
  }
  return {};
}

}  // namespace vfnav
