// Counts a program's allocations, by malloc and its kin and so by `new` too.
#pragma once

#include <cstdint>

namespace vfnav {

/// How many this thread has made so far.
std::uint64_t allocation_count();

}  // namespace vfnav
