# A short drive for `vfnav identify`: a figure of eight. The speed first rises very slowly, and then
# the speed and the steering change in steps. The car weaves, which is intended.
# Put in your own vehicle and hardware, and keep `response` as it is here.
version: 1
timeout: 120
compensate: false
vehicle:
  type: ackermann
  wheelbase: 0.66
  limits: {min_speed: 0, max_speed: 1.2, max_yaw_rate: 1.5, max_curvature: 0.7692}
  response: {delay: 0}   # nothing is known yet
field: {type: route, curvature_share: 0.5, max_offset: 2}
law: calibration
mission:
  waypoints:
    - {x: 5, y: 0, heading: 0}
    - {x: 5, y: 6, heading: 180 deg}
    - {x: -5, y: 0, heading: 180 deg}
    - {x: -5, y: 6, heading: 0}
  tolerance: {position: 1.5, heading: 60 deg}
sim:   # what `identify` should find in a simulated or emulated run
  response: {delay: 0.1, speed_lag: 0.4, steering_lag: 0.15, max_steering_rate: 0.7}
  steering_bias: 1.5 deg
  noise: {position: 0.01, heading: 0.002}
hardware:
  chassis: {type: can, profile: yuhesen_fr, link: slcan, device: /dev/ttyACM0}
  pose: {type: nmea, device: /dev/ttyUSB0}
  geofence: {radius: 15}
