#include "identify/drive.hpp"

#include <algorithm>

#include "identify/weight.hpp"

namespace vfnav::identify {
namespace {

std::vector<Sample> place_among_ticks(const Drive& drive) {
  const std::vector<Tick>& ticks = drive.ticks;
  std::vector<Sample> samples;
  std::size_t tick = 1;
  double unwrapped = 0;
  for (const MeasuredPose& measured : drive.poses) {
    if (measured.time < ticks.front().time || measured.time > ticks.back().time) continue;
    while (ticks[tick].time < measured.time) ++tick;
    const Tick& before = ticks[tick - 1];
    const double share = (measured.time - before.time) / (ticks[tick].time - before.time);
    unwrapped += wrap_angle(measured.pose.heading - unwrapped);
    samples.push_back({{measured.time, {measured.pose.position, unwrapped}},
                       tick,
                       share,
                       std::lerp(before.speed, ticks[tick].speed, share)});
  }
  return samples;
}

/// Whether each pose lies much further from where the one before leads than is usual.
std::vector<bool> find_jumps(const Drive& drive, const std::vector<Sample>& samples) {
  std::vector<bool> jumps(samples.size());
  if (!drive.vehicle.platform.on_wheels || !drive.has_positions || samples.empty()) return jumps;
  Numbers surprises(samples.size());
  Numbers distances(samples.size());
  for (std::size_t index = 1; index < samples.size(); ++index) {
    const Sample& from = samples[index - 1];
    const Sample& to = samples[index];
    distances[index] = (from.speed + to.speed) / 2 * (to.time - from.time);
    const Vec2 expected = distances[index] * unit_vector((from.pose.heading + to.pose.heading) / 2);
    surprises[index] = norm(to.pose.position - from.pose.position - expected);
  }
  const double usual = median_size(surprises);
  for (std::size_t index = 1; index < samples.size(); ++index) {
    jumps[index] = surprises[index] > 0.005 + 4 * usual + 0.1 * std::abs(distances[index]);
  }
  return jumps;
}

}  // namespace

std::vector<Stretch> split_into_stretches(const Drive& drive) {
  constexpr double longest = 3;      // s
  constexpr std::size_t fewest = 3;  // poses; the offset would take up all that fewer can tell
  if (drive.ticks.size() < 2) return {};
  const std::vector<Sample> samples = place_among_ticks(drive);
  const std::vector<bool> jumps = find_jumps(drive, samples);
  const double slowest = 0.02 * drive.vehicle.max_speed;

  std::vector<Stretch> stretches(1);
  std::size_t tick = 1;
  for (std::size_t index = 0; index < samples.size(); ++index) {
    const Sample& sample = samples[index];
    bool broken = jumps[index] || std::abs(sample.speed) < slowest;
    for (; tick <= sample.tick; ++tick) {
      broken = broken || drive.ticks[tick].time - drive.ticks[tick - 1].time > drive.longest_gap;
    }
    tick = sample.tick;
    const Stretch& present = stretches.back();
    if (!present.empty() && (broken || sample.time > present.front().time + longest)) {
      stretches.emplace_back();
    }
    if (std::abs(sample.speed) >= slowest) stretches.back().push_back(sample);
  }
  std::erase_if(stretches, [](const Stretch& stretch) { return stretch.size() < fewest; });
  return stretches;
}

}  // namespace vfnav::identify
