"""Filter toolkit and reference solver for SPH-i, unsmoothed particle hydrodynamics.

The toolkit: `kernels`, `moments`, `table`, `spectrum` and `advise`.
The solver: `Case`, `Simulation`, `run`, `resume` and `Run`.
Filters on any particles: `ParticleFilter`.

Bad input raises `InputError`, which is a `ValueError`.
"""

from . import _core
from ._case import Case, cases
from ._errors import InputError, RunError
from ._moments import Kernel, Moments, PiMultiple, kernels, moments
from ._particle_filter import ParticleFilter
from ._run import Run, resume, run
from ._simulation import Simulation, set_threads, threads
from ._snapshot import Snapshot
from ._spectral import Advice, Spectrum, advise, spectrum
from ._table import Table, table

__version__: str = _core.version

__all__ = [
    "Advice",
    "Case",
    "InputError",
    "Kernel",
    "Moments",
    "ParticleFilter",
    "PiMultiple",
    "Run",
    "RunError",
    "Simulation",
    "Snapshot",
    "Spectrum",
    "Table",
    "advise",
    "cases",
    "kernels",
    "moments",
    "resume",
    "run",
    "set_threads",
    "spectrum",
    "table",
    "threads",
]

# So that reprs, tracebacks and pickles show the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
