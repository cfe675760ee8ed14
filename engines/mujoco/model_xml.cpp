#include "model_xml.hpp"

#include <fmt/core.h>

namespace vfnav::engines::mujoco {
namespace {

constexpr double wheel_mass_share = 0.04;  ///< of the car's mass, for each wheel
/// The drive's inertia at each rear wheel, as a share of the car's mass at the rim.
constexpr double drive_inertia_share = 0.08;
/// The force that the bearings take, as a share of the weight for each wheel, per m/s.
constexpr double drag_share = 0.002;

/// A wheel is a sphere, which touches the ground at one point as a narrow tyre does.
std::string wheel_xml(const CarDesign& design, bool front, double side) {
  const double rim_inertia = design.mass * design.wheel_radius * design.wheel_radius;
  const std::string steering =
      front ? fmt::format(R"(<joint axis="0 0 1" armature="{}"/>)", steering_inertia(design)) : "";
  return fmt::format(R"(
      <body pos="{} {} 0">{}
        <joint axis="0 1 0" armature="{}" damping="{}"/>
        <geom type="sphere" size="{}" mass="{}" contype="1" conaffinity="0"/>
      </body>)",
                     front ? design.wheelbase : 0, side * design.track / 2, steering,
                     front ? 0 : drive_inertia_share * rim_inertia,
                     drag_share * gravity * rim_inertia, design.wheel_radius,
                     wheel_mass_share * design.mass);
}

}  // namespace

std::string model_xml(const CarDesign& design) {
  // The ground stays level and gravity leans, so x and y are measured along the slope.
  const Vec2 pull = -gravity * std::sin(design.slope) * unit_vector(design.uphill);
  // Elliptic friction cones with a high `impratio` are MuJoCo's advice against a slow creep.
  return fmt::format(
      R"(
<mujoco>
  <option gravity="{} {} {}" cone="elliptic" impratio="10" jacobian="dense" tolerance="1e-6"/>
  <size nconmax="8" njmax="32" nstack="10000"/>
  <default><geom friction="{} 0 0" condim="3"/></default>
  <worldbody>
    <geom type="plane" size="0 0 1" contype="0" conaffinity="1"/>
    <body pos="0 0 {}">
      <freejoint/>
      <geom type="box" pos="{} 0 {}" size="{} {} {}" mass="{}" contype="0" conaffinity="0"/>{}{}{}{}
    </body>
  </worldbody>
</mujoco>)",
      pull.x, pull.y, -gravity * std::cos(design.slope), design.friction, design.wheel_radius,
      design.wheelbase / 2, design.height - design.wheel_radius, 0.7 * design.wheelbase,
      design.track / 2, design.height / 2, (1 - 4 * wheel_mass_share) * design.mass,
      wheel_xml(design, false, 1), wheel_xml(design, false, -1), wheel_xml(design, true, 1),
      wheel_xml(design, true, -1));
}

}  // namespace vfnav::engines::mujoco
