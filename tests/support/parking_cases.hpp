// Parking problems for the tests and the benchmark: those of TPCAP, and seeded lots for its car.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>
#include <string>
#include <vector>

#include "motion/frames.hpp"

namespace vfnav::test {

using Polygon = std::vector<Vec2>;

struct ParkingCase {
  // The car, in m from the middle of its rear axle.
  static constexpr double front = 3.76;
  static constexpr double rear = 0.929;
  static constexpr double width = 1.942;

  std::string name;
  Pose start{};
  Pose goal{};
  std::vector<Polygon> obstacles{};

  /// The car's outline at `pose`, grown by `spare` m.
  static Polygon car_at(const Pose& pose, double spare = 0) {
    const double side = width / 2 + spare;
    Polygon corners{{front + spare, -side},
                    {front + spare, side},
                    {-rear - spare, side},
                    {-rear - spare, -side}};
    for (Vec2& corner : corners) corner = motion::compose(pose, {corner}).position;
    return corners;
  }

  /// With the ideal car.
  std::string scenario() const {
    const auto text_of = [](const Pose& pose) {
      return fmt::format("{{x: {}, y: {}, heading: {}}}", pose.position.x, pose.position.y,
                         pose.heading);
    };
    std::string text = fmt::format(
        "vehicle:\n  type: ackermann\n  wheelbase: 2.8\n  max_steering_angle: 0.75\n"
        "  footprint: {{front: {}, rear: {}, width: {}}}\n"
        "  limits: {{max_speed: 2.5, max_reverse_speed: 2.5}}\n"
        "field: route\nlaw: precise\nstart: {}\nmission: {{waypoints: [{}]}}\nobstacles:\n",
        front, rear, width, text_of(start), text_of(goal));
    for (const Polygon& polygon : obstacles) {
      text += "  - polygon: [";
      for (const Vec2 corner : polygon) text += fmt::format("[{}, {}], ", corner.x, corner.y);
      text += "]\n";
    }
    return text;
  }
};

/// The files Case*.csv of the TPCAP benchmark in `folder`, each moved so that it starts at (0, 0).
inline std::vector<ParkingCase> read_tpcap(const std::filesystem::path& folder) {
  constexpr int count = 20;
  std::vector<ParkingCase> cases;
  for (int number = 1; number <= count; ++number) {
    const std::string name = fmt::format("Case{}", number);
    std::ifstream file(folder / (name + ".csv"));
    if (!file) continue;
    const auto next = [&] {
      std::string cell;
      std::getline(file, cell, ',');
      return std::stod(cell);
    };
    const Pose start{{next(), next()}, next()};
    const auto next_point = [&] { return Vec2{next(), next()} - start.position; };
    ParkingCase& read = cases.emplace_back();
    read = {name, {{}, wrap_angle(start.heading)}, {next_point(), wrap_angle(next())}};
    read.obstacles.resize(static_cast<std::size_t>(next()));
    for (Polygon& polygon : read.obstacles) polygon.resize(static_cast<std::size_t>(next()));
    for (Polygon& polygon : read.obstacles) std::ranges::generate(polygon, next_point);
  }
  return cases;
}

/// Each lot has its goal at the origin, and is closed by walls.
class LotGenerator {
 public:
  explicit LotGenerator(unsigned seed) : engine_(seed) {}

  /// Parallel, perpendicular and cluttered lots in turn.
  std::vector<ParkingCase> lots(int count) {
    std::vector<ParkingCase> all;
    for (int index = 0; index < count; ++index) {
      all.push_back(index % 3 == 0 ? parallel() : index % 3 == 1 ? perpendicular() : cluttered());
      all.back().name += std::to_string(index);
    }
    return all;
  }

