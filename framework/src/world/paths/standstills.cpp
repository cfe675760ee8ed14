#include "paths/standstills.hpp"

#include <algorithm>
#include <bitset>

#include "motion/frames.hpp"
#include "paths/polyline.hpp"

namespace vfnav::paths {
namespace {

class StandstillFinder {
 public:
  StandstillFinder(const std::vector<Vec2>& points, double grain, double radius)
      : points_(points),
        grain_(grain),
        runs_(runs_of(points, grain)),
        // A receiver at rest jumps by decimetres, or by metres, whatever the vehicle's size.
        longest_jump_(std::max(std::clamp(2 * radius, 1.5, 5.0), 3 * grain)),
        edge_(std::max(std::clamp(radius, 0.3, 2.5), 1.5 * grain)) {}

  std::vector<Standstill> find() const {
    std::vector<Standstill> found;
    const std::optional<double> pitch = moving_pitch();
    if (!pitch) return found;
    for (std::size_t first = 1; first + 1 < runs_.size(); ++first) {
      if (!is_kink(first)) continue;
      const std::size_t last_kink = last_kink_from(first, *pitch);
      const Runs tangle = with_crowded_edges({first, last_kink}, *pitch);
      first = last_kink;
      if (!is_tangle(points_of(tangle), *pitch)) continue;
      const Runs whole = with_all_at_its_place(tangle);
      if (whole.low == 0 && whole.high + 1 == runs_.size()) continue;
      Standstill standstill = points_of(whole);
      if (!found.empty()) standstill.first = std::max(standstill.first, found.back().end);
      standstill.place = needed_place(whole, mean_of(points_of(tangle)));
      found.push_back(standstill);
      first = whole.high;
    }
    return found;
  }

 private:
  /// From `low` to `high`, with both.
  struct Runs {
    std::size_t low = 0;
    std::size_t high = 0;
  };

  Standstill points_of(Runs runs) const { return {runs_[runs.low].first, runs_[runs.high].end}; }

  Vec2 step_to(std::size_t run) const { return runs_[run].mean - runs_[run - 1].mean; }

  bool is_kink(std::size_t run) const {
    const Vec2 in = step_to(run);
    const Vec2 out = step_to(run + 1);
    return std::abs(motion::angle_between(in, out)) > 50 * degree &&
           std::min(norm(in), norm(out)) < longest_jump_;
  }

  /// m from one point to the next while the vehicle moves: the median over the track's length,
  /// which a long standstill hardly adds to.
  std::optional<double> moving_pitch() const {
    std::vector<std::pair<double, double>> steps;  // the pitch, and the length that has it
    double length = 0;
    for (std::size_t run = 1; run < runs_.size(); ++run) {
      if ((run > 1 && is_kink(run - 1)) || (run + 1 < runs_.size() && is_kink(run))) continue;
      const double step = norm(step_to(run));
      steps.emplace_back(step / static_cast<double>(runs_[run].end - runs_[run].first), step);
      length += step;
    }
    std::ranges::sort(steps);
    double below = 0;
    for (const auto& [pitch, step] : steps) {
      below += step;
      if (below >= length / 2) return pitch;
    }
    return std::nullopt;
  }

  /// A drift may keep its direction for a few runs, or for longer while it is slow.
  std::size_t last_kink_from(std::size_t first, double pitch) const {
    constexpr std::size_t few_runs = 6;
    std::size_t last = first;
    for (std::size_t run = first + 1; run + 1 < runs_.size(); ++run) {
      const double away = norm(runs_[run].mean - runs_[last].mean);
      const bool slow = 2 * away < pitch * static_cast<double>(runs_[run].first - runs_[last].end);
      if (away > 1.5 * longest_jump_ || (run > last + few_runs && !slow)) break;
      if (is_kink(run)) last = run;
    }
    return last;
  }

  /// Takes in the runs on either side that are as crowded as a standstill's.
  Runs with_crowded_edges(Runs runs, double pitch) const {
    auto [low, high] = runs;
    const auto crowded = [&](std::size_t run, Vec2 step) {
      return 2 * norm(step) < pitch * static_cast<double>(runs_[run].end - runs_[run].first);
    };
    const Vec2 entry = runs_[low].mean;
    const Vec2 exit = runs_[high].mean;
    const auto near = [&](std::size_t run, Vec2 to) { return norm(runs_[run].mean - to) < edge_; };
    while (low > 0 && crowded(low - 1, step_to(low)) && near(low - 1, entry)) --low;
    while (high + 1 < runs_.size() && crowded(high + 1, step_to(high + 1)) &&
           near(high + 1, exit)) {
      ++high;
    }
    return {low, high};
  }

