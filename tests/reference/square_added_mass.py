#!/usr/bin/python3
"""Prints the added mass of the square of SPHERIC benchmark 6 at its start, over ρD².

Potential flow, by boundary elements of constant strength. Without the box the exact value is 1.1885
(Newman 1977, table 4.3). Needs NumPy.
"""

import argparse
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = Any

# Points are complex numbers, and the fluid lies to the right of each outline.
SQUARE = [1 + 2j, 2 + 2j, 2 + 3j, 1 + 3j]
BOX = [0j, 5j, 10 + 5j, 10 + 0j]


def panels(corners: list[complex], count: int) -> Array:
    """The starts and the ends of `count` panels on each side, which crowd towards the corners."""
    along = (1 - np.cos(np.linspace(0, np.pi, count, endpoint=False))) / 2
    sides = zip(corners, corners[1:] + corners[:1], strict=True)
    starts = np.concatenate([a + (b - a) * along for a, b in sides])
    return np.array([starts, np.roll(starts, -1)])


def added_mass(outlines: list[list[complex]], count: int) -> float:
    """−∮ φ ∂φ/∂n ds, where the first outline moves along x at unit speed."""
    start, end = np.hstack([panels(corners, count) for corners in outlines])
    length = abs(end - start)
    tangent = (end - start) / length
    middle = (start + end)[:, None] / 2
    local = (middle - start) / tangent
    height = np.maximum(abs(local.imag), 1e-30)

    def integral_of_log(x: Array) -> Array:
        return x * np.log(np.hypot(x, height)) - x + height * np.arctan2(x, height)

    sources = (integral_of_log(local.real) - integral_of_log(local.real - length)) / (2 * np.pi)
    dipoles = np.angle((middle - end) / (middle - start)) / (2 * np.pi)
    np.fill_diagonal(dipoles, 0.5)
    flux = np.where(np.arange(len(start)) < 4 * count, tangent.imag, 0)
    potential = np.linalg.lstsq(dipoles, sources @ flux, rcond=1e-9)[0]
    return float(-(potential * flux * length).sum())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("panels", type=int, help="on each side")
    count = parser.parse_args().panels
    print(f"alone: {added_mass([SQUARE], count):.3f}")
    print(f"in the box: {added_mass([SQUARE, BOX], count):.3f}")


if __name__ == "__main__":
    main()
