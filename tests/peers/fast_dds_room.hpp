// The test robot's other nodes, in a room of 8 m by 6 m: a lidar, a localiser, a map server, and a
// viewer that sends goals and prints each plan as "TIME path X Y X Y ...", if that is in `map`.
//
// The orders are "goal FRAME X Y HEADING", "stray_goal" on another topic, "new_map", "mislocate Y"
// in m, "box_after X", which puts down a box once the robot has passed that x, and the mishaps
// no_scan, late_scan, other_laser and no_localiser. The box is printed as "TIME box X", with the
// robot's x.
#pragma once

#include <cstdio>
#include <queue>
#include <span>
#include <sstream>

#include "fast_dds_link.hpp"

namespace peer {

class Room {
 public:
  explicit Room(dds::DomainParticipant* participant)
      : publisher_(participant->create_publisher(dds::PUBLISHER_QOS_DEFAULT)) {
    const auto topic = [&](const char* name, const std::string& type, std::uint32_t size = 4096) {
      return open_topic(participant, name, type, size);
    };
    const std::string transforms = "tf2_msgs::msg::dds_::TFMessage_";
    const std::string pose = "geometry_msgs::msg::dds_::PoseStamped_";
    dds::Topic* changing = topic("rt/tf", transforms);
    dds::Topic* fixed = topic("rt/tf_static", transforms);
    dds::Topic* goals = topic("rt/goal_pose", pose);
    localiser_ = writer(changing);
    wheels_ = writer(changing);
    goals_ = writer(goals);
    stray_goals_ = writer(topic("rt/initialpose", pose));
    maps_ = writer(topic("rt/map", "nav_msgs::msg::dds_::OccupancyGrid_", 200'000), true);
    auto sensor_data = ros_default_qos<dds::DataWriterQos>();
    sensor_data.reliability().kind = dds::BEST_EFFORT_RELIABILITY_QOS;
    scans_ = publisher_->create_datawriter(topic("rt/scan", "sensor_msgs::msg::dds_::LaserScan_"),
                                           sensor_data);
    plans_ = participant->create_subscriber(dds::SUBSCRIBER_QOS_DEFAULT)
                 ->create_datareader(topic("rt/plan", "nav_msgs::msg::dds_::Path_", 200'000),
                                     ros_default_qos<dds::DataReaderQos>());

    // The mast faces left. The lidar hangs from it upside down, 0.15 m ahead of the axle.
    send_links(writer(fixed, true), 0,
               {{"base_link", "mast", {0.1, 0, 0.3, 0, 0, M_SQRT1_2, M_SQRT1_2}},
                {"map", "dock", Place{2, 4, M_PI / 2}.in_space()}});
    send_links(writer(fixed, true), 0, {{"mast", "laser", {0, -0.05, 0, 1, 0, 0, 0}}});
    send_goal(writer(goals, true), "map", {1.5, 4, 0});  // left over from an earlier day
    send_map();
  }

  const Place& truth() const { return truth_; }

  /// False if the order is not one of the room's.
  bool obey(const std::string& order) {
    std::istringstream words(order);
    std::string verb;
    words >> verb;
    const auto word = [&] {
      std::string text;
      words >> text;
      return text;
    };
    if (verb == "goal") {
      const std::string frame = word();
      unsent_goals_.push({frame, {std::stod(word()), std::stod(word()), std::stod(word())}});
    } else if (verb == "stray_goal") {
      send_goal(stray_goals_, "map", {1.5, 4, 0});
    } else if (verb == "new_map") {
      ++mapped_discs_;
      send_map();
    } else if (verb == "box_after") {
      box_after_ = std::stod(word());
    } else if (verb == "mislocate") {
      mislocation_ = std::stod(word());
    } else if (verb.ends_with("_scan") || verb == "other_laser" || verb == "no_localiser") {
      mishap_ = verb;
    } else {
      return false;
    }
    return true;
  }

  /// The robot has truly gone `distance` and turned by `turn`. `clock` is its own.
  void step(double distance, double turn, const Place& odometry, double clock) {
    truth_.advance(distance, turn);
    send_goals_once_heard();
    if (real_discs_ < discs.size() && truth_.x > box_after_) {
      real_discs_ = discs.size();
      std::printf("%.6f box %f\n", monotonic_time(), truth_.x);
    }
    Sample plan = print_plan;
    dds::SampleInfo info;
    while (plans_->take_next_sample(&plan, &info) == ReturnCode_t::RETCODE_OK) {
    }
    if (clock < scanned_at_ + 0.1) return;
    scanned_at_ = clock;
    if (mishap_ != "no_scan") send_scan(mishap_ == "late_scan" ? clock - 1 : clock);
    send_links(wheels_, clock, {{"odom", "base_link", odometry.in_space()}});
    // As AMCL does, it corrects in steps, and dates each transform a second ahead.
    if (scans_taken_++ % 3 == 0) localise(odometry);
    if (mishap_ != "no_localiser")
      send_links(localiser_, clock + 1, {{"map", "odom", odom_frame_.in_space()}});
  }

 private:
  struct Link {
    std::string parent;
    std::string child;
    std::array<double, 7> transform;
  };
  struct Disc {
    double x;
    double y;
    double radius;
  };

  static constexpr double length = 8;
  static constexpr double width = 6;
  /// A pillar, a cabinet that only the second map has, and a box that no map has.
  static constexpr std::array<Disc, 3> discs{{{4, 5.5, 0.4}, {7.3, 0.7, 0.3}, {3.5, 2.1, 0.3}}};

  dds::DataWriter* writer(dds::Topic* topic, bool latched = false) {
    auto qos = ros_default_qos<dds::DataWriterQos>();
    qos.reliable_writer_qos().times.heartbeatPeriod = {0, 100'000'000};
    if (latched) qos.durability().kind = dds::TRANSIENT_LOCAL_DURABILITY_QOS;
    if (latched) qos.history().depth = 1;
    return publisher_->create_datawriter(topic, qos);
  }

  static void send_links(dds::DataWriter* writer, double stamp, const std::vector<Link>& links) {
    Sample message = [&](Cdr& stream) {
      stream << static_cast<std::uint32_t>(links.size());
      for (const Link& link : links) {
        write_header(stream, stamp, link.parent);
        stream << link.child << link.transform;
      }
    };
    writer->write(&message);
  }

  static void send_goal(dds::DataWriter* writer, const std::string& frame, const Place& goal) {
    Sample message = [&](Cdr& stream) {
      write_header(stream, 0, frame);
      stream << goal.in_space();
    };
    writer->write(&message);
  }

  /// A goal is not latched, so one that is sent before its reader is discovered would be lost. So
  /// would its first plan, before the plans' writer is discovered.
  void send_goals_once_heard() {
    dds::SubscriptionMatchedStatus planners;
    plans_->get_subscription_matched_status(planners);
    if (planners.current_count == 0) return;
    dds::PublicationMatchedStatus readers;
    goals_->get_publication_matched_status(readers);
    for (; readers.current_count > 0 && !unsent_goals_.empty(); unsent_goals_.pop())
      send_goal(goals_, unsent_goals_.front().first, unsent_goals_.front().second);
  }

  void localise(const Place& odometry) {
    const double turn = truth_.heading - odometry.heading;
    odom_frame_ = {
        truth_.x - odometry.x * std::cos(turn) + odometry.y * std::sin(turn),
        truth_.y + mislocation_ - odometry.x * std::sin(turn) - odometry.y * std::cos(turn), turn};
  }

  /// It is too large for one packet, and reaches 0.2 m beyond the walls.
  void send_map() {
    constexpr double cell = 0.025;
    constexpr std::uint32_t columns = 336;
    constexpr std::uint32_t rows = 256;
    std::vector<std::int8_t> cells;
    for (std::uint32_t row = 0; row < rows; ++row) {
      for (std::uint32_t column = 0; column < columns; ++column) {
        const double x = (column + 0.5) * cell - 0.2;
        const double y = (row + 0.5) * cell - 0.2;
        bool blocked = x < 0 || x > length || y < 0 || y > width;
        for (std::size_t index = 0; index < mapped_discs_; ++index)
          blocked |= std::hypot(x - discs[index].x, y - discs[index].y) < discs[index].radius;
        cells.push_back(blocked ? 100 : 0);
      }
    }
    Sample message = [&](Cdr& stream) {
      write_header(stream, 0, "map");
      stream << std::int32_t{0} << std::uint32_t{0} << static_cast<float>(cell) << columns << rows
             << Place{-0.2, -0.2, 0}.in_space() << cells;
    };
    maps_->write(&message);
  }

  double range_along(double bearing) const {
    const double x = truth_.x + 0.15 * std::cos(truth_.heading);
    const double y = truth_.y + 0.15 * std::sin(truth_.heading);
    const double east = std::cos(bearing);
    const double north = std::sin(bearing);
    double range = std::min(std::abs((east > 0 ? length - x : x) / east),
                            std::abs((north > 0 ? width - y : y) / north));
    for (const Disc& disc : std::span(discs).first(real_discs_)) {
      const double along = (disc.x - x) * east + (disc.y - y) * north;
      const double across = (disc.y - y) * east - (disc.x - x) * north;
      if (along > 0 && std::abs(across) < disc.radius)
        range = std::min(range, along - std::sqrt(disc.radius * disc.radius - across * across));
    }
    return range;
  }

  void send_scan(double stamp) {
    constexpr int beams = 360;
    constexpr float first = -3.0F;
    constexpr auto step = static_cast<float>(2 * M_PI / beams);
    std::vector<float> ranges;
    for (int beam = 0; beam < beams; ++beam) {
      const double angle = first + static_cast<float>(beam) * step;
      ranges.push_back(static_cast<float>(range_along(truth_.heading + M_PI / 2 - angle)));
    }
    Sample message = [&](Cdr& stream) {
      write_header(stream, stamp, mishap_ == "other_laser" ? "rear_laser" : "laser");
      stream << first << first + (beams - 1) * step << step << 0.0F << 0.1F << 0.05F << 12.0F
             << ranges << std::vector<float>();
    };
    scans_->write(&message);
  }

  static void print_plan(Cdr& stream) {
    bool in_map = true;
    const auto read_header = [&] {
      std::array<std::int32_t, 2> time{};
      std::string frame;
      stream >> time >> frame;
      in_map = in_map && frame == "map";
    };
    read_header();
    std::uint32_t count = 0;
    stream >> count;
    std::string points;
    for (; count > 0; --count) {
      read_header();
      std::array<double, 7> pose{};
      stream >> pose;
      points += ' ' + std::to_string(pose[0]) + ' ' + std::to_string(pose[1]);
    }
    if (in_map) std::printf("%.6f path%s\n", monotonic_time(), points.c_str());
  }

  dds::Publisher* publisher_;
  dds::DataWriter* localiser_;
  dds::DataWriter* wheels_;
  dds::DataWriter* goals_;
  dds::DataWriter* stray_goals_;
  dds::DataWriter* maps_;
  dds::DataWriter* scans_;
  dds::DataReader* plans_;

  std::queue<std::pair<std::string, Place>> unsent_goals_;  ///< each with its frame
  Place truth_{1.5, 2, 0};
  Place odom_frame_;
  double mislocation_ = 0;  ///< m to the north
  std::size_t mapped_discs_ = 1;
  std::size_t real_discs_ = 2;
  double box_after_ = length;  ///< m
  std::string mishap_;
  double scanned_at_ = 0;
  int scans_taken_ = 0;
};

}  // namespace peer
