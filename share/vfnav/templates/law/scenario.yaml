# VFNAV_PLUGIN_PATH=build vfnav run scenario.yaml
version: 1
vehicle: {type: ackermann, wheelbase: 0.66}
field: ft_c2vf
law: {type: @NAME@, gain: 4}
start: {x: 0, y: 0, heading: 0}
mission:
  waypoints:
    - {x: 20, y: 5, heading: 90 deg}
