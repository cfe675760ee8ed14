# VFNAV_PLUGIN_PATH=build vfnav run scenario.yaml
version: 1
vehicle: {type: ackermann, wheelbase: 0.66}
field: @NAME@
law: saturation_free
start: {x: 0, y: -2, heading: 45 deg}
mission:
  path:  # a figure of eight
    closed: true
    max_deviation: 1
    points: [[0, 0], [5, 4], [10, 5], [14, 3], [15, 0], [14, -3], [10, -5], [5, -4],
             [0, 0], [-5, 4], [-10, 5], [-14, 3], [-15, 0], [-14, -3], [-10, -5], [-5, -4]]
  duration: 120  # without it, the vehicle stops after mission.loops laps
