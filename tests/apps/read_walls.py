"""Reads the walls of a round tank of radius 1, three layers of 0.1 deep, and checks them."""
import sys

import meshio
import numpy as np

mesh = meshio.read(sys.argv[1])
data = mesh.point_data
radius = np.linalg.norm(mesh.points, axis=1)
assert np.allclose(data["depth"], radius - 1)
assert np.allclose(data["normal"], -mesh.points / radius[:, None])
assert np.isclose(data["volume"].sum(), np.pi * (1.3**2 - 1))
assert not data["wall"].any() and not data["one_sided"].any()
