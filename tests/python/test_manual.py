"""Follows the manual's pages as a reader would, and checks what they claim."""

import json
import math
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import sphi

ROOT = Path(__file__).parents[2]
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]
BLOCK = re.compile(r"(?:as `(\S+)`:\n\n)?```\w*\n(.*?)```|\n\n((?:    [^\n]*\n)+)", re.DOTALL)


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def follow(page):
    """Saves the page's files, and runs its commands."""
    for name, text, commands in BLOCK.findall((ROOT / "docs" / page).read_text("utf-8")):
        if name:
            Path(name).write_text(text, "utf-8")
        elif commands:
            subprocess.run(["bash", "-ec", textwrap.dedent(commands)], check=True)


def test_the_tutorial():
    follow("tutorial.md")
    assert sphi.Run("results").summary["velocity_error"] < 0.02
    assert all(Path(name).exists() for name in ("flow.png", "error.svg", "energy.svg"))


def test_plotting():
    follow("plotting.md")
    assert Path("dam.gif").read_bytes().startswith(b"GIF89a")


def test_your_own_mesh():
    follow("your-own-mesh.md")
    run = sphi.Run("stream")
    drag = run.forces["body_x"][-5:].mean()
    assert drag == pytest.approx(run.probes["inlet"][-5:].mean() * 0.06**2, rel=0.1)
    assert abs(run.forces["body_y"][-5:].mean()) < 0.02 * drag
    assert run.summary["wall_contacts"] == 0


def test_a_convergence_study():
    follow("convergence-study.md")
    page = (ROOT / "docs/convergence-study.md").read_text("utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["order"] > 3.7


def test_your_own_solver():
    follow("your-own-solver.md")
    slopes = dict(line.split() for line in Path("slopes.txt").read_text().splitlines())
    # Each loses the first term of the series that it leaves out.
    moments, kh = sphi.moments("wendland-c6", dim=2, order=1, count=3), 2 * math.pi / 10
    assert 1 - float(slopes["SPH"]) == pytest.approx(-float(moments.M[1]) * kh**2 / 2, rel=0.03)
    lost = float(moments.M_tilde[2]) * kh**4 / 24
    assert 1 - float(slopes["SPH-i"]) == pytest.approx(lost, rel=0.1)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    text = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)
    for link in re.findall(r'(?:\]\(|src=")(?!http)([^)"]+)', text):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_a_report_fills_its_section_and_no_other():
    subprocess.run(["sphi", "validate", "sound-wave", "--level", "full", "-o", "r"], check=True)
    results = json.loads(Path("r/results.json").read_text("utf-8"))
    results["checks"][0] |= {"value": 1.234e-5, "passed": False}
    Path("r/results.json").write_text(json.dumps(results))
    other = "<!-- study couette: -->\nkept\n<!-- end -->\n"
    Path("a.md").write_text(f"{other}<!-- study sound-wave: flow.svg -->\nstale\n<!-- end -->\n")
    script = ROOT / "scripts/validation_pages.py"
    subprocess.run([sys.executable, script, "r", "--pages", "."], check=True)
    page = Path("a.md").read_text("utf-8")
    assert page.startswith(other)
    assert "stale" not in page
    assert "| fitted order | **1.23e-5 (≥ 1.7)** |" in page
    assert Path("images/sound-wave-flow.svg").exists()
