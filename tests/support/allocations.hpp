// Counts heap allocations, in the framework and the plugins too.
#pragma once

#include <cstddef>

namespace vfnav::test {

/// How often this thread has called operator new.
std::size_t allocations();

}  // namespace vfnav::test
