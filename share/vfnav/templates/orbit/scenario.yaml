# VFNAV_PLUGIN_PATH=build vfnav run scenario.yaml
version: 1
vehicle: {type: ackermann, wheelbase: 0.66}
field: {type: @NAME@, centre: {x: 10, y: 5}, radius: 5}
law: saturation_free
start: {x: 0, y: 0, heading: 0}
mission: {duration: 60}
