// Keeps Field::begin out of the tick. One instance of the field is followed while the other is laid
// out, and the two are swapped without a lock.
#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "control/decision.hpp"
#include "scenario/scenario.hpp"

namespace vfnav::control {

class Planner {
 public:
  struct Result {
    Leg leg{};
    double reference_curvature = 0;
    std::optional<Outcome> failure{};
    std::string reason{};
  };

  explicit Planner(const scenario::Setup& setup);

  // For the tick's thread.
  bool idle() const { return status_.load(std::memory_order_acquire) == Status::idle; }
  bool ready() const { return status_.load(std::memory_order_acquire) == Status::ready; }
  /// Only when idle.
  void request(const Leg& leg);
  /// Only when ready.
  const Result& result() const { return result_; }
  /// Only when ready. With `adopt`, the new layout becomes `field()`.
  void finish(bool adopt);
  const Field& field() const { return *active_; }

  /// For one thread, which may be another: does the requested planning, if there is any.
  void serve() {
    if (status_.load(std::memory_order_acquire) == Status::requested) plan();
  }

 private:
  enum class Status { idle, requested, ready };

  void plan();

  const scenario::Setup* setup_;
  bool mission_checked_ = false;
  std::shared_ptr<Field> active_;
  std::shared_ptr<Field> spare_;
  Result result_;
  std::atomic<Status> status_ = Status::idle;
};

}  // namespace vfnav::control
