# Yuhesen FR series, from the vendor's ROS drivers and OSGAR's. Not yet tried on a vehicle.
# No source gives the command timeout, the steering limit, or which angle is meant: drive a circle,
# then set angle, track and max_steering in the scenario. The wheelbase is the scenario's.
version: 1
dbc: yuhesen_fr.dbc
bitrate: 500000
period: 0.01
limits: {max_speed: 5, max_steering: 27 deg}   # what the FT-C2VF paper's car does
geometry: {angle: bicycle}
command:
  speed: {signal: Command.Speed}
  steering: {signal: Command.Steering}
  drive:
    - {signal: Command.Gear, value: D, echo: Drive.Gear}
    - {signal: Command.Brake, value: 0}
  reverse:
    - {signal: Command.Gear, value: R, echo: Drive.Gear}
  stop:
    - {signal: Command.Brake, value: 100}
  park:
    - {signal: Command.Gear, value: P}
feedback:
  speed: {signal: Drive.Speed}
  wheel_speeds: [{signal: LeftWheel.Speed}, {signal: RightWheel.Speed}]
  reverse: {signal: Drive.Gear, is: R}
  steering: {signal: Drive.Steering}
  battery: {signal: Battery.Voltage}
  alarms:
    - {signal: Drive.Mode, is: remote, means: remote}
    - {signal: Diagnostics.Estop, is: 1, means: estop, optional: true}
    - {signal: Drive.Mode, above: 1, means: estop}
    - {signal: Diagnostics.Motor, is_not: 0, says: motor controller, optional: true}
    - {signal: Diagnostics.Steering, is_not: 0, says: steering, optional: true}
    - {signal: Diagnostics.BrakeUnit, is_not: 0, says: brake unit, optional: true}
    # Level 2 has been seen beside mere link timeouts, so the bits above stand in for it.
    - {signal: Diagnostics.Level, above: 2, optional: true}
    - {signal: Diagnostics.CommandLink, is: 1, means: standby, optional: true}
    - {signal: Body.FrontBumper, is: 1, says: front bumper, optional: true}
    - {signal: Body.RearBumper, is: 1, says: rear bumper, optional: true}
counters:
  - {signal: Command.Counter}
  - {signal: Drive.Counter}
  - {signal: LeftWheel.Counter}
  - {signal: RightWheel.Counter}
checksums:
  - {signal: Command.Checksum, type: xor}
  - {signal: Drive.Checksum, type: xor}
  - {signal: LeftWheel.Checksum, type: xor}
  - {signal: RightWheel.Checksum, type: xor}
  - {signal: Diagnostics.Checksum, type: xor}
  - {signal: Body.Checksum, type: xor}
  - {signal: Battery.Checksum, type: xor}
