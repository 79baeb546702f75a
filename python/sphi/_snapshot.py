from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Array


@dataclass(frozen=True, repr=False, eq=False)
class Snapshot:
    """The fluid particles at one time, by rising id. Each array has a row for each particle.

    `position` and `velocity` have a column for each dimension. `vorticity` has three, and comes
    only from the files of a run with output.vorticity.
    """

    time: float
    id: NDArray[np.int64]
    position: Array
    velocity: Array
    pressure: Array
    density: Array
    mass: Array
    vorticity: Array | None = None

    @property
    def volume(self) -> Array:
        """m/ρ"""
        return self.mass / self.density

    def __len__(self) -> int:
        return len(self.id)

    def __repr__(self) -> str:
        return (
            f"<sphi.Snapshot of {len(self)} particles in {self.position.shape[1]}D "
            f"at t = {self.time:g}>"
        )


def from_flat_arrays(arrays: dict[str, Any], dim: int) -> Snapshot:
    for name, columns in (("position", dim), ("velocity", dim), ("vorticity", 3)):
        if name in arrays:
            arrays[name] = np.ascontiguousarray(arrays[name].reshape(-1, 3)[:, :columns])
    return Snapshot(**arrays)
