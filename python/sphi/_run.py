import csv
import json
import tomllib
import warnings
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from . import _core
from ._arguments import Array, PathLike, number, path, whole
from ._case import Case, assignments, prepared
from ._errors import InputError
from ._simulation import Progress, checked_progress
from ._snapshot import Snapshot, from_flat_arrays
from ._table import Table


class Run:
    """Reads a run's folder, also while the run goes on. Each access reads the files anew."""

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(path(folder, "folder")).absolute()
        if not (self.folder / "case.toml").is_file():
            raise InputError(f"{self.folder} is no run's folder: it has no case.toml")

    def _text(self, name: str) -> str:
        file = self.folder / name
        return file.read_text(encoding="utf-8") if file.exists() else ""

    def _series(self, name: str) -> dict[str, Array]:
        lines = self._text(name).split("\n")[:-1]  # without a row that is being written
        header, *rows = csv.reader(lines or [""])
        try:
            cells = np.array([[float(cell or "nan") for cell in row] for row in rows])
            return dict(zip(header, cells.reshape(len(rows), len(header)).T, strict=True))
        except ValueError as error:
            raise InputError(f"{self.folder / name} is damaged: {error}") from None

    def _snapshots(self) -> list[ElementTree.Element]:
        try:
            return list(ElementTree.fromstring(self._text("run.pvd") or "<none/>").iter("DataSet"))
        except ElementTree.ParseError as error:
            raise InputError(f"{self.folder / 'run.pvd'} is damaged: {error}") from None

    @property
    def case(self) -> Case:
        """The case, with every default filled in."""
        return Case.load(self.folder / "case.toml")

    @property
    def summary(self) -> dict[str, Any]:
        """summary.json. It is empty until the run has reached its end."""
        return dict(json.loads(self._text("summary.json") or "{}"))

    @property
    def history(self) -> dict[str, Array]:
        """The columns of history.csv."""
        return self._series("history.csv")

    @property
    def probes(self) -> dict[str, Array]:
        """The columns of probes.csv. A dry probe is NaN."""
        return self._series("probes.csv")

    @property
    def forces(self) -> dict[str, Array]:
        """The columns of forces.csv. It is empty if no wall has a name."""
        return self._series("forces.csv")

    @property
    def times(self) -> Array:
        """The times of the snapshots."""
        return np.array([float(entry.attrib["timestep"]) for entry in self._snapshots()])

    def snapshot(self, index: int = -1) -> Snapshot:
        """A snapshot, counted as in a list; by default the last."""
        entries = self._snapshots()
        if not -len(entries) <= whole(index, "index") < len(entries):
            raise InputError(f"there is no snapshot {index}: {self.folder} has {len(entries)}")
        arrays = _core.read_snapshot(str(self.folder / entries[index].attrib["file"]))
        return from_flat_arrays(
            arrays, len(tomllib.loads(self._text("case.toml"))["domain"]["min"])
        )

    def __repr__(self) -> str:
        return f"<sphi.Run in {str(self.folder)!r}, with {len(self.times)} snapshots>"


class _Reporter:
    """Turns the times that a run reaches into the increments that `progress` takes."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress = checked_progress(progress)
        self._time = 0.0

    def __call__(self, time: float) -> None:
        if time > self._time:
            self._progress(time - self._time)
        self._time = time

    def finish(self, folder: str, messages: list[str]) -> Run:
        results = Run(folder)
        self(results.summary["time"])
        for text in messages:
            warnings.warn(text, stacklevel=3)
        return results


def run(
    case: Case,
    folder: PathLike,
    *,
    table: Table | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Runs a case to its end and writes its folder, as `sphi run` does.

    Ctrl-C writes a checkpoint, from which `resume` goes on.

    Args:
        case: What to run.
        folder: Where to write.
        table: A filter table in place of the case's own. The checkpoint holds it, but case.toml
            does not name it.
        overwrite: Replaces the results that the folder holds.
        progress: Is called with the length of each step, as tqdm's `update` expects.
    """
    reporter, folder = _Reporter(progress), path(folder, "folder")
    source, filters = prepared(case, table)
    return reporter.finish(folder, _core.run(source, filters, folder, bool(overwrite), reporter))


def resume(folder: PathLike, *, end: float | None = None, progress: Progress | None = None) -> Run:
    """Goes on from a folder's checkpoint, to the same bits as a run that was never stopped.

    Args:
        folder: That of the run.
        end: A new end time.
        progress: As in `run`. Its first call has the time of the checkpoint.
    """
    reporter, folder = _Reporter(progress), path(folder, "folder")
    overrides = assignments(None if end is None else {"time.end": number(end, "end")})
    return reporter.finish(folder, _core.resume(folder, overrides, reporter))
