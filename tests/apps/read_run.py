"""Reads the folder of a short Taylor-Green run with outside readers, and checks it."""
import json
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import meshio
import numpy as np

folder = Path(sys.argv[1])
entries = xml.parse(folder / "run.pvd").findall(".//DataSet")
assert [float(entry.get("timestep")) for entry in entries] == [0, 0.02, 0.04, 0.05]

for entry in entries:
    mesh = meshio.read(folder / entry.get("file"))
    assert mesh.points.dtype == np.float64 and mesh.points.shape == (400, 3)
    assert list(mesh.point_data["id"]) == list(range(400))
    assert np.all((mesh.points[:, :2] >= 0) & (mesh.points[:, :2] <= 1))
    x, y = 2 * np.pi * mesh.points.T[:2]
    exact = np.stack([-np.cos(x) * np.sin(y), np.sin(x) * np.cos(y), 0 * x], axis=1)
    exact *= np.exp(-8 * np.pi**2 * float(entry.get("timestep")) / 100)
    error = np.linalg.norm(mesh.point_data["velocity"] - exact) / np.linalg.norm(exact)
    if entry is entries[0]:
        assert error < 1e-14
        pressure = -(np.cos(2 * x) + np.cos(2 * y)) / 4
        density = (1 + 0.07 * pressure) ** (1 / 7)
        assert np.allclose(mesh.point_data["pressure"], pressure, rtol=0, atol=1e-14)
        assert np.allclose(mesh.point_data["density"], density, rtol=1e-14, atol=0)
        assert np.allclose(mesh.point_data["mass"], density / 400, rtol=1e-14, atol=0)

summary = json.loads((folder / "summary.json").read_text())
assert abs(summary["velocity_error"] - error) < 1e-12
assert summary["particles"] == 400 and summary["evaluations"] == 4 * summary["steps"]
assert abs(summary["mean_neighbors"] - (np.pi * 25 - 1)) < 1
history = np.genfromtxt(folder / "history.csv", delimiter=",", names=True)
energy = np.sum(mesh.point_data["mass"] * np.sum(mesh.point_data["velocity"] ** 2, axis=1)) / 2
assert history["time"][-1] == 0.05 and abs(history["kinetic_energy"][-1] - energy) < 1e-14
