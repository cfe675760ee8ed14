# `precise` beside the trackers that are commonly used, on the winding road. The trials differ in
# their noise. A study's statistics count only arrivals, so the goal's tolerance is wide.
version: 1
scenario: winding_road.yaml
trials: 20
variants:
  precise: &loose {mission.tolerance: {position: 2, heading: 10 deg}}
  pure pursuit: {<<: *loose, law: pure_pursuit}
  Stanley: {<<: *loose, law: stanley}
