#!/usr/bin/env python3
"""Draws the diagrams of the method's pages into docs/images. Needs sphi and matplotlib."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

import sphi

IMAGES = Path(__file__).parents[1] / "docs/images"
BLUE, ORANGE, GREY = "#0072B2", "#D55E00", "#909090"


def filters() -> Figure:
    figure, (space, waves) = plt.subplots(1, 2, figsize=(9, 3.2))
    for n in range(3):
        table = sphi.table("wendland-c6", dim=2, order=n)
        space.plot(table.q[::16], table.phi[::16], label=f"$φ_{n}$" if n else "$φ_0 = w$")
        spectrum = sphi.spectrum(table)
        waves.plot(*np.array([spectrum.k, spectrum.transfer], dtype=float), label=f"n = {n}")
    space.set(xlabel="r/h", title="Wendland C6 in 2D")
    waves.set(xlabel="kh", xlim=(0, 6), title="The transfer function $\\hat φ_n \\hat w$")
    for axes in (space, waves):
        axes.legend()
        axes.grid(color="#e4e4e4")
    return figure


def wall_points() -> Figure:
    figure, axes = plt.subplots(figsize=(7, 3.4))
    radius = 10

    def at(along: float, height: float) -> tuple[float, float]:
        angle = along / radius
        return (radius + height) * np.sin(angle), (radius + height) * np.cos(angle)

    axes.plot(*zip(*(at(s, 0) for s in np.linspace(-6.5, 6.5, 40)), strict=True), "k")
    for layer in (0.5, 1.5, 2.5, 3.5):
        fluid = [at((k + layer) * radius / (radius + layer), layer) for k in range(-12, 9)]
        axes.plot(*np.array([x for x in fluid if abs(x[0]) < 6.3]).T, "o", color=BLUE, alpha=0.45)
    axes.plot(*np.array([at(s, -0.5 - k) for s in range(-6, 7) for k in range(3)]).T, "o", c=GREY)
    axes.plot(*zip(at(0, -2.5), at(0, 0), at(0, 2.5), strict=True), "o--", color=ORANGE)
    for height, name in ((-2.5, "g"), (0, "s"), (2.5, "m")):
        axes.annotate(f"$x_{name}$", at(0.12, height - 0.42), color=ORANGE, size=13)
    axes.add_patch(Circle(at(0, 2.5), 3, fill=False, color=ORANGE, linestyle=":"))
    axes.annotate("", at(-4, 1.3), at(-4, 0), arrowprops={"arrowstyle": "->"})
    axes.text(*at(-3.85, 1), "n", weight="bold")
    axes.text(6.7, 11.5, "fluid", color=BLUE)
    axes.text(6.3, 7.8, "surface")
    axes.text(5.7, 6.4, "dummies", color=GREY)
    axes.text(2.6, 14.3, "the support of the mirror's fit", color=ORANGE)
    axes.set(aspect=1)
    axes.axis("off")
    return figure


def surface_band() -> Figure:
    figure, (flow, share) = plt.subplots(1, 2, figsize=(7, 3), sharey=True, width_ratios=(2, 1))
    h = 2.5

    def theta(depth: np.ndarray) -> np.ndarray:
        y = np.clip(depth / h - 1, 0, 1)
        return np.asarray(3 * y**2 - 2 * y**3)

    x, depth = np.indices((14, 8)).reshape(2, -1)
    flow.scatter(x, depth, 110, theta(depth), cmap="viridis")
    flow.axhline(-0.5, color="k")
    flow.text(0, -0.8, "air")
    flow.set(xticks=[], ylim=(7.6, -1.6), ylabel="distance from the top layer, over Δx")
    line = np.linspace(0, 7.5, 60)
    share.plot(theta(line), line, color=BLUE)
    share.text(0.08, 1.4, "plain SPH")
    share.text(0.92, 6.6, "the scheme", ha="right")
    share.set(xlabel="θ, for h = 2.5 Δx")
    return figure


def main() -> None:
    plt.rcParams.update({"svg.hashsalt": "sphi", "figure.constrained_layout.use": True})
    for draw in (filters, wall_points, surface_band):
        name = draw.__name__.replace("_", "-")
        draw().savefig(IMAGES / f"{name}.svg", metadata={"Date": None})


if __name__ == "__main__":
    main()
