import os
import tomllib
import warnings
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
import tomli_w
from numpy.typing import ArrayLike

from . import _core
from ._arguments import PathLike, instance, path, scalars, vectors
from ._errors import InputError
from ._table import Table, compiled
from ._waiting import interruptible

Overrides: TypeAlias = Mapping[str, Any]


def _plain(value: object, key: str) -> Any:
    """In the types that TOML has."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(name): _plain(item, f"{key}.{name}") for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, key) for item in value]
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, str | int | float):
        return value
    raise InputError(f"{key.lstrip('.')}: a case cannot hold {value!r}")


def _inline(value: Any) -> str:
    """As TOML on one line."""
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{_inline(k)} = {_inline(v)}' for k, v in value.items())}}}"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").strip()


def _assignments(overrides: dict[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in overrides.items():
        if isinstance(value, dict):
            yield from _assignments(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}={_inline(value)}"


def assignments(overrides: Overrides | None) -> list[str]:
    """As the command's --set takes them."""
    plain = _plain({} if overrides is None else overrides, "")
    return list(_assignments(instance(plain, dict, "overrides")))


def cases() -> list[str]:
    """The names of the built-in cases."""
    return _core.cases()


class Case:
    """A case, read and checked. Make one with `load`, `from_dict` or `from_toml`.

    Each takes `overrides` such as {"constants.N": 40, "method.scheme": "sph"}, which act as the
    command's --set does.
    """

    def __init__(self, _compiled: _core.Case) -> None:
        if not isinstance(_compiled, _core.Case):
            raise InputError("make a Case with Case.load, Case.from_dict or Case.from_toml")
        self._compiled = _compiled

    @staticmethod
    def load(file_or_name: PathLike, overrides: Overrides | None = None) -> "Case":
        """Reads a case file, or the built-in case of that name."""
        return Case(_core.Case.load(path(file_or_name, "the case"), assignments(overrides)))

    @staticmethod
    def from_toml(text: str, overrides: Overrides | None = None) -> "Case":
        """Reads the text of a case file. Paths are relative to the working folder."""
        return Case(_core.Case.parse(instance(text, str, "text"), assignments(overrides), "case"))

    @staticmethod
    def from_dict(sections: Mapping[str, Any], overrides: Overrides | None = None) -> "Case":
        """Takes the sections of a case file. Without a "block", the fluid fills the domain."""
        document: dict[str, Any] = {"block": [{}]} | instance(
            _plain(sections, ""), dict, "sections"
        )
        return Case.from_toml(tomli_w.dumps(document), overrides)

    def with_particles(
        self,
        position: ArrayLike,
        *,
        velocity: ArrayLike | None = None,
        pressure: ArrayLike | None = None,
        density: ArrayLike | None = None,
        mass: ArrayLike | None = None,
    ) -> "Case":
        """The case with these particles in place of its blocks. Row k gets the id k.

        The first block gives the fields that are left out, and the mass is then ρ Δx^d.
        """
        position = vectors(position, self.dim, "position")
        columns = dict(zip("xyz", position.T, strict=False))
        if velocity is not None:
            columns.update(zip("uvw", vectors(velocity, self.dim, "velocity").T, strict=False))
        for name, values in (("pressure", pressure), ("density", density), ("mass", mass)):
            if values is not None:
                columns[name] = scalars(values, len(position), name)
        return Case(self._compiled.with_particles({k: v.copy() for k, v in columns.items()}))

    @property
    def dim(self) -> int:
        """1, 2 or 3."""
        return self._compiled.dim()

    @property
    def end_time(self) -> float:
        """time.end"""
        return self._compiled.end_time()

    def to_toml(self) -> str:
        """The case file, with every default filled in."""
        return self._compiled.to_toml()

    def to_dict(self) -> dict[str, Any]:
        """The sections, with every default filled in."""
        return tomllib.loads(self.to_toml())

    def table(self) -> Table:
        """The filter table that the case names."""
        return Table(**interruptible(self._compiled.table).members())

    def __repr__(self) -> str:
        return f"<sphi.Case {self._compiled.title()!r}: {self.dim}D, to t = {self.end_time:g}>"


def prepared(case: Case, table: Table | None) -> tuple[_core.Case, _core.Table]:
    """What a flow starts from. Warns the caller's caller of poor settings."""
    source = instance(case, Case, "case")._compiled
    filters = interruptible(source.table) if table is None else compiled(table)
    for text in source.warnings(filters):
        warnings.warn(text, stacklevel=3)
    return source, filters
