import math
import os
import signal
import subprocess
import threading
import time

import numpy as np
import pytest
from tqdm import tqdm

import sphi

SMALL = {"constants.N": 20, "time.end": 0.1, "output.interval": 0.05}

TANK = {
    "domain": {"min": (0, 0), "max": np.array([0.2, 0.2]), "spacing": 0.01},
    "fluid": {"density": 1000, "sound_speed": np.float32(20), "body_force": [0, -9.81]},
    "method": {"scheme": "sph"},
    "wall": [{"solid": "outside", "slip": True, "name": "tank"}],
    "block": [{"max": [0.2, 0.1], "hydrostatic": True}],
    "probe": [{"name": "deep", "at": [0.1, 0.03]}, {"name": "air", "at": [0.1, 0.18]}],
    "time": {"end": 0.02},
}


def results(folder):
    return {f.name: f.read_bytes() for f in folder.iterdir() if f.suffix in (".vtu", ".csv")}


@pytest.mark.parametrize("scheme", ["sph", "sphi", "sphi-consistent"])
def test_python_and_the_command_give_the_same_bits(tmp_path, scheme):
    overrides = SMALL | {"method.scheme": scheme}
    sets = [word for item in overrides.items() for word in ("--set", "{}={}".format(*item))]
    subprocess.run(["sphi", "run", "taylor-green", *sets, "-o", tmp_path / "a"], check=True)
    case = sphi.Case.load("taylor-green", overrides)
    run = sphi.run(case, tmp_path / "b")
    assert results(tmp_path / "a") == results(tmp_path / "b")

    simulation = sphi.Simulation(case)
    for t in run.times:
        simulation.advance_to(t)
    np.testing.assert_array_equal(simulation.snapshot().position, run.snapshot().position)
    assert simulation.history()["kinetic_energy"] == run.history["kinetic_energy"][-1]
    assert simulation.steps == run.summary["steps"]


def test_a_tank_from_a_dict_carries_its_water(tmp_path):
    simulation = sphi.Simulation(sphi.Case.from_dict(TANK))
    simulation.advance_to(0.02)
    assert simulation.forces()["tank_y"] == pytest.approx(-9810 * 0.02, rel=0.01)
    assert simulation.probes()["deep"] == pytest.approx(9810 * 0.07, rel=0.01)
    assert math.isnan(simulation.probes()["air"])
    run = sphi.run(simulation.case, tmp_path)
    assert run.forces["tank_y"][-1] == simulation.forces()["tank_y"]
    assert np.isnan(run.probes["air"]).all()


def test_particles_from_arrays_fall_freely_and_their_run_repeats(tmp_path):
    x = 0.01 * (np.indices((6, 6)).reshape(2, -1).T + 8.5)
    case = sphi.Case.from_dict(TANK, {"block.hydrostatic": False})
    case = case.with_particles(x[::-1], velocity=np.broadcast_to([0.5, 0], x.shape), pressure=0)
    run = sphi.run(case, tmp_path / "a")
    np.testing.assert_allclose(run.snapshot().position, x[::-1] + [0.01, -9.81 * 2e-4], atol=1e-9)
    sphi.run(run.case, tmp_path / "b")
    assert results(tmp_path / "b").items() <= results(tmp_path / "a").items()


def test_a_run_reads_back_its_vorticity(tmp_path):
    case = sphi.Case.load("taylor-green", SMALL | {"output": {"vorticity": True}})
    first = sphi.run(case, tmp_path).snapshot(0)
    assert np.abs(first.vorticity[:, 2]).max() == pytest.approx(4 * math.pi, rel=0.1)


def test_progress_fills_a_tqdm_bar(tmp_path):
    case = sphi.Case.load("taylor-green", SMALL)
    with tqdm(total=case.end_time) as bar:
        sphi.run(case, tmp_path, progress=bar.update)
        assert bar.n == pytest.approx(0.1)


def test_ctrl_c_leaves_a_run_that_resumes_to_the_same_bits(tmp_path):
    case = sphi.Case.load("taylor-green", SMALL)
    with pytest.raises(KeyboardInterrupt):
        sphi.run(case, tmp_path / "a", progress=lambda _: os.kill(os.getpid(), signal.SIGINT))
    assert sphi.Run(tmp_path / "a").summary == {}
    sphi.resume(tmp_path / "a")
    sphi.run(case, tmp_path / "b")
    assert results(tmp_path / "a") == results(tmp_path / "b")
    assert sphi.resume(tmp_path / "a", end=0.15).times.tolist() == [0, 0.05, 0.1, 0.15]


def test_ctrl_c_stops_an_endless_advance():
    simulation = sphi.Simulation(sphi.Case.load("taylor-green", SMALL))
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        simulation.advance_to(1e9)
    steps = simulation.steps
    simulation.step()
    assert simulation.steps == steps + 1


def test_other_threads_run_during_a_step():
    simulation = sphi.Simulation(sphi.Case.load("taylor-green", {"constants.N": 400}))
    worker = threading.Thread(target=simulation.step)
    worker.start()
    turns = 0
    while worker.is_alive():
        turns += 1
        time.sleep(0.001)
    assert turns > 5


def test_poor_settings_warn():
    with pytest.warns(UserWarning, match="h_ratio"):
        sphi.Simulation(sphi.Case.load("taylor-green", SMALL | {"method.h_ratio": 1.2}))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda _: sphi.Case.load("tailor-green"), "taylor-green"),
        (lambda _: sphi.Case.load(3), "path"),
        (lambda _: sphi.Case.load("taylor-green", ["constants.N=3"]), "overrides"),
        (lambda _: sphi.Case.load("taylor-green", {"time.end": None}), "time.end"),
        (lambda _: sphi.Case.load("taylor-green", {"time.end": math.nan}), "time.end"),
        (lambda _: sphi.Case.from_dict({}), "domain"),
        (lambda c: c.with_particles(np.zeros((4, 3))), "shape"),
        (lambda c: c.with_particles(np.zeros((0, 2))), "no particles"),
        (lambda c: c.with_particles([[0.1, math.nan]]), "particle 0: y"),
        (lambda c: c.with_particles([[0.1, 0.1]], velocity=np.zeros((2, 2))), "2 values"),
        (lambda c: sphi.Simulation(c.with_particles([[0.1, 0.1]] * 2)), "duplicate"),
        (lambda c: sphi.Simulation(c.with_particles([[0.1, 1e300], [0.1, 0.1]])), "outside"),
        (lambda c: sphi.Simulation(c.with_particles([[0.1, 0.1]], mass=-1)), "mass"),
        (lambda c: sphi.Simulation(c, sphi.table("wendland-c2", 3, 0)), "3D"),
        (lambda c: sphi.Simulation(c).advance_to(-1), "back"),
        (lambda c: sphi.Simulation(c).advance_to(math.inf), "finite"),
        (lambda _: sphi.Simulation("taylor-green"), "Case"),
        (lambda _: sphi.Run("nowhere"), "case.toml"),
        (lambda _: sphi.set_threads(0), "count"),
    ],
)
def test_bad_input_is_a_value_error_with_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(sphi.Case.from_dict(TANK))
