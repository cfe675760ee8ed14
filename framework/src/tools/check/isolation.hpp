// Runs a test in a process of its own, so that a crash or a hang still leaves the input to blame.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace vfnav::check {

struct Verdict {
  enum class Result { passed, warned, failed, skipped, refused };

  Result result = Result::failed;
  std::string finding{};  ///< what was covered, or what went wrong
  std::string input{};    ///< one that shows a failure or a weakness
};

/// Thrown by a test when the plugin breaks its contract.
struct ContractViolation : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Thrown by a test that finds a weakness which the contract allows.
struct ContractWarning : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Thrown by a test that does not apply.
struct Skip : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// What a test is about to try, in memory that outlasts the test's process.
class InputLog {
 public:
  void trying(std::string_view input);
  /// Shows that a long trial is not hanging.
  void heartbeat() { ++beats_; }

  std::string input() const { return input_.data(); }
  unsigned beats() const { return beats_; }

 private:
  std::array<char, 4096> input_{};
  std::atomic<unsigned> beats_ = 0;
};

/// A test returns what it covered. An InputError that it throws is `refused`. It fails if it throws
/// anything else, dies, or gives no sign of life for `patience`.
Verdict judge(const std::function<std::string(InputLog&)>& test,
              std::chrono::duration<double> patience);

}  // namespace vfnav::check
