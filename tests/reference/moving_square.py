#!/usr/bin/python3
"""Prints the drag of SPHERIC benchmark 6 from a finite-volume solution, for carried_curves.cpp.

The method shares nothing with the solver: incompressible flow on a staggered grid, with central
differences, Adams-Bashforth steps and an exact projection. The grid moves with the square, so the
square's faces lie on it. Only the upper half is solved. Needs NumPy and SciPy.
"""

import argparse
import math
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

Array: TypeAlias = Any

VISCOSITY = 0.01
END = 8.0
HALF_WINDOW = 0.1


def speed(t: float) -> float:
    middle, width = 0.525652151, 0.14142151 * math.sqrt(2)
    return (math.erf((t - middle) / width) + math.erf(middle / width)) / 2


class Flow:
    """u and v on the cells' faces, as seen from the square, which has n cells along a side."""

    def __init__(self, n: int) -> None:
        self.n, self.h = n, 1 / n
        self.cells = (10 * n, 5 * n // 2)
        self.u = np.zeros((self.cells[0] + 1, self.cells[1]))
        self.v = np.zeros((self.cells[0], self.cells[1] + 1))
        self.back, self.top = n, n // 2
        self.factorize()

    @property
    def front(self) -> int:
        return self.back + self.n

    def factorize(self) -> None:
        self.fluid = np.ones(self.cells, bool)
        self.fluid[self.back:self.front, :self.top] = False
        self.open_u = self.fluid[1:] & self.fluid[:-1]
        self.open_v = self.fluid[:, 1:] & self.fluid[:, :-1]
        number = np.cumsum(self.fluid).reshape(self.cells) - 1
        rows = np.concatenate([number[1:][self.open_u], number[:, 1:][self.open_v]])
        columns = np.concatenate([number[:-1][self.open_u], number[:, :-1][self.open_v]])
        links = sparse.coo_matrix((np.ones(len(rows)), (rows, columns)), (self.fluid.sum(),) * 2)
        links = links + links.T
        laplacian = links - sparse.diags(np.asarray(links.sum(1)).ravel() + 1e-12)
        self.poisson = splu(laplacian.tocsc(), permc_spec="MMD_AT_PLUS_A")

    def move_box(self, *fields: Array) -> None:
        """The box's ends move back by one cell, and so do these fields on the grid."""
        for field in (self.u, self.v, *fields):
            field[1:] = field[:-1].copy()
        self.back += 1
        self.factorize()

    def fluxes(self, U: float) -> tuple[Array, Array, Array, Array]:
        """Viscous stress less momentum flux: xx and yy in the cells, xy and yx at their corners."""
        u, v, h = self.u, self.v, self.h
        du_dy, dv_dx, corner_u, corner_v = np.zeros((4, self.cells[0] + 1, self.cells[1] + 1))
        du_dy[:, 1:-1] = np.diff(u, axis=1) / h
        du_dy[:, -1] = 2 * (-U - u[:, -1]) / h
        du_dy[self.back + 1:self.front, self.top] *= 2
        dv_dx[1:-1] = np.diff(v, axis=0) / h
        dv_dx[0], dv_dx[-1] = 2 * v[0] / h, -2 * v[-1] / h
        dv_dx[[self.back, self.front], :self.top] *= 2
        corner_u[:, 1:-1] = (u[:, 1:] + u[:, :-1]) / 2
        corner_v[1:-1] = (v[1:] + v[:-1]) / 2
        corner_v[0], corner_v[-1] = v[0], v[-1]  # between its moves, the box's ends let fluid pass
        return (VISCOSITY * np.diff(u, axis=0) / h - (u[1:] + u[:-1]) ** 2 / 4,
                VISCOSITY * np.diff(v, axis=1) / h - (v[:, 1:] + v[:, :-1]) ** 2 / 4,
                VISCOSITY * du_dy - corner_u * corner_v,
                VISCOSITY * dv_dx - corner_u * corner_v)

    def project(self, dt: float) -> Array:
        """Makes the flow free of divergence, and returns the pressure."""
        outflow = np.diff(self.u, axis=0) + np.diff(self.v, axis=1)
        p = np.zeros(self.cells)
        p[self.fluid] = self.poisson.solve(outflow[self.fluid] * self.h / dt)
        self.u[1:-1] -= dt / self.h * np.diff(p, axis=0) * self.open_u
        self.v[:, 1:-1] -= dt / self.h * np.diff(p, axis=1) * self.open_v
        return p


def drag_history(n: int) -> tuple[Array, Array]:
    flow = Flow(n)
    h = flow.h
    steps = math.ceil(END / min(0.15 * h, 0.1 * h * h / VISCOSITY))
    dt = END / steps
    last_du, last_dv = np.zeros_like(flow.u[1:-1]), np.zeros_like(flow.v[:, 1:-1])
    travelled = 0.0
    drag = np.zeros(steps)
    for step in range(steps):
        before, after = speed(step * dt), speed((step + 1) * dt)
        xx, yy, xy, yx = flow.fluxes(before)
        du = (np.diff(xx, axis=0) + np.diff(xy, axis=1)[1:-1]) / h
        dv = (np.diff(yy, axis=1) + np.diff(yx, axis=0)[:, 1:-1]) / h
        flow.u[1:-1] += dt * (1.5 * du - 0.5 * last_du) * flow.open_u
        flow.v[:, 1:-1] += dt * (1.5 * dv - 0.5 * last_dv) * flow.open_v
        flow.u[0] = flow.u[-1] = -after
        push = flow.project(dt) - xx
        # In this frame p also accelerates the fluid that the square's cells stand in for.
        on_half = h * ((push[flow.front] - push[flow.back - 1])[:flow.top].sum()
                       - xy[flow.back:flow.front + 1, flow.top].sum())
        drag[step] = 2 * (2 * on_half - (1 + h) * (after - before) / dt)
        last_du, last_dv = du, dv
        travelled += dt * (before + after) / 2
        if travelled > (flow.back - n + 0.5) * h:
            flow.move_box(last_du, last_dv)
    return (np.arange(steps) + 0.5) * dt, drag


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cells", type=int, help="along the square's side; an even number")
    t, drag = drag_history(parser.parse_args().cells)
    for time in np.linspace(0, END, 161):
        print(f"{time:.2f},{drag[abs(t - time) <= HALF_WINDOW].mean():.3f}")


if __name__ == "__main__":
    main()
