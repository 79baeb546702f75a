"""Every feature gives the plain program's bytes on any number of ranks."""

import pytest
from ranks import PLAIN, ROOT, differences, run, sets

BAFFLE = ROOT / "tests/mpi/cases/baffle.toml"
FEATURES = {
    "sph": ("taylor-green", "constants.N=24 method.scheme=sph", 0.4),
    "sphi": ("taylor-green", "constants.N=24 output.vorticity=true", 0.3),
    "consistent": ("taylor-green-forced", "constants.N=24 method.scheme=sphi-consistent", 0.24),
    "paper": (
        "taylor-green",
        "constants.N=24 method.volume=kernel method.viscous_term=stress",
        0.3,
    ),
    "1d": ("sound-wave", "", 1.6),
    "3d": ("abc-flow", "constants.N=10 method.scheme=sph", 5),
    "corners": ("lid-driven-cavity", "constants.N=20", 0.4),
    "curved": ("disc-forced", "constants.N=12 method.scheme=sphi-consistent", 0.46),
    "mesh": (ROOT / "benchmarks/solver/mesh3d.toml", "domain.spacing=0.17 method.scheme=sph", 1.3),
    "rolling": ("rolling-tank", "constants.N=6", 0.06),
    "moving": ("moving-square", "constants.N=4", 0.4),
    "openings": ("poiseuille-open", "constants.N=12", 0.14),
    "relaxed": ("poiseuille-open", "constants.N=12 method.sound_relaxation=30", 0.14),
    "forces": ("cylinder-in-channel", "constants.N=5 method.scheme=sph", 0.44),
    "filtered-ghosts": ("cylinder-in-channel", "constants.N=4 method.scheme=sphi", 0.5),
    "surface": ("dam-break-pressure", "constants.N=12 output.vorticity=true", 0.3),
    "thin": (BAFFLE, "method.scheme=sphi-consistent", 0.08),
    "losses": (BAFFLE, "method.scheme=sph", 0.12),
    "remeshing": ("taylor-green", "constants.N=24 method.remesh=true", 0.26),
    "remeshing-at-walls": ("taylor-couette", "constants.N=8 method.remesh=true", 0.34),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_any_number_of_ranks(feature, tmp_path):
    case, keys, end = FEATURES[feature]
    arguments = [
        case,
        *sets(f"{keys} time.end={end} output.interval={end / 2} output.sample_steps=7"),
    ]
    summary = run(PLAIN, *arguments, "-o", tmp_path / "plain")
    assert summary["steps"] > 33, "particles change ranks every 32 steps"
    assert (summary["remeshings"] > 0) == ("remesh" in feature)
    assert summary["lost_particles"] > 0 or feature != "losses"
    assert summary["volume_restored"] > 0 or feature != "moving"
    for ranks in (1, 2, 3, 7):
        run(ranks, *arguments, "-o", tmp_path / str(ranks))
        assert differences(tmp_path / "plain", tmp_path / str(ranks)) == [], ranks


@pytest.mark.parametrize("scheme", ["sph", "sphi", "sphi-consistent"])
def test_ranks_that_own_nothing(scheme, tmp_path):
    keys = f"method.scheme={scheme} block.0.max=[0.04,0.04] time.end=0.05"
    text = BAFFLE.read_text().replace('[[block]]\nfile = "drop.csv"\nvelocity = [1, -1]\n', "")
    (tmp_path / "four.toml").write_text(text)
    arguments = [tmp_path / "four.toml", *sets(keys)]
    assert run(PLAIN, *arguments, "-o", tmp_path / "plain")["particles"] == 4
    run(7, *arguments, "-o", tmp_path / "7")
    assert differences(tmp_path / "plain", tmp_path / "7") == []


def test_threads_inside_ranks(tmp_path):
    run(PLAIN, BAFFLE, "--set", "time.end=0.01", "-o", tmp_path / "plain")
    assert (
        run(2, BAFFLE, "--set", "time.end=0.01", "--threads", 2, "-o", tmp_path / "2")["threads"]
        == 2
    )
    assert differences(tmp_path / "plain", tmp_path / "2") == []
