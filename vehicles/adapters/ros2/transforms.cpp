#include "adapters/ros2/transforms.hpp"

namespace vfnav::ros2 {
namespace {

/// Of tf2's own listener. Many nodes share each of the two topics.
constexpr int transforms_depth = 100;

}  // namespace

std::optional<Rigid> rigid_of(const ros_Placement& placement) {
  const auto& [position, turn] = placement;
  return Rigid::from({position.x, position.y, position.z}, {turn.x, turn.y, turn.z, turn.w});
}

ros_Placement placement_of(const Pose& pose) {
  const Vec2 half_turn = unit_vector(pose.heading / 2);
  return {{pose.position.x, pose.position.y, 0}, {0, 0, half_turn.y, half_turn.x}};
}

Parameters TransformSettings::after(Parameters keys) {
  keys.push_back(
      {.name = "tf",
       .value = &topic,
       .help = "The tf topic. Static transforms are read from the same name with _static added"});
  keys.push_back(
      {.name = "transform_timeout",
       .value = &timeout,
       .unit = "s",
       .range = from_to(0.05, 60),
       .help = "The age at which a transform becomes stale. Static transforms never do"});
  return keys;
}

Transforms::Transforms(const Participant& participant, const TransformSettings& settings)
    : changing_(participant.reader(settings.topic, transforms_type,
                                   Participant::Delivery::best_effort, transforms_depth),
                transforms_type),
      static_(participant.reader(settings.topic + "_static", transforms_type,
                                 Participant::Delivery::latched, transforms_depth),
              transforms_type),
      tree_(settings.timeout) {}

void Transforms::receive(double now) {
  take(static_, true, now);
  take(changing_, false, now);
}

void Transforms::take(Subscription<TransformList>& subscription, bool is_static, double now) {
  for (int count = 0; count < transforms_depth; ++count) {
    const TransformList* list = subscription.next();
    if (list == nullptr) return;
    for (const ros_Link& link : items_of(list->links)) {
      tree_.add({.parent = link.header.frame,
                 .child = link.child_frame,
                 .transform = rigid_of(link.placement),
                 .stamp = seconds_of(link.header),
                 .is_static = is_static},
                now);
    }
  }
}

}  // namespace vfnav::ros2
