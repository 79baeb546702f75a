"""`sphi plot`, judged by the pixels that it draws."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import sphi

YELLOW, VIOLET, GREY = (0xFD, 0xE7, 0x25), (0x44, 0x01, 0x54), (0x99, 0x99, 0x99)


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(dim, end=0.0, velocity=0, **sections):
    """A periodic unit box, whose pressure is 1 where the last coordinate is above a half."""
    block = {"pressure": f"{'xyz'[dim - 1]} > 0.5", "velocity": [velocity] + [0] * (dim - 1)}
    keys = {
        "domain": {"min": [0] * dim, "max": [1] * dim, "periodic": [True] * dim, "spacing": 0.05},
        "fluid": {"sound_speed": 10},
        "method": {"scheme": "sph"},
        "block": [block],
        "time": {"end": end},
        "output": {"interval": end / 4},
    }
    sphi.run(sphi.Case.from_dict(keys | sections), "run")


def plot(*words, to="a.png", status=0):
    words = ["sphi", "plot", "run", *words, "-o", to]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stderr
    assert Path(to).exists() == (status == 0)
    return done.stderr if status else Path(to).read_text(errors="replace")


def places(color, file="a.png", frame=0):
    """The x and the height of each pixel of a colour, to the left of the colour bar."""
    with Image.open(file) as image:
        image.seek(frame)
        pixels = np.asarray(image.convert("RGB"), dtype=int)[::-1, :-130]
    return np.argwhere(np.abs(pixels - color).max(axis=2) < 3)[:, ::-1]


def test_a_field_and_a_wall_are_drawn_where_they_are():
    run(2, wall=[{"center": [0.25, 0.5], "radius": 0.15}])
    plot("--field", "pressure")
    high, low = places(YELLOW), places(VIOLET)
    assert np.quantile(high[:, 1], 0.02) > np.quantile(low[:, 1], 0.98)
    left, right = np.quantile(high[:, 0], [0, 1])
    wall = np.median(places(GREY), axis=0)
    assert (wall[0] - left) / (right - left) == pytest.approx(0.25, abs=0.03)


def test_a_slice_shows_its_own_plane():
    run(3)
    for plane, seen, unseen in (("z=0.8", YELLOW, VIOLET), ("z=0.2", VIOLET, YELLOW)):
        plot("--field", "pressure", "--slice", plane, "--range", "0,1")
        assert len(places(seen)) > 50_000
        assert len(places(unseen)) == 0
    plot("--field", "pressure", "--slice", "x")
    assert places(YELLOW)[:, 1].mean() > places(VIOLET)[:, 1].mean() + 150
    assert "span 0.025 to 0.975" in plot("--slice", "y=7", to="b.png", status=2)


def test_an_animation_follows_a_moving_wall():
    wall = {"center": [0.3, 0.5], "radius": 0.15, "displacement": ["t", 0]}
    run(2, end=0.4, velocity=1, wall=[wall])
    plot("--field", "id", to="a.gif")
    with Image.open("a.gif") as image:
        assert image.n_frames == 5
    steps = np.diff([np.median(places(GREY, "a.gif", frame)[:, 0]) for frame in range(5)])
    assert steps == pytest.approx(44, rel=0.2)  # a tenth of the box
    assert "t = 0.1<" in plot("--time", "0.13", to="a.svg")


def test_curves_with_a_dry_probe():
    wall = {"center": [0.5, 0.5], "radius": 0.2, "name": "my_rod"}
    probes = [{"name": "wet", "at": [0.1, 0.1]}, {"name": "dry", "at": [0.5, 0.5]}]
    run(2, end=0.02, wall=[wall], probe=probes)
    assert ">wet<" in plot("--probes", to="a.svg")
    forces = plot("--forces", to="a.svg")
    assert ">my_rod_y<" in forces
    assert "viscous" not in forces
    assert ">mean_density<" in plot("--history", "--column", "mean_density", to="a.svg")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--field presure", "did you mean 'pressure'"),
        ("--field velocity_y", "no field 'velocity_y'"),
        ("--field vorticity", "output.vorticity"),
        ("--slice z", "this one is 1D"),
        ("--range 1", "two rising numbers"),
        ("--forces", "give a wall a `name`"),
        ("--probes", "no [[probe]]"),
        ("--history --column kinetic_enrgy", "did you mean 'kinetic_energy'"),
        ("--column time", "needs --history"),
        ("--history --field id", "excludes"),
    ],
)
def test_bad_requests_name_their_cause(words, cause):
    assert "not a run's folder" in plot(status=2)
    run(1)
    assert cause in plot(*words.split(), status=2)
