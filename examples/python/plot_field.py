"""Draws a field with a run on it, into field.png."""

import matplotlib.pyplot as plt
import numpy as np

import vfnav

scenario = {
    "vehicle": {"type": "ackermann", "limits": {"max_speed": 1, "max_curvature": 1}},
    "field": "ft_c2vf",
    "law": "saturation_free",
    "start": {"x": -9, "y": -2, "heading": "90 deg"},
    "mission": {"waypoints": [{"x": 0, "y": 4, "heading": "180 deg"}]},
}
run = vfnav.run(scenario)
grid = vfnav.sample_field(scenario, x=np.linspace(-11, 10, 211), y=np.linspace(-8, 8, 161))

figure, axes = plt.subplots(figsize=(7, 4.8), layout="constrained")
shade = axes.pcolormesh(grid.x, grid.y, abs(grid.along), cmap="Blues", vmin=0, vmax=1)
figure.colorbar(shade, label="the field's curvature (1/m)")
axes.streamplot(grid.x, grid.y, grid.u, grid.v, color="grey", linewidth=0.6, arrowsize=0.8)
axes.plot(run.log["x"], run.log["y"], color="crimson", linewidth=2, label="run")
axes.plot(run.log["x"][0], run.log["y"][0], "ko", label="start")
axes.plot(0, 4, "k<", label="goal")
axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)",
         title=f"ft_c2vf: {run.outcome} after {run.summary['metrics']['time']:.1f} s")
axes.legend(loc="upper right")
figure.savefig("field.png", dpi=110)
