# A car like the paper's: a Yuhesen FR behind a serial CAN adapter, and a Bynav or NovAtel unit on
# Ethernet. With an origin, x and y are metres east and north of it.
vehicle:
  type: ackermann
  wheelbase: 0.66
  limits: {max_speed: 2, max_yaw_rate: 1.5, min_turn_radius: 1.3}
field: route
law: precise
origin: {latitude: 28.23, longitude: 112.87}
mission:
  waypoints:
    - {x: 10, y: 4, heading: 90 deg, pause: 2}
    - {x: 0, y: 0, heading: -90 deg}
hardware:
  chassis: {type: can, profile: yuhesen_fr, link: slcan, device: /dev/ttyACM0}
  pose: {type: novatel, device: "tcp://192.168.8.151:3333"}
  geofence:
    polygon: [{x: -8, y: -8}, {x: 18, y: -8}, {x: 18, y: 15}, {x: -8, y: 15}]
