# AgileX Hunter 2.0, from the vendor's CAN specification v2.1. Not yet tried on a vehicle.
version: 1
dbc: hunter.dbc
bitrate: 500000
period: 0.02
command_timeout: 0.5
limits: {max_speed: 1.5, max_steering: 0.576}
geometry: {angle: inner_wheel, wheelbase: 0.65, track: 0.605}
command:
  speed: {signal: MotionCommand.Speed}
  steering: {signal: MotionCommand.Steering}
  enable:
    - {signal: ModeCommand.Mode, value: can, echo: Status.Mode}
    - {signal: BrakeCommand.Brake, value: released, echo: Status.Brake}
  park:
    - {signal: BrakeCommand.Brake, value: applied}
feedback:
  speed: {signal: Motion.Speed}
  steering: {signal: Motion.Steering}
  battery: {signal: Status.Battery}
  fault_code: Status.Faults
  alarms:
    - {signal: Status.State, is: estop, means: estop}
    - {signal: Status.State, above: 1}
    # The vendor's sources give the remote as mode 2 or 3.
    - {signal: Status.Mode, above: 1, means: remote}
    - {signal: Status.Faults, any_bits: 0x0001, says: low battery}
    - {signal: Status.Faults, any_bits: 0x0038, says: a motor driver is lost}
    # For the next bits, specification v2.1 differs from the manual and the SDK. Either reading of a
    # failure stops the vehicle. A remote that is switched off (0x0004 or 0x0400) is no failure.
    - {signal: Status.Faults, any_bits: 0x0040, says: a motor driver is too hot or lost}
    - {signal: Status.Faults, any_bits: 0x0080, says: overcurrent or steering encoder lost}
    - {signal: Status.Faults, any_bits: 0x4100, says: motor driver error}
    # A lack of commands sets one of these two, so they must not keep the first commands from
    # going out. The vehicle moves only while both are clear.
    - {signal: Status.Faults, any_bits: 0x1000, means: standby, says: command link lost}
    - {signal: Status.Faults, any_bits: 0x0200, means: standby, says: steering encoder or command link lost}
counters:
  - {signal: Status.Counter}
