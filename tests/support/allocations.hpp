// Counts heap allocations, in the framework and the plugins too.
#pragma once

#include <cstddef>

#include "allocation_count.hpp"

namespace vfnav::test {

/// How often this thread has allocated.
inline std::size_t allocations() { return allocation_count(); }

}  // namespace vfnav::test
