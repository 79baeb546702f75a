import re
import runpy
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).parents[2]
matplotlib.use("agg")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_example(name):
    names = runpy.run_path(str(ROOT / "examples" / "python" / f"{name}.py"))
    assert Path(f"{name}.png").stat().st_size > 5000
    return names


def test_design_a_kernel():
    bandwidths = run_example("design_kernel")["bandwidths"]
    assert bandwidths[0] < bandwidths[1] < bandwidths[2]


def test_a_convergence_study():
    orders = run_example("convergence")["orders"]
    assert orders["sphi-consistent"] > 3.7
    assert orders["sph"] < 3


def test_deconvolve_a_snapshot():
    losses = run_example("deconvolve_snapshot")["losses"]
    assert losses["deconvolved"] < losses["filtered"] / 2


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/particle-filter.md"])
def test_the_manual_runs(page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})
