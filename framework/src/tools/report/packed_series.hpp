// A log's series as short strings, which assets/series.js unpacks. A number takes two or three
// bytes, so a page can hold enough of them for a zoom to show single ticks.
#pragma once

#include "report/log_digest.hpp"
#include "report/page.hpp"

namespace vfnav::report {

/// Times are kept to 0.1 ms, and values to about four digits.
Json packed_series(const LogDigest& log);

}  // namespace vfnav::report
