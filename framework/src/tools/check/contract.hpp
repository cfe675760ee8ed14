// Tests a plugin against what the SDK's headers ask of it.
#pragma once

#include <cstdint>
#include <vector>

#include "check/isolation.hpp"
#include "plugins/registry.hpp"

namespace vfnav::check {

struct Settings {
  std::vector<std::string> assignments{};  ///< each "KEY=VALUE", for the reference scenario
  int starts = 100;
  double patience = 30;  ///< s that one call may take
  /// The number of allocations made so far. Only a program can count them, not a library.
  std::uint64_t (*allocations)() = nullptr;
};

using Listener = std::function<void(std::string_view clause, const Verdict& verdict)>;

/// Gives each clause's verdict to `listener`, and is true if none failed. Throws InputError if the
/// assignments cannot be loaded. It forks, so call it before any thread is started.
bool check_contract(const plugins::Registry& registry, const plugins::Entry& entry,
                    const Settings& settings, const Listener& listener);

}  // namespace vfnav::check
