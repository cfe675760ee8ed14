# VFNAV_PLUGIN_PATH=build vfnav run scenario.yaml
version: 1
vehicle: {type: ackermann, wheelbase: 0.66}
field: {type: @NAME@, gain: 2}
law: saturation_free
start: {x: 0, y: 0, heading: 0}
mission:
  waypoints:
    - {x: 20, y: 5, heading: 90 deg}
