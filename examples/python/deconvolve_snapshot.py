"""Filters the vorticity of a snapshot, and restores it. The particles could be from any code."""

import matplotlib.pyplot as plt
import numpy as np

import sphi

case = sphi.Case.load("shear-layer", {"constants.N": 48, "method.scheme": "sphi-consistent"})
simulation = sphi.Simulation(case)
simulation.advance_to(1)
snapshot = simulation.snapshot()

table = sphi.table("wendland-c6", dim=2, order=1)
ops = sphi.ParticleFilter(snapshot.position, snapshot.volume, table, method="consistent", period=1)
grad_u = ops.gradient(snapshot.velocity)
vorticity = grad_u[:, 1, 0] - grad_u[:, 0, 1]
filtered = ops.filter(vorticity)
fields = {"original": vorticity, "filtered": filtered, "deconvolved": ops.deconvolve(filtered)}

figure, panels = plt.subplots(1, 3, figsize=(11, 4), layout="constrained")
limit = np.abs(vorticity).max()
losses = {}
for panel, (name, field) in zip(panels, fields.items(), strict=True):
    losses[name] = np.linalg.norm(field - vorticity) / np.linalg.norm(vorticity)
    panel.scatter(*snapshot.position.T, c=field, s=18, cmap="RdBu_r", vmin=-limit, vmax=limit)
    panel.set(title=f"{name}: {losses[name]:.1%} off", aspect="equal")
figure.savefig("deconvolve_snapshot.png")
