#include "facade/facade.hpp"
#include "vfnav/vector_field.hpp"

namespace vfnav::python {

FieldSample sample_of(const VectorFunction& function, Vec2 position, std::optional<double> time) {
  // `differentiate` asks for one point again, for its derivative by time. A jet has them all.
  std::optional<std::pair<Vec2, double>> asked;
  VectorJet jet;
  const auto vector = [&](const Dual& x, const Dual& y, const Dual& t) {
    const std::pair point{Vec2{x.value(), y.value()}, t.value()};
    if (std::exchange(asked, point) != point) jet = function(point.first, point.second);
    DualVec2 result{Dual(jet.value.x), Dual(jet.value.y)};
    const auto chain = [&](Vec2 partial, const Dual& input) {
      if (input.derivatives().isZero()) return;  // the partial derivative may be NaN
      result.x.derivatives() += partial.x * input.derivatives();
      result.y.derivatives() += partial.y * input.derivatives();
    };
    chain(jet.by_x, x);
    chain(jet.by_y, y);
    chain(jet.by_time, t);
    return result;
  };
  if (time) return differentiate(vector, position, *time);
  return differentiate([&](const Dual& x, const Dual& y) { return vector(x, y, Dual(0.0)); },
                       position);
}

}  // namespace vfnav::python
