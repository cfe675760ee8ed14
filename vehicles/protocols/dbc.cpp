#include "protocols/dbc.hpp"

#include <bit>
#include <limits>

namespace vfnav::protocols::dbc {
namespace {

std::uint64_t low_bits(unsigned count) { return ~std::uint64_t{0} >> (64 - count); }

/// How many bits come before the signal when the frame is read as one integer of its byte order,
/// starting from byte 0.
unsigned bits_before(const Signal& signal) {
  return signal.big_endian ? signal.start / 8 * 8 + 7 - signal.start % 8 : signal.start;
}

unsigned shift_of(const Signal& signal) {
  return signal.big_endian ? 64 - bits_before(signal) - signal.bits : signal.start;
}

unsigned byte_shift(const Signal& signal, unsigned index) {
  return 8 * (signal.big_endian ? 7 - index : index);
}

std::uint64_t as_integer(const Signal& signal, const CanFrame& frame) {
  std::uint64_t word = 0;
  for (unsigned index = 0; index < 8; ++index) {
    word |= std::uint64_t{frame.data[index]} << byte_shift(signal, index);
  }
  return word;
}

struct RawRange {
  double low;
  double high;
};

RawRange raw_range(const Signal& signal) {
  if (signal.type == Signal::Type::floating) {
    const double high =
        signal.bits == 32 ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max();
    return {-high, high};
  }
  const bool is_signed = signal.type == Signal::Type::signed_integer;
  const double span = std::ldexp(1, static_cast<int>(signal.bits) - (is_signed ? 1 : 0));
  return {is_signed ? -span : 0, std::floor(std::nextafter(span, 0))};
}

double steps_of(const Signal& signal, double value) {
  const double steps = signal.factor == 0 ? 0 : (value - signal.offset) / signal.factor;
  return signal.type == Signal::Type::floating ? steps : std::round(steps);
}

}  // namespace

bool Signal::fits(std::size_t bytes) const {
  return bits <= 64 && bits_before(*this) + bits <= 8 * bytes;
}

bool Signal::can_carry(double value) const {
  const double slack = std::abs(factor) / 2;
  if (minimum < maximum && (value < minimum - slack || value > maximum + slack)) return false;
  const RawRange range = raw_range(*this);
  const double steps = steps_of(*this, value);
  return factor != 0 && steps >= range.low && steps <= range.high;
}

std::uint64_t Signal::raw(const CanFrame& frame) const {
  return as_integer(*this, frame) >> shift_of(*this) & low_bits(bits);
}

void Signal::set_raw(CanFrame& frame, std::uint64_t raw) const {
  const std::uint64_t mask = low_bits(bits) << shift_of(*this);
  const std::uint64_t word = (as_integer(*this, frame) & ~mask) | (raw << shift_of(*this) & mask);
  for (unsigned index = 0; index < 8; ++index) {
    frame.data[index] = static_cast<std::uint8_t>(word >> byte_shift(*this, index));
  }
}

double Signal::decode(const CanFrame& frame) const {
  const std::uint64_t pattern = raw(frame);
  auto steps = static_cast<double>(pattern);
  if (type == Type::signed_integer) {
    steps = static_cast<double>(static_cast<std::int64_t>(pattern << (64 - bits)) >> (64 - bits));
  } else if (type == Type::floating) {
    steps = bits == 32 ? std::bit_cast<float>(static_cast<std::uint32_t>(pattern))
                       : std::bit_cast<double>(pattern);
  }
  return steps * factor + offset;
}

void Signal::encode(CanFrame& frame, double value) const {
  const RawRange range = raw_range(*this);
  const double steps = std::clamp(steps_of(*this, value), range.low, range.high);
  if (type == Type::floating) {
    set_raw(frame, bits == 32 ? std::bit_cast<std::uint32_t>(static_cast<float>(steps))
                              : std::bit_cast<std::uint64_t>(steps));
  } else {
    set_raw(frame, steps < 0 ? static_cast<std::uint64_t>(static_cast<std::int64_t>(steps))
                             : static_cast<std::uint64_t>(steps));
  }
}

const Signal* Message::find(std::string_view signal) const {
  const auto found = std::ranges::find(signals, signal, &Signal::name);
  return found == signals.end() ? nullptr : &*found;
}

bool Message::carries(const Signal& signal, const CanFrame& frame) const {
  if (!signal.fits(frame.length)) return false;
  if (signal.only_when.empty()) return true;
  const auto selector = std::ranges::find(signals, true, &Signal::is_switch);
  if (selector == signals.end() || !selector->fits(frame.length)) return false;
  return std::ranges::any_of(signal.only_when, [page = selector->raw(frame)](SwitchRange range) {
    return page >= range.low && page <= range.high;
  });
}

const Message* Database::find(std::string_view message) const {
  const auto found = std::ranges::find(messages, message, &Message::name);
  return found == messages.end() ? nullptr : &*found;
}

}  // namespace vfnav::protocols::dbc
