"""A field that is written in Python, compared with ft_c2vf from the same random starts."""

import numpy as np

import vfnav


class Spiral(vfnav.Field):
    """Winds onto a circle through the goal. vfnav derives its curvatures."""

    gain = vfnav.parameter(2.0, above=0, help="pull toward the circle")

    def begin(self, leg: vfnav.Leg) -> None:
        self.radius = 4 / leg.limits.max_curvature
        self.centre_x = leg.goal.x - self.radius * np.sin(leg.goal.heading)
        self.centre_y = leg.goal.y + self.radius * np.cos(leg.goal.heading)

    def vector(self, x: float, y: float) -> tuple[float, float]:
        x, y = x - self.centre_x, y - self.centre_y
        outside = self.gain * (np.hypot(x, y) / self.radius - 1)
        return -y - outside * x, x - outside * y


study = vfnav.study({
    "scenario": {
        "vehicle": {"type": "ackermann", "limits": {"max_speed": 1, "max_curvature": 1}},
        "law": "saturation_free",
        "mission": {"waypoints": [{"x": 0, "y": 4, "heading": np.pi}], "arrival": "entry",
                    "tolerance": {"position": 0.1, "heading": 0.05}},
    },
    "trials": 10,
    "sample": {"start.x": {"uniform": [-11, 11]}, "start.y": {"uniform": [-11, 11]}},
    "variants": {"ft_c2vf": {"field": "ft_c2vf"}, "spiral": {"field": {"type": Spiral, "gain": 3}}},
})
print(study.table)
time, variant = study.trials["time"], study.trials["variant"]
print("spiral's time over ft_c2vf's:", time[variant == "spiral"] / time[variant == "ft_c2vf"])
