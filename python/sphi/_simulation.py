import math
import threading
import warnings
from collections.abc import Callable
from typing import TypeAlias

from . import _core
from ._arguments import number, whole
from ._case import Case, prepared
from ._errors import InputError
from ._snapshot import Snapshot, from_flat_arrays
from ._table import Table
from ._waiting import interruptible

Progress: TypeAlias = Callable[[float], object]


def checked_progress(progress: Progress | None) -> Progress:
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function, such as the `update` of a tqdm bar")
    return (lambda _: None) if progress is None else progress


def set_threads(count: int) -> None:
    """Sets how many threads serve this Python thread's calls. No result depends on it."""
    if not 1 <= whole(count, "count") <= 1024:
        raise InputError(f"count must be from 1 to 1024, not {count}")
    _core.set_threads(int(count))


def threads() -> int:
    """How many threads serve this Python thread's calls."""
    return _core.threads()


class Simulation:
    """A case in progress, in memory. It writes no file.

    Args:
        case: What to run.
        table: A filter table in place of the case's own.
    """

    def __init__(self, case: Case, table: Table | None = None) -> None:
        start = prepared(case, table)
        self._flow = interruptible(lambda: _core.start(*start))
        for text in self._flow.warnings():
            warnings.warn(text, stacklevel=2)
        self._case = case
        self._lock = threading.RLock()

    @property
    def case(self) -> Case:
        """What is being run."""
        return self._case

    @property
    def time(self) -> float:
        """The time reached."""
        with self._lock:
            return self._flow.time()

    @property
    def steps(self) -> int:
        """The steps taken."""
        with self._lock:
            return self._flow.steps()

    def step(self) -> None:
        """Takes one step. Raises RunError if the flow diverges."""
        with self._lock:
            self._flow.step(math.inf)

    def advance_to(self, time: float, *, progress: Progress | None = None) -> None:
        """Steps until exactly this time. After Ctrl-C, the simulation can go on.

        Args:
            time: It may lie beyond the case's end, but not in the past.
            progress: Is called with the length of each step, as tqdm's `update` expects.
        """
        report = checked_progress(progress)
        time = number(time, "time")
        with self._lock:
            if time < self.time:
                raise InputError(f"cannot go back to t = {time:g} from t = {self.time:g}")
            while (before := self.time) < time:
                self._flow.step(time)
                report(self.time - before)

    def snapshot(self) -> Snapshot:
        """A copy of the particles."""
        with self._lock:
            return from_flat_arrays(self._flow.snapshot(), self._case.dim)

    def history(self) -> dict[str, float]:
        """The present row of history.csv: totals, and the errors against [exact]."""
        with self._lock:
            return dict(self._flow.history())

    def probes(self) -> dict[str, float]:
        """The present row of probes.csv. A dry probe is NaN."""
        with self._lock:
            return dict(self._flow.probes())

    def forces(self) -> dict[str, float]:
        """The present row of forces.csv: the force and torque on each named wall."""
        with self._lock:
            return dict(self._flow.forces())

    def __repr__(self) -> str:
        title = self._case._compiled.title()
        return f"<sphi.Simulation of {title!r} at t = {self.time:g}, after {self.steps} steps>"
