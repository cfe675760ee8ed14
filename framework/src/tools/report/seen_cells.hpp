// From recorded scans: which places held an obstacle, and from when until when.
#pragma once

#include <span>

#include "record/live_record.hpp"

namespace vfnav::report {

struct SeenCell {
  long column = 0;  ///< from the view's lower left corner
  long row = 0;
  double from = 0;           ///< s: when a beam ended in it
  double until = unlimited;  ///< s: when beams passed through it again
};

/// For cells of `side` m within `view`. It leaves out what `mapped` shows already; that may be
/// null. It gives nothing if there would be more than `most`.
std::optional<std::vector<SeenCell>> seen_cells(std::span<const record::RecordedScan> scans,
                                                const Obstacles* mapped, const Box& view,
                                                double side, std::size_t most);

}  // namespace vfnav::report