  /// A gap 1 to 2.5 m longer than the car, at the kerb of a street 4.5 to 7 m wide.
  ParkingCase parallel() {
    const double spare = uniform(1, 2.5);
    const double behind = spare * uniform(0.3, 0.7);
    const double street = uniform(4.5, 7);
    ParkingCase lot{"parallel",
                    {{uniform(-12, 12), uniform(2.8, street - 0.7)}, uniform(-0.1, 0.1)}};
    add_walls(lot, {-25, -half_width - uniform(0.2, 0.5)}, {25, half_width + street});
    for (int place = 0; place < 3; ++place) {
      const double further = place * (length + 0.8);
      lot.obstacles.push_back(ParkingCase::car_at({{length + spare - behind + further, 0}}));
      lot.obstacles.push_back(ParkingCase::car_at({{-length - behind - further, 0}}));
    }
    return mirrored_at_random(lot);
  }

  /// A bay with 0.25 to 0.7 m on each side, off an aisle 5 to 7 m wide. The car parks nose first or
  /// tail first, and may start facing either way.
  ParkingCase perpendicular() {
    const double pitch = ParkingCase::width + uniform(0.25, 0.7);
    const double aisle = uniform(5, 7);
    const double mouth = ParkingCase::front;
    ParkingCase lot{"perpendicular",
                    {{mouth + aisle / 2 + uniform(-0.7, 0.7), uniform(-12, 12)},
                     (coin() ? pi : -pi) / 2 + uniform(-0.1, 0.1)}};
    if (coin()) lot.goal = {{ParkingCase::front - ParkingCase::rear, 0}, pi};
    add_walls(lot, {-ParkingCase::rear - 0.4, -22}, {mouth + aisle, 22});
    for (int place = -8; place <= 8; ++place) {
      if (place != 0) lot.obstacles.push_back(ParkingCase::car_at({{0, place * pitch}}));
    }
    return lot;
  }

  /// Thirty blocks in a yard of 40 by 40 m. Each end has at least 0.3 m of room.
  ParkingCase cluttered() {
    ParkingCase lot{"cluttered",
                    {uniform(8, 14) * unit_vector(uniform(-pi, pi)), uniform(-pi, pi)}};
    while (lot.obstacles.size() < 30) {
      const Vec2 centre{uniform(-19, 19), uniform(-19, 19)};
      const double radius = uniform(0.5, 2);
      const auto is_near = [&](const Pose& end) {
        const Vec2 local = motion::compose(motion::inverse(end), {centre}).position;
        const Vec2 nearest{std::clamp(local.x, -ParkingCase::rear, ParkingCase::front),
                           std::clamp(local.y, -half_width, half_width)};
        return norm(local - nearest) < radius + 0.3;
      };
      if (is_near(lot.start) || is_near(lot.goal)) continue;
      Polygon& block = lot.obstacles.emplace_back();
      for (int corner = 0; corner < 5; ++corner) {
        block.push_back(centre +
                        radius * uniform(0.5, 1) * unit_vector(1.25 * corner + radius * 9));
      }
    }
    add_walls(lot, {-20, -20}, {20, 20});
    return lot;
  }

 private:
  static constexpr double length = ParkingCase::front + ParkingCase::rear;
  static constexpr double half_width = ParkingCase::width / 2;

  double uniform(double low, double high) {
    return std::uniform_real_distribution(low, high)(engine_);
  }
  bool coin() { return uniform(0, 1) < 0.5; }

  static void add_walls(ParkingCase& lot, Vec2 low, Vec2 high) {
    const Polygon inside{low, {high.x, low.y}, high, {low.x, high.y}};
    for (std::size_t side = 0; side < 4; ++side) {
      const Vec2 from = inside[side];
      const Vec2 to = inside[(side + 1) % 4];
      const Vec2 outward = -0.5 * left_of(to - from) / norm(to - from);
      lot.obstacles.push_back({from, from + outward, to + outward, to});
    }
  }

  /// About the goal's own axis.
  ParkingCase mirrored_at_random(ParkingCase lot) {
    if (coin()) return lot;
    lot.start = {{lot.start.position.x, -lot.start.position.y}, -lot.start.heading};
    for (Polygon& polygon : lot.obstacles) {
      for (Vec2& corner : polygon) corner.y = -corner.y;
    }
    return lot;
  }

  std::mt19937_64 engine_;
};

}  // namespace vfnav::test
