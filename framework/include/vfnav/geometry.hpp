// Plane geometry. SI units; x east, y north; angles counter-clockwise from +x.
#pragma once

#include <cmath>
#include <numbers>

namespace vfnav {

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180;

struct Vec2 {
  double x = 0;
  double y = 0;

  friend constexpr bool operator==(Vec2, Vec2) = default;
};

constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vec2 operator-(Vec2 a) { return {-a.x, -a.y}; }
constexpr Vec2 operator*(double scale, Vec2 a) { return {scale * a.x, scale * a.y}; }
constexpr Vec2 operator/(Vec2 a, double scale) { return {a.x / scale, a.y / scale}; }
constexpr double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
/// Positive when `b` points to the left of `a`.
constexpr double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
/// `a` turned by +90°: the paper's matrix E.
constexpr Vec2 left_of(Vec2 a) { return {-a.y, a.x}; }
inline double norm(Vec2 a) { return std::sqrt(dot(a, a)); }
inline Vec2 unit_vector(double angle) { return {std::cos(angle), std::sin(angle)}; }
inline double angle_of(Vec2 a) { return std::atan2(a.y, a.x); }

/// The same angle within [-π, π].
inline double wrap_angle(double angle) {
  return std::abs(angle) <= pi ? angle : std::remainder(angle, 2 * pi);
}

/// A car's pose is the middle of its rear axle. An aircraft's heading is its course over ground.
struct Pose {
  Vec2 position{};
  double heading = 0;
};

}  // namespace vfnav