  /// The drift's first and last steps may happen to point along the path, and show no kink.
  Runs with_all_at_its_place(Runs runs) const {
    const Vec2 mean = mean_of(points_of(runs));
    double reach = 0;
    for (std::size_t run = runs.low; run <= runs.high; ++run) {
      reach = std::max(reach, norm(runs_[run].mean - mean) + grain_ / 2);
    }
    const auto is_there = [&](std::size_t run) { return norm(runs_[run].mean - mean) < reach; };
    while (runs.low > 0 && is_there(runs.low - 1)) --runs.low;
    while (runs.high + 1 < runs_.size() && is_there(runs.high + 1)) ++runs.high;
    return runs;
  }

  Vec2 mean_of(const Standstill& standstill) const {
    Vec2 sum{};
    for (std::size_t index = standstill.first; index < standstill.end; ++index) {
      sum = sum + points_[index];
    }
    return sum / static_cast<double>(standstill.end - standstill.first);
  }

  /// A drawn pattern turns less, or gets further, or keeps to a few directions. A noisy recording
  /// of a tight bend has no more points, and no longer steps, than the rest of that recording.
  bool is_tangle(const Standstill& standstill, double pitch) const {
    constexpr double widest = 15;  // m
    const Vec2 mean = mean_of(standstill);
    double width = 0;
    double travelled = 0;
    double turned = 0;
    std::bitset<12> directions;  // each 15°, either way along it
    Vec2 before{};
    for (std::size_t index = standstill.first; index < standstill.end; ++index) {
      width = std::max(width, 2 * norm(points_[index] - mean));
      if (index == standstill.first || points_[index] == points_[index - 1]) continue;
      const Vec2 step = points_[index] - points_[index - 1];
      travelled += norm(step);
      directions.set(std::lround((angle_of(step) + pi) / (15 * degree)) % directions.size());
      if (before != Vec2{}) turned += std::abs(motion::angle_between(before, step));
      before = step;
    }
    const auto count = static_cast<double>(standstill.end - standstill.first);
    const bool crowded = count * pitch > 2.5 * width;
    const bool jumpy = travelled / count > std::max(1.3 * pitch, grain_ / 2);
    return width < widest && turned > 2.5 * pi && travelled > 1.6 * width &&
           directions.count() >= 5 && (crowded || jumpy);
  }

  std::optional<Vec2> needed_place(Runs runs, Vec2 mean) const {
    const auto [low, high] = runs;
    constexpr double straight_on = 30 * degree;
    constexpr std::size_t baseline = 3;  // runs over which a direction of travel is taken
    const std::size_t last = runs_.size() - 1;
    const auto travel = [&](std::size_t from, std::size_t to) {
      return runs_[to].mean - runs_[from].mean;
    };
    const auto leads_on = [&](Vec2 from, Vec2 to) {
      return std::abs(motion::angle_between(from, to)) < straight_on;
    };
    const Vec2 in = low > 0 ? travel(low - std::min(low, baseline + 1), low - 1) : Vec2{};
    const Vec2 out = high < last ? travel(high + 1, std::min(last, high + 1 + baseline)) : Vec2{};
    const bool ahead = low == 0 || leads_on(in, mean - runs_[low - 1].mean);
    const bool behind = high == last || leads_on(runs_[high + 1].mean - mean, out);
    const bool straight_through = in != Vec2{} && out != Vec2{} && leads_on(in, out);
    return ahead && behind && !straight_through ? std::optional(mean) : std::nullopt;
  }

  const std::vector<Vec2>& points_;
  double grain_;
  std::vector<PointRun> runs_;
  double longest_jump_;  ///< m
  double edge_;          ///< m beyond its first and last kinks that a standstill may reach
};

}  // namespace

std::vector<Standstill> find_standstills(const std::vector<Vec2>& points, double grain,
                                         double radius) {
  return StandstillFinder(points, grain, radius).find();
}

}  // namespace vfnav::paths
