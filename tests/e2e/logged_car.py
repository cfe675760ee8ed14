"""A car that shares no code with vfnav, and the log that its own software might write."""

import math
import random
from collections import deque
from dataclasses import dataclass

GRAVITY = 9.81
STEP = 0.001  # s, of Euler's method
Row = dict[str, float]


@dataclass(frozen=True)
class Car:
    """Angles are in degrees. The other names are those of `vehicle.response`."""

    wheelbase: float = 0.65
    delay: float = 0.08
    speed_lag: float = 0.3
    steering_lag: float = 0.12
    steering_bias: float = -1.0
    steering_gain: float = 0.96
    steering_backlash: float = 1.5
    heading_offset: float = 1.2
    understeer: float = 3.0
    side_slip: float = 2.0
    dead_band: float = 0.12
    max_braking: float = math.inf  # m/s²
    sensor_ahead: float = 0.0  # m from the rear axle


def driver(time: float) -> tuple[float, float]:
    """A speed and a steering angle: a slow start, steps of both, and then a while in reverse."""
    if time < 6:
        return 0.05 * time, 0.0
    speed = (3.0, 1.0, 2.5, 0.6)[int(time / 2.9) % 4] if time < 36 else -1.0
    return speed, (0.3, 0.22, -0.1, -0.3, -0.25, 0.05, 0.0)[int(time / 1.1) % 7]


def drive(car: Car, seed: int = 1) -> list[Row]:
    """45 s, with a row every 10 to 40 ms, and 1 cm, 0.1° and 1 cm/s of noise."""
    noise = random.Random(seed)
    x = y = heading = speed = servo = linkage = yaw_rate = next_row = 0.0
    command = (0.0, 0.0)
    on_the_way = deque([command] * round(car.delay / STEP))
    play = math.radians(car.steering_backlash) / 2
    rows = []
    for time in (STEP * count for count in range(round(45 / STEP))):
        if time >= next_row:
            next_row = time + noise.uniform(0.01, 0.04)
            command = driver(time)
            measured = heading + math.radians(car.heading_offset + noise.gauss(0, 0.1))
            rows.append({
                "time": time,
                "speed_cmd": command[0],
                "steering_cmd": command[1],
                "x": x + car.sensor_ahead * math.cos(heading) + noise.gauss(0, 0.01),
                "y": y + car.sensor_ahead * math.sin(heading) + noise.gauss(0, 0.01),
                "heading": math.remainder(measured, math.tau),
                "speed": speed + noise.gauss(0, 0.01),
            })
        on_the_way.append(command)
        wanted_speed, wanted_steering = on_the_way.popleft()
        obeyed = wanted_speed if abs(wanted_speed) >= car.dead_band else 0
        acceleration = (obeyed - speed) / car.speed_lag
        speed += STEP * (max(acceleration, -car.max_braking) if speed > 0 else acceleration)
        servo += STEP * (wanted_steering - servo) / car.steering_lag
        linkage = min(max(linkage, servo - play), servo + play)
        cornering = abs(speed) * yaw_rate / GRAVITY
        wheel = car.steering_gain * linkage + math.radians(
            car.steering_bias - car.understeer * cornering
        )
        yaw_rate = speed * math.tan(wheel) / car.wheelbase
        course = heading + STEP * yaw_rate / 2 - math.radians(car.side_slip) * cornering
        x += STEP * speed * math.cos(course)
        y += STEP * speed * math.sin(course)
        heading += STEP * yaw_rate
    return rows
