from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Array, PathLike, doubles, instance, optional_number, path, whole
from ._errors import InputError
from ._waiting import interruptible

_COLUMNS = ("q", "w", "dw_dq", "phi", "dphi_dq")


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Table:
    """A filter pair w, φ_n and its slopes, for h = 1, at rising q from 0 to the support.

    `sphi.table` computes one, and this constructor builds one from arrays. w must be normalized.
    Without `phi` and `dphi_dq`, φ = w and the order is 0. The arrays are read-only.
    """

    q: Array
    w: Array
    dw_dq: Array
    phi: Array
    dphi_dq: Array
    dim: int
    order: int
    kernel: str
    _compiled: _core.Table

    def __init__(
        self,
        q: ArrayLike,
        w: ArrayLike,
        dw_dq: ArrayLike,
        phi: ArrayLike | None = None,
        dphi_dq: ArrayLike | None = None,
        *,
        dim: int,
        order: int = 0,
        kernel: str = "custom",
    ) -> None:
        if phi is None and dphi_dq is None and order == 0:
            phi, dphi_dq = w, dw_dq
        if phi is None or dphi_dq is None:
            raise InputError("give both phi and dphi_dq, or neither and the order 0")
        given = dict(zip(_COLUMNS, (q, w, dw_dq, phi, dphi_dq), strict=True))
        columns = [doubles(values, name).copy() for name, values in given.items()]
        for name, column in zip(_COLUMNS, columns, strict=True):
            if column.ndim != 1 or column.size < 2 or column.shape != columns[0].shape:
                raise InputError(
                    f"{name} has the shape {column.shape}; all columns must be flat, "
                    "and of one length of 2 or more"
                )
            if not np.isfinite(column).all():
                raise InputError(f"{name} is not finite in row {np.argmin(np.isfinite(column))}")
            column.flags.writeable = False
        described = instance(kernel, str, "kernel"), whole(dim, "dim"), whole(order, "order")
        vars(self).update(
            zip((*_COLUMNS, "kernel", "dim", "order"), (*columns, *described), strict=True)
        )
        vars(self)["_compiled"] = _core.table_from_columns(*described, self.support, columns)

    @property
    def support(self) -> float:
        """The radius of w and φ, in units of h."""
        return float(self.q[-1])

    @staticmethod
    def read(file: PathLike) -> "Table":
        """Reads a table file, such as `sphi table` writes."""
        return Table(**_core.read_table(path(file, "file")).members())

    def save(self, file: PathLike) -> None:
        """Writes a table file. It reads back as the same doubles."""
        self._compiled.save(path(file, "file"))

    def transform(self, k: ArrayLike) -> tuple[Array, Array]:
        """ŵ and φ̂ at the wavenumbers k, in units of 1/h, by quadrature in doubles."""
        k = doubles(k, "k")
        both = _core.transform(self._compiled, k.ravel()).reshape(*k.shape, 2)
        return both[..., 0], both[..., 1]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and all(
            np.array_equal(value, getattr(other, name))
            for name, value in self.__getstate__().items()
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_compiled"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Table.__init__(self, **state)

    def __repr__(self) -> str:
        return (
            f"<sphi.Table of {self.kernel!r}: {self.dim}D, order {self.order}, "
            f"{len(self.q)} rows up to q = {self.support:g}>"
        )


def compiled(table: object) -> _core.Table:
    return instance(table, Table, "table")._compiled


def table(kernel: str, dim: int, order: int, *, support: float | None = None) -> Table:
    """Computes w and φ_n in arbitrary precision, and rounds them to doubles.

    Args:
        kernel: A name, or a formula in q.
        dim: 1, 2 or 3.
        order: n of φ_n. Its gradient must be continuous.
        support: That of a formula, 2 by default, or where the Gaussian is cut off.
    """
    described = instance(kernel, str, "kernel"), whole(dim, "dim"), whole(order, "order")
    support = optional_number(support, "support")
    return Table(**interruptible(lambda: _core.make_table(*described, support)).members())
