#include "report/packed_series.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace vfnav::report {
namespace {

constexpr double packed_steps_per_unit = 1e4;

/// Each number is rounded to whole steps, and written as its difference from the one before, in the
/// digits of Google's encoded polyline format. A '!' stands for a missing number.
template <class Warp>
std::string packed(const std::vector<double>& numbers, const Warp& warp) {
  std::string letters;
  std::int64_t before = 0;
  for (const double number : numbers) {
    if (!std::isfinite(number)) {
      letters += '!';
      continue;
    }
    const std::int64_t steps =
        std::llround(std::clamp(warp(number) * packed_steps_per_unit, -1e15, 1e15));
    std::int64_t rest = steps >= before ? 2 * (steps - before) : 2 * (before - steps) - 1;
    for (; rest >= 32; rest /= 32) letters += static_cast<char>('?' + 32 + rest % 32);
    letters += static_cast<char>('?' + rest);
    before = steps;
  }
  return letters;
}

}  // namespace

Json packed_series(const LogDigest& log) {
  Json all = Json::object();
  for (const auto& [name, values] : log.series) {
    double largest = -1;
    for (const double value : values) largest = std::fmax(largest, std::abs(value));
    if (largest < 0) continue;
    // Steps are even below this size, and in proportion to the value above it.
    const double scale = std::max(1e-5 * largest, 1e-8);
    all[name] = {
        {"scale", scale},
        {"values", packed(values, [&](double value) { return std::asinh(value / scale); })}};
  }
  return {{"times", packed(log.times, [](double time) { return time; })}, {"series", all}};
}

}  // namespace vfnav::report
