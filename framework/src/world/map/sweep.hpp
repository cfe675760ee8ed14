// A scan, checked and laid into the world: its beams, and the objects that they met.
#pragma once

#include <cstdint>
#include <vector>

#include "map/body.hpp"
#include "vfnav/obstacles.hpp"
#include "vfnav/perception.hpp"

namespace vfnav::map {

class PoseCorrection;

/// Whether it is finite, and near enough to the origin for its cell to be numbered.
bool is_placeable(const Pose& pose);

/// The beams run counter-clockwise, whichever way the lidar turns.
class Sweep {
 public:
  static constexpr std::size_t most_beams = 100'000;

  struct Beam {
    Vec2 direction{};
    double range = 0;    ///< m that are free; 0 if the beam tells nothing
    double breadth = 0;  ///< m across the beams: the object that it hit is at least so wide
    bool hit = false;
    bool too_near = false;  ///< the hit is under the lidar's least range, so `range` is a bound
  };

  /// Neighbouring beams whose hits lie close together. `last` may wrap round.
  struct Object {
    int first = 0;
    int last = 0;
  };

  /// Where a point lies among the beams.
  struct Bearing {
    double range = 0;  ///< m from the lidar
    double index = 0;  ///< of the beam that would meet it
    /// These two beams enclose the point and a margin to either side of it.
    int first = 0;
    int last = 0;

    int nearest() const { return static_cast<int>(std::floor(index + 0.5)); }
  };

  /// Beams end at `reach` m. Throws std::invalid_argument for a scan that makes no sense.
  Sweep(const Scan& scan, const Pose& pose, const Body& body, double reach);

  void move_by(const PoseCorrection& correction);

  double time() const { return time_; }
  Vec2 origin() const { return origin_; }
  double heading() const { return heading_; }
  /// rad from each beam to the next.
  double step() const { return step_; }
  /// m: the standard deviation of a range, as the roughness of the surfaces shows it.
  double noise() const { return noise_; }
  int size() const { return static_cast<int>(beams_.size()); }
  /// It holds the lidar and the end of every beam.
  const Box& extent() const { return extent_; }
  const std::vector<Object>& objects() const { return objects_; }

  /// Any index will do. It wraps round a full circle, and is otherwise a beam that tells nothing.
  const Beam& operator[](int index) const {
    static constexpr Beam silent{};
    index = wrapped(index);
    return index >= 0 && index < size() ? beams_[index] : silent;
  }
  int wrapped(int index) const {
    if (!is_circle_) return index;
    return index < 0 ? index + size() : index - (index >= size() ? size() : 0);
  }
  Vec2 end_of(int index) const { return origin_ + (*this)[index].range * (*this)[index].direction; }

  /// `margin` is in m.
  Bearing bearing_of(Vec2 point, double margin) const;
  /// Whether all of the beams of `bearing` went on for more than `depth` m beyond it.
  bool sees_through(const Bearing& bearing, double depth) const;

 private:
  void find_objects();
  void estimate_noise();
  void smooth();
  void find_extent();

  double time_;
  Vec2 origin_;
  double heading_;
  double step_;
  double noise_ = 0;
  Vec2 middle_;  ///< the direction midway between the first beam and the last
  bool is_circle_ = false;
  Box extent_;
  std::vector<Beam> beams_;
  std::vector<Object> objects_;
};

}  // namespace vfnav::map
