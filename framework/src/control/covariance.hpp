// The covariance arithmetic of a small Kalman filter. Measurements come one at a time, so nothing
// is inverted.
#pragma once

#include <array>
#include <cstddef>

namespace vfnav::control {

template <std::size_t Size>
class Covariance {
 public:
  using Vector = std::array<double, Size>;

  double variance(std::size_t index) const { return rows_[index][index]; }

  /// Makes one element independent of the others, with this variance.
  void reset(std::size_t index, double variance) {
    for (std::size_t other = 0; other < Size; ++other)
      rows_[index][other] = rows_[other][index] = 0;
    rows_[index][index] = variance;
  }

  /// For the step x[to] += factor · x[from].
  void couple(std::size_t to, std::size_t from, double factor) {
    for (std::size_t other = 0; other < Size; ++other)
      rows_[to][other] += factor * rows_[from][other];
    for (Vector& row : rows_) row[to] += factor * row[from];
  }

  /// For the step x += direction · noise.
  void disturb(const Vector& direction, double variance) {
    for (std::size_t row = 0; row < Size; ++row) {
      for (std::size_t column = 0; column < Size; ++column) {
        rows_[row][column] += variance * (direction[row] * direction[column]);
      }
    }
  }

  /// For a measurement of direction · x. Gives the correction of x per unit of innovation.
  Vector observe(const Vector& direction, double variance) {
    Vector gain{};
    for (std::size_t row = 0; row < Size; ++row) {
      for (std::size_t column = 0; column < Size; ++column) {
        gain[row] += rows_[row][column] * direction[column];
      }
      variance += direction[row] * gain[row];
    }
    disturb(gain, -1 / variance);
    for (double& element : gain) element /= variance;
    return gain;
  }

 private:
  std::array<Vector, Size> rows_{};
};

}  // namespace vfnav::control
