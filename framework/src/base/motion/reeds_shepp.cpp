#include "motion/reeds_shepp.hpp"

#include <algorithm>

namespace vfnav::motion {
namespace {

/// Builds the paths from the turning circles at their two ends. Lengths are in turning radii, and a
/// side is +1 for left and -1 for right. A car that heads along θ on a circle of side s has the
/// centre at s n(θ), where n is the left normal. So a change to the other side moves it by -2 s
/// n(θ).
class CirclePair {
 public:
  CirclePair(const Pose& from, const Pose& to, double radius, double first, double last,
             std::vector<ReedsSheppPath>& paths)
      : from_(from.heading),
        to_(to.heading),
        radius_(radius),
        first_(first),
        last_(last),
        paths_(paths) {
    const Vec2 between = (to.position - from.position) / radius + last * left_of(unit_vector(to_)) -
                         first * left_of(unit_vector(from_));
    distance_ = norm(between);
    bearing_ = distance_ > rounding ? angle_of(between) : from_;
  }

  void add_paths() {
    for (const double sign : {1, -1}) {
      for (const bool quarter_before : {false, true}) {
        for (const bool quarter_after : {false, true}) {
          add_straight(sign, quarter_before, quarter_after);
        }
      }
      first_ == last_ ? add_three_arcs(sign) : add_four_arcs(sign);
    }
  }

 private:
  using Piece = ReedsSheppPath::Piece;
  static constexpr double rounding = 1e-10;

  /// From one heading to another.
  Piece arc(double side, double from, double to) const {
    return {side, side * wrap_angle(to - from) * radius_};
  }

  /// A straight in `gear`, which may have a quarter turn to the other side at either end.
  void add_straight(double gear, bool quarter_before, bool quarter_after) {
    const double before = quarter_before ? -first_ : first_;
    const double after = quarter_after ? -last_ : last_;
    const double aside = after - before;
    const double ahead_squared = distance_ * distance_ - aside * aside;
    if (ahead_squared < -rounding) return;
    const double ahead = std::sqrt(std::max(ahead_squared, 0.0));
    const double straight = ahead - (quarter_before ? 2 : 0) - (quarter_after ? 2 : 0);
    if (straight < -rounding) return;
    const double heading = bearing_ - std::atan2(aside, gear * ahead);
    const double enter = heading - (quarter_before ? before * gear * pi / 2 : 0);
    const double leave = heading + (quarter_after ? after * gear * pi / 2 : 0);
    paths_.push_back({{arc(first_, from_, enter), arc(before, enter, heading),
                       Piece{0, gear * straight * radius_}, arc(after, heading, leave),
                       arc(last_, leave, to_)}});
  }

  void add_three_arcs(double sign) {
    if (distance_ > 4) return;
    const double splay = sign * std::acos(distance_ / 4);
    const double enter = bearing_ + splay + first_ * pi / 2;
    const double leave = bearing_ - splay - first_ * pi / 2;
    paths_.push_back(
        {{arc(first_, from_, enter), arc(-first_, enter, leave), arc(first_, leave, to_)}});
  }

  /// The two middle arcs are equally long. They turn the same way, or else back again.
  void add_four_arcs(double sign) {
    const auto add = [&](double enter, double middle, double leave) {
      paths_.push_back({{arc(first_, from_, enter), arc(last_, enter, middle),
                         arc(first_, middle, leave), arc(last_, leave, to_)}});
    };
    const double across = bearing_ + first_ * pi / 2;
    if (distance_ <= 2) {
      const double turn = sign * std::acos((2 + distance_) / 4);
      add(across - turn, across, across + turn);
    }
    if (const double cosine = (20 - distance_ * distance_) / 16; std::abs(cosine) <= 1) {
      const double turn = sign * std::acos(cosine);
      const double middle = across - std::atan2(2 * std::sin(turn), 2 * cosine - 1);
      add(middle + turn, middle, middle + turn);
    }
  }

  double from_;  ///< rad
  double to_;
  double radius_;
  double first_;
  double last_;
  double distance_ = 0;  ///< between the two centres
  double bearing_ = 0;
  std::vector<ReedsSheppPath>& paths_;
};

}  // namespace

double ReedsSheppPath::length() const {
  double total = 0;
  for (const Piece& piece : pieces) total += std::abs(piece.length);
  return total;
}

std::vector<ReedsSheppPath> reeds_shepp_paths(const Pose& from, const Pose& to, double radius) {
  constexpr std::size_t most_paths = 44;
  std::vector<ReedsSheppPath> paths;
  paths.reserve(most_paths);
  for (const double first : {1, -1}) {
    for (const double last : {1, -1}) CirclePair(from, to, radius, first, last, paths).add_paths();
  }
  return paths;
}

double reeds_shepp_length(const Pose& from, const Pose& to, double radius) {
  return std::ranges::min(reeds_shepp_paths(from, to, radius), {}, &ReedsSheppPath::length)
      .length();
}

}  // namespace vfnav::motion
