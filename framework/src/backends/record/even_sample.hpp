// A bounded sample of a series whose length is not known beforehand.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace vfnav::record {

/// It holds every n-th item from the first, and the newest. Whenever it is full, n doubles.
template <class Item>
class EvenSample {
 public:
  /// `capacity` is even, and at least 4.
  explicit EvenSample(std::size_t capacity) : capacity_(capacity) {}

  void add(Item item) {
    if (count_ > 0 && (count_ - 1) % stride_ != 0) items_.pop_back();
    if (items_.size() == capacity_) {
      for (std::size_t index = 1; 2 * index < capacity_; ++index)
        items_[index] = std::move(items_[2 * index]);
      items_.resize(capacity_ / 2);
      stride_ *= 2;
    }
    items_.push_back(std::move(item));
    ++count_;
  }

  const std::vector<Item>& items() const { return items_; }
  /// Only once there is one.
  Item& newest() { return items_.back(); }
  /// Of all that were added.
  std::int64_t count() const { return count_; }

 private:
  std::size_t capacity_;
  std::int64_t stride_ = 1;
  std::int64_t count_ = 0;
  std::vector<Item> items_;
};

/// The least n for which every n-th of `count` items makes at most `most`.
inline std::size_t stride_for(std::size_t count, std::size_t most) {
  return count <= most ? 1 : (count + most - 1) / most;
}

}  // namespace vfnav::record
