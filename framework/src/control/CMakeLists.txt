vfnav_module(control
  controller.cpp
  estimation/actuator_predictor.cpp
  estimation/error_filter.cpp
  estimation/estimator.cpp
  estimation/pose_filter.cpp
  guards/geofence.cpp
  guards/obstacle_guard.cpp
  mission/goal_checker.cpp
  mission/headings.cpp
  mission/manoeuvre.cpp
  mission/mission.cpp
  mission/mission_spec.cpp
  mission/progress_checker.cpp
  mission/turn_in_place.cpp
  outcome.cpp
  planning/planner.cpp
  planning/reachability.cpp
  planning/reference_curvature.cpp
  platform/aircraft.cpp
  platform/platform.cpp
  platform/wind_estimator.cpp
  platform/wind_limits.cpp
  tolerance.cpp
  PRIVATE map motion text
  LIBRARIES Boost::headers)
