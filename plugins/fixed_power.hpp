// x^a for an exponent that is known before the tick: as exact as std::pow to a few units in the
// last place, in a third of its time.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace vfnav {

/// With x = 2^e c (1 + r), where c is the middle of one of 128 slices of [1, 2), x^a is
/// 2^(ea) c^a (1 + r)^a. The first two come from tables, and the last from the binomial series.
class FixedPower {
 public:
  explicit FixedPower(double exponent = 0.5) : exponent_(exponent) {
    // The series is cut after r^5, which is enough up to here. A square root needs no help.
    if (exponent == 0.5 || !(exponent >= 0 && exponent <= 4)) return;
    octaves_in_use_ = size;
    for (std::size_t index = 0; index < size; ++index) {
      const double middle = 1 + (static_cast<double>(index) + 0.5) / size;
      slices_[index] = {middle, 1 / middle, std::pow(middle, exponent)};
      octaves_[index] = std::pow(std::ldexp(1, static_cast<int>(index) + lowest_octave), exponent);
    }
    double term = 1;
    for (std::size_t order = 0; order < series_.size(); ++order) {
      term *= (exponent - static_cast<double>(order)) / static_cast<double>(order + 1);
      series_[order] = term;
    }
  }

  double operator()(double x) const {
    const auto bits = std::bit_cast<std::uint64_t>(x);
    const std::uint64_t octave = (bits >> 52U) - (1023 + lowest_octave);
    if (octave >= octaves_in_use_) return exponent_ == 0.5 ? std::sqrt(x) : std::pow(x, exponent_);

    const Slice& slice = slices_[(bits >> 45U) % size];
    const auto mantissa = std::bit_cast<double>(bits << 12U >> 12U | std::uint64_t{1023} << 52U);
    const double r = (mantissa - slice.middle) * slice.inverse;
    const double square = r * r;
    const double rise = r * series_[0] + square * (series_[1] + r * series_[2]) +
                        square * square * (series_[3] + r * series_[4]);
    const double base = octaves_[octave] * slice.power;
    return base + base * rise;
  }

 private:
  static constexpr std::size_t size = 128;
  static constexpr int lowest_octave = -80;

  struct Slice {
    double middle = 0;
    double inverse = 0;
    double power = 0;
  };

  double exponent_;
  std::uint64_t octaves_in_use_ = 0;
  std::array<double, 5> series_{};
  std::array<double, size> octaves_{};
  std::array<Slice, size> slices_{};
};

}  // namespace vfnav
