# An AgileX Hunter 2.0 on SocketCAN, with a dual-antenna RTK receiver.
#   vfnav run THIS                         in simulation
#   vfnav emulate THIS                     with emulated devices, and no vehicle
#   vfnav run THIS --mode hardware         a dry run; add --arm to drive
vehicle:
  type: ackermann
  wheelbase: 0.65
  limits: {max_speed: 1, min_turn_radius: 1.4}
field: route
law: precise
mission:
  waypoints:
    - {x: 6, y: 2, heading: 45 deg}
hardware:
  chassis: {type: can, profile: hunter2, link: socketcan, device: can0}
  pose: {type: nmea, device: /dev/ttyUSB0, antenna: {x: 0.3, y: 0}}
  geofence: {radius: 12}
