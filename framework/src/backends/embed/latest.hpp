// Hands the newest value from one thread to another, and neither ever waits: a triple buffer.
#pragma once

#include <array>
#include <atomic>

namespace vfnav::embed {

template <class Value>
class Latest {
 public:
  /// For one thread at a time. Older values are overwritten, and so freed, only here.
  void write(const Value& value) {
    slots_.at(writing_) = value;
    writing_ = between_.exchange(writing_ | is_new, std::memory_order_acq_rel) & ~is_new;
  }

  /// For one thread at a time. The result is valid until the next `read`.
  const Value& read() {
    if ((between_.load(std::memory_order_relaxed) & is_new) != 0)
      reading_ = between_.exchange(reading_, std::memory_order_acq_rel) & ~is_new;
    return slots_.at(reading_);
  }

 private:
  static constexpr unsigned is_new = 4;  ///< a flag beside the index of a slot

  std::array<Value, 3> slots_{};
  unsigned writing_ = 0;
  std::atomic<unsigned> between_ = 1;
  unsigned reading_ = 2;
};

}  // namespace vfnav::embed
