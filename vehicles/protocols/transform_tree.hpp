// The tree of coordinate frames that ROS's tf describes, with the newest transform of each link.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "vfnav/motion.hpp"

namespace vfnav::protocols {

/// Where one frame lies in another, in space.
class Rigid {
 public:
  using Vec3 = std::array<double, 3>;

  Rigid() = default;
  explicit Rigid(const Pose& pose);
  /// `rotation` is x, y, z, w. Nothing unless all is finite, and that is a unit quaternion.
  static std::optional<Rigid> from(const Vec3& translation, const std::array<double, 4>& rotation);

  /// Where `inner`, which is given in this frame, lies in the frame that this one is given in.
  Rigid operator*(const Rigid& inner) const;
  Rigid inverse() const;

  /// As seen from above. The heading is that of the x axis.
  Pose planar() const;
  /// rad between the two z axes: 0 if the frame is level, and π if it is upside down.
  double tilt() const;

 private:
  Vec3 rotated(const Vec3& vector) const;

  Vec3 translation_{};
  std::array<Vec3, 3> axes_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
};

/// Some drivers still write ROS 1's leading slash.
inline std::string_view frame_name(std::string_view id) {
  return id.substr(id.starts_with('/') ? 1 : 0);
}

/// It keeps no history, because the links that are asked for change slowly or not at all. AMCL's
/// transform, which is dated ahead, is thus used as soon as it comes. Only a new frame and a failed
/// look-up allocate.
class TransformTree {
 public:
  struct Link {
    std::string_view parent{};
    std::string_view child{};
    std::optional<Rigid> transform{};  ///< of the child in the parent; nothing if it was malformed
    double stamp = 0;                  ///< s on the robot's clock; 0 if it has none
    bool is_static = false;
  };

  struct Found {
    Rigid transform{};
    bool is_static = true;  ///< every link on the way is
    std::string flaw{};     ///< why there is no transform, naming the frames; else empty
  };

  /// A link that is not static is stale after `timeout`, in s.
  explicit TransformTree(double timeout) : timeout_(timeout) {}

  /// `now` is the time of arrival. A link whose stamp has not advanced is no news.
  void add(const Link& link, double now);

  /// Where frame `inner` lies in frame `outer`. With a `stamp`, a link is also stale if its own is
  /// older than that by the timeout.
  Found find(std::string_view outer, std::string_view inner, double now, double stamp = 0) const;

 private:
  struct Node {
    std::string parent{};
    std::optional<Rigid> transform{};
    double stamp = 0;
    double arrival = 0;
    bool is_static = false;
  };

  /// Empty for a root, and for a frame that is not known.
  std::string_view parent_of(std::string_view frame) const;
  std::optional<std::string_view> common_ancestor(std::string_view a, std::string_view b) const;
  Found climb(std::string_view frame, std::string_view ancestor, double now, double stamp) const;

  double timeout_;
  std::map<std::string, Node, std::less<>> nodes_;  ///< by the child's name
};

}  // namespace vfnav::protocols
