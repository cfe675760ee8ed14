#include "adapters/can/profile.hpp"

namespace vfnav::vehicles::can {
namespace {

double half_track(const Geometry& geometry) {
  return geometry.angle == "inner_wheel" ? *geometry.track / 2 : 0;
}

/// CRC-8/SAE-J1850, a byte at a time.
unsigned crc8_step(unsigned crc, unsigned byte) {
  crc ^= byte;
  for (int bit = 0; bit < 8; ++bit) crc = (crc << 1U ^ (crc >> 7U) * 0x1DU) & 0xFFU;
  return crc;
}

}  // namespace

bool Channel::has_sign() const {
  const protocols::dbc::Signal& signal = *ref.signal;
  const bool offset_spans_zero = signal.offset * signal.factor < 0;
  return sign.ref || signal.type != protocols::dbc::Signal::Type::unsigned_integer ||
         offset_spans_zero;
}

bool Test::holds(double reading) const {
  if (kind == Kind::above) return reading > value && !ref.same(reading, value);
  if (kind == Kind::any_bits) return (std::llround(reading) & std::llround(value)) != 0;
  return ref.same(reading, value) == (kind == Kind::is);
}

bool Test::can_hold() const {
  const protocols::dbc::Signal& signal = *ref.signal;
  protocols::CanFrame frame;
  const auto holds_at = [&](double wanted) {
    signal.encode(frame, wanted);
    return holds(signal.decode(frame));
  };
  constexpr double beyond_any = 1e18;
  if (holds_at(value) || holds_at(beyond_any) || holds_at(-beyond_any)) return true;
  for (unsigned bit = 0; bit < signal.bits; ++bit) {
    signal.set_raw(frame, std::uint64_t{1} << bit);
    if (holds(signal.decode(frame))) return true;
  }
  return false;
}

std::uint8_t Checksum::of(const protocols::CanFrame& frame) const {
  const bool is_crc = type == "crc8_j1850";
  const bool is_sum = type == "sum";
  unsigned sum = is_crc ? 0xFF : 0;
  for (unsigned index = 0; index < frame.length; ++index) {
    if (index == ref.signal->start / 8) continue;
    const unsigned byte = frame.data[index];
    if (is_crc) {
      sum = crc8_step(sum, byte);
    } else {
      sum = is_sum ? sum + byte : sum ^ byte;
    }
  }
  return static_cast<std::uint8_t>(is_crc ? ~sum : sum);
}

// The inner wheel runs half a track nearer to the turn's centre than the middle of the axle does.
double Geometry::angle_for(double curvature) const {
  return std::atan2(*wheelbase * curvature, 1 - std::abs(curvature) * half_track(*this));
}

double Geometry::curvature_at(double wheel_angle) const {
  const double slope = std::tan(wheel_angle);
  return slope / (*wheelbase + half_track(*this) * std::abs(slope));
}

}  // namespace vfnav::vehicles::can
