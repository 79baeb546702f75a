#!/usr/bin/python3
"""Prints the surface of a dam break from potential flow, for carried_curves.cpp.

The method shares nothing with the solver: boundary elements on the free surface alone, which moves
with the fluid (Longuet-Higgins and Cokelet 1976). Images stand for the bed and the back wall. The
column is 2 long and 1 deep, g is 1, and points are complex numbers. Needs NumPy and SciPy.
"""

import argparse
from typing import Any, TypeAlias

import numpy as np
from scipy.interpolate import CubicSpline

Array: TypeAlias = Any

LENGTH = 2.0
PROFILE_TIME = 2.0
FAR_WALL = 1610 / 300
SENSOR_HEIGHT = 3 / 300


def normal_velocity(z: Array, potential: Array) -> Array:
    """On each straight panel, from Green's identity at the panels' middles."""
    middle, length = (z[1:] + z[:-1]) / 2, abs(np.diff(z))
    single, double = np.zeros((2, len(middle), len(middle)))
    for k, image in enumerate((middle, middle.conj(), -middle.conj(), -middle)):
        start = (image[:, None] - z[:-1]) * length / np.diff(z)
        end = start - length
        angle = np.angle(end / start)
        if k == 0:
            np.fill_diagonal(angle, 0)
        single += start.real * np.log(abs(start)) - end.real * np.log(abs(end))
        single += start.imag * angle - length
        double -= angle
    on_panels = (potential[1:] + potential[:-1]) / 2
    return np.linalg.solve(single, double @ on_panels - double.sum(axis=1) * on_panels)


def rates(state: Array) -> Array:
    """dz/dt = u, and Bernoulli's d(potential)/dt = |u|²/2 - y."""
    z, potential = state[0], state[1].real
    length = abs(np.diff(z))
    on_panels = (
        (np.diff(potential) / length + 1j * normal_velocity(z, potential)) * np.diff(z) / length
    )
    between = (on_panels[1:] * length[:-1] + on_panels[:-1] * length[1:]) / (
        length[1:] + length[:-1]
    )
    toe = (1.5 * on_panels[-1] - 0.5 * on_panels[-2]).real
    u = np.r_[1j * on_panels[0].imag, between, toe]
    return np.array([u, abs(u) ** 2 / 2 - z.imag])


def respaced(state: Array, panels: int) -> Array:
    """Panels that shorten towards the toe."""
    arc = np.r_[0, np.cumsum(abs(np.diff(state[0])))]
    to_toe = np.linspace(1, 0, panels + 1)
    return CubicSpline(arc, state, axis=1)(arc[-1] * (1 - to_toe * (1 + 3 * to_toe) / 4))


def first_state(panels: int) -> Array:
    """The column's upper corner is rounded over a few panels."""
    radius = 8 / panels
    z = np.r_[
        np.linspace(0, LENGTH - radius, panels, endpoint=False) + 1j,
        LENGTH - radius + 1j * (1 - radius) + radius * np.exp(1j * np.linspace(np.pi / 2, 0, 10)),
        LENGTH + 1j * np.linspace(1 - radius, 0, panels)[1:],
    ]
    return respaced(np.array([z, np.zeros_like(z)]), panels)


def step(state: Array, dt: float) -> Array:
    """The midpoint rule. A fourth difference removes the sawtooth that such markers grow."""
    state = state + dt * rates(state + dt / 2 * rates(state))
    state[:, 2:-2] -= 0.02 * np.diff(state, 4)
    return respaced(state, state.shape[1] - 1)


def depth(state: Array, x: Array) -> Array:
    return np.interp(x, state[0].real, state[0].imag, right=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("panels", type=int)
    panels = parser.parse_args().panels
    steps_to_profile = 3 * panels
    dt = PROFILE_TIME / steps_to_profile
    state, steps = first_state(panels), 0
    while depth(state, FAR_WALL) < SENSOR_HEIGHT:
        state, steps = step(state, dt), steps + 1
        if steps == steps_to_profile:
            print(f"The depth at t = {PROFILE_TIME}, every 0.1 from x = 0:")
            print(", ".join(f"{y:.3f}" for y in depth(state, np.arange(0, 4.85, 0.1))))
    print(f"The surge is {SENSOR_HEIGHT} deep at x = {FAR_WALL:.3f} at t = {steps * dt:.3f}")
    area = np.diff(state[0].real) @ (state[0, 1:] + state[0, :-1]).imag / 2
    print(f"The area is then {area:.4f}")


if __name__ == "__main__":
    main()
