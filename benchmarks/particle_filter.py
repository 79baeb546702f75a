"""Times from Python what `sphi_benchmarks --benchmark_filter=particle_filter` times from C++."""

import timeit
from typing import Literal

import numpy as np

import sphi


def report(method: Literal["kernel-sums", "consistent"], side: int = 316) -> None:
    lattice = np.indices((side, side)).reshape(2, -1).T
    points = (lattice + np.random.default_rng(1).uniform(-0.3, 0.3, lattice.shape)) / side
    field = np.sin(points[:, 1])
    table = sphi.table("wendland-c6", dim=2, order=1)

    def set_up() -> sphi.ParticleFilter:
        return sphi.ParticleFilter(points, 1 / side**2, table, method=method)

    ready = set_up()
    calls = {"": lambda: ready.gradient(field), " with set-up": lambda: set_up().gradient(field)}
    for name, call in calls.items():
        print(f"{method}{name}: {1e3 * np.median(timeit.repeat(call, number=1, repeat=9)):.0f} ms")


sphi.set_threads(1)
report("kernel-sums")
report("consistent")
