"""Runs the program on several ranks, or the plain one, and compares what they write."""

import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
PLAIN = 0
ENVIRONMENT = os.environ | {
    "OMP_NUM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    # Shared memory alone, without a search for network cards.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
}


def command(ranks, *arguments):
    program = ["sphi"] if ranks == PLAIN else ["mpirun", "-q", "-n", str(ranks), "sphi-mpi"]
    return [*program, "run", *map(str, arguments)]


def attempt(ranks, *arguments):
    return subprocess.run(
        command(ranks, *arguments),
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )


def run(ranks, *arguments):
    result = attempt(ranks, *arguments)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def sets(assignments):
    return [word for assignment in assignments.split() for word in ("--set", assignment)]


def results(folder):
    """The bytes of every file, and the summary, without what tells of the machine and the clock."""
    files = {
        path.name: path.read_bytes() for path in folder.iterdir() if path.name != "checkpoint.h5"
    }
    summary = json.loads(files.pop("summary.json"))
    for key in ("cpu_seconds", "wall_seconds", "threads", "ranks", "busiest_rank", "most_guests"):
        summary.pop(key, None)
    return files | summary


def differences(first, second):
    a, b = results(first), results(second)
    return sorted(key for key in a.keys() | b.keys() if a.get(key) != b.get(key))
