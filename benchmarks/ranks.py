#!/usr/bin/env python3
"""Measures sphi-mpi on this machine: benchmarks/ranks.py BUILD-FOLDER. Needs GNU time."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

SCHEMES = ("sph", "sphi", "sphi-consistent")
PROGRAM = Path(sys.argv[1]) / "sphi-mpi"


def run(ranks: int, case: str | Path, keys: str) -> dict[str, float]:
    """The summary, with the largest peak memory of a rank as "megabytes"."""
    with tempfile.TemporaryDirectory() as folder:
        peaks = Path(folder) / "peaks"
        words = ["mpirun", "--oversubscribe", "-n", str(ranks), "time", "-af%M", f"-o{peaks}"]
        words += [str(PROGRAM), "run", str(case), "--threads", "1", "-o", folder]
        words += [f"--set={key}" for key in keys.split()]
        done = subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True)
        peak = max(map(int, peaks.read_text().split()))
    return {**json.loads(done.stdout), "megabytes": peak * 1024 / 1e6}


def vortex(ranks: int, side: int, scheme: str, end: float) -> dict[str, float]:
    keys = f"constants.N={side} method.scheme={scheme} method.remesh=false time.end={end}"
    return run(ranks, "taylor-green-3d", keys)


def main() -> None:
    print("Two ranks over one, at 59³ particles; the best of five, in turns")
    for scheme, end in zip(SCHEMES, (0.12, 0.03, 0.03), strict=True):
        times = [[vortex(n, 59, scheme, end)["wall_seconds"] for n in (1, 2)] for _ in range(5)]
        one, two = (min(column) for column in zip(*times, strict=True))
        print(f"  {scheme:16}{one:6.2f} s {two:6.2f} s {one / two:5.2f}", flush=True)

    print("Peak MB of a rank, at 47³ particles on one and 94³ on eight")
    for scheme in SCHEMES:
        small, large = (vortex(n, side, scheme, 0.01) for n, side in ((1, 47), (8, 94)))
        first, last = small["megabytes"], large["megabytes"]
        print(f"  {scheme:16}{first:6.0f}{last:6.0f} {last / first:5.2f}")

    dam = run(8, Path(__file__).parent / "solver/dam2d.toml", "method.scheme=sph")
    print("A dam break on 8 ranks: a rank's most particles and most guests, over the mean")
    print(f"  {dam['busiest_rank']:.3f} {dam['most_guests']:.3f}")


if __name__ == "__main__":
    main()
