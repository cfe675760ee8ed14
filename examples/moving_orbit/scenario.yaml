# cmake -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build
# VFNAV_PLUGIN_PATH=build vfnav run scenario.yaml
version: 1
vehicle:
  type: unicycle
  limits: {max_speed: 1, max_yaw_rate: 1, max_curvature: 1}
field: {type: moving_orbit, radius: 5, drift: 0.3}
law: gvf  # it holds a constant speed, as the field assumes
start: {x: -12, y: -6, heading: 0}
mission: {duration: 120}
