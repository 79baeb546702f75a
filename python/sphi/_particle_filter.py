from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, doubles, optional_number, scalars, vectors
from ._errors import InputError
from ._table import Table, compiled


class ParticleFilter:
    """A table's filter pair and its operators, on particles from anywhere.

    A field has a row for each point, of any shape: a scalar, a vector or a tensor. A result that
    the particles around a point cannot give is NaN.

    Args:
        points: The shape is (n, table.dim).
        volumes: One for each point, or one for all.
        table: The filter pair w, φ_n.
        method: "kernel-sums" is the paper's. It has the order 2n + 2 only on a lattice, and away
            from open edges. "consistent" fits a polynomial of degree 2n + 2, and keeps that order
            on any points.
        h: The smoothing length; by default 2.5 times the d-th root of the mean volume.
        period: The length of a periodic box, for all axes or for each. 0 leaves an axis open.
    """

    def __init__(
        self,
        points: ArrayLike,
        volumes: ArrayLike,
        table: Table,
        *,
        method: Literal["kernel-sums", "consistent"] = "kernel-sums",
        h: float | None = None,
        period: ArrayLike | None = None,
    ) -> None:
        filters = compiled(table)
        if not isinstance(method, str) or method not in ("kernel-sums", "consistent"):
            raise InputError(f"method must be 'kernel-sums' or 'consistent', not {method!r}")
        points = vectors(points, table.dim, "points")
        periods = scalars(0 if period is None else period, table.dim, "period")
        self._count, self._dim, self._method = len(points), table.dim, method
        self._compiled = _core.make_particle_filter(
            points,
            scalars(volumes, len(points), "volumes"),
            filters,
            method == "consistent",
            optional_number(h, "h"),
            np.pad(periods, (0, 3 - table.dim)).tolist(),
        )

    def _field(self, field: ArrayLike) -> Array:
        array = doubles(field, "field")
        if array.shape[:1] != (self._count,):
            raise InputError(
                f"field must have a row for each of the {self._count} points, but "
                f"its shape is {array.shape}"
            )
        return array

    @property
    def h(self) -> float:
        """The smoothing length."""
        return self._compiled.h()

    def filter(self, field: ArrayLike) -> Array:
        """w ∗ f"""
        field = self._field(field)
        return self._compiled.filter(field).reshape(field.shape)

    def deconvolve(self, field: ArrayLike) -> Array:
        """φ_n ∗ f, which undoes `filter` to the order 2n + 2."""
        field = self._field(field)
        return self._compiled.deconvolve(field).reshape(field.shape)

    def gradient(self, field: ArrayLike) -> Array:
        """∇f, on a new last axis: gradient(u)[i, a, b] is ∂u_a/∂x_b."""
        field = self._field(field)
        return self._compiled.gradient(field).reshape(*field.shape, self._dim)

    def laplacian(self, field: ArrayLike) -> Array:
        """∇²f"""
        field = self._field(field)
        return self._compiled.laplacian(field).reshape(field.shape)

    def interpolate(self, field: ArrayLike, at: ArrayLike) -> Array:
        """The field at other points, whose shape is (m, dim)."""
        field, at = self._field(field), vectors(at, self._dim, "at")
        return self._compiled.interpolate(field, at).reshape(len(at), *field.shape[1:])

    def __repr__(self) -> str:
        return (
            f"<sphi.ParticleFilter on {self._count} points in {self._dim}D: "
            f"{self._method}, h = {self.h:g}>"
        )
