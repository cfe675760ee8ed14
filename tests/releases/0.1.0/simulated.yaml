version: 1
vehicle: {type: released_vehicle, wheelbase: 1}
field: {type: released_field, gain: 2}
law: {type: released_law, gain: 4}
mission:
  waypoints:
    - {x: 20, y: 5, heading: 90 deg}
    - {x: 0, y: 20}
