"""The program among links, pipes, signals, terminals and limits, all of the tests' own making."""

import json
import os
import pty
import resource
import signal
import stat
import struct
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

import pytest

TABLE = ["table", "--kernel", "wendland-c2", "--dim", "2", "--order", "0"]
ENDLESS = ["run", "sound-wave", "--set", "time.end=1e9", "--set", "output.interval=0", "-o"]
TANK = """
domain = {min = [0, 0, 0], max = [1, 1, 1], spacing = 0.1}
fluid = {sound_speed = 10}
method = {scheme = "sph"}
block = [{max = [0.2, 0.2, 0.2]}]
wall = [{solid = "outside"}]
time = {end = 0}
"""


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sphi(*words, status=0, env=(), **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    environment = {k: v for k, v in (os.environ | dict(env)).items() if v is not None}
    done = subprocess.run(["sphi", *words], env=environment, timeout=100, check=False, **options)
    assert done.returncode == status, done.stderr
    return done.stdout if status == 0 else done.stderr.decode(errors="replace")


def wait_for_more_rows(process):
    history = Path("out/history.csv")
    before = history.stat().st_size if history.exists() else 0
    while not history.exists() or history.stat().st_size < before + 2000:
        assert process.poll() is None
        time.sleep(0.01)


@contextmanager
def endless_run(stderr=subprocess.PIPE, **options):
    with subprocess.Popen(["sphi", *ENDLESS, "out"], stderr=stderr, **options) as process:
        try:
            wait_for_more_rows(process)
            yield process
        finally:
            process.kill()


def test_output_goes_through_links_and_keeps_the_mode():
    Path("far").mkdir()
    Path("far/old.csv").write_text("old")
    Path("far/old.csv").chmod(0o640)
    for name in ("old.csv", "new.csv"):
        Path(name).symlink_to(f"far/{name}")
        sphi(*TABLE, "-o", name)
        assert Path(name).is_symlink()
        assert Path("far", name).read_bytes() == sphi(*TABLE)
    assert stat.S_IMODE(os.stat("far/old.csv").st_mode) == 0o640
    assert sorted(os.listdir("far")) == ["new.csv", "old.csv"]
    Path("loop.csv").symlink_to("loop.csv")
    assert "symbolic links" in sphi(*TABLE, "-o", "loop.csv", status=1)


def test_output_goes_to_pipes_and_open_files():
    os.mkfifo("pipe")
    with subprocess.Popen(["sphi", *TABLE, "-o", "pipe"]):
        assert Path("pipe").read_bytes() == sphi(*TABLE)
    assert Path("pipe").is_fifo()
    with open("log", "ab", buffering=0) as log:
        log.write(b"first\n")
        sphi(*TABLE, "-o", f"/dev/fd/{log.fileno()}", pass_fds=[log.fileno()])
    assert Path("log").read_bytes() == b"first\n" + sphi(*TABLE)


def test_output_leaves_a_device_in_place():
    try:
        os.mknod("null", stat.S_IFCHR | 0o600, os.makedev(1, 3))
        Path("null").write_text("")
    except PermissionError:
        pytest.skip("this user or this folder may not have device nodes")
    sphi(*TABLE, "-o", "null")
    assert Path("null").is_char_device()


def test_a_folder_serves_one_run_at_a_time():
    with endless_run():
        assert "in use" in sphi(*ENDLESS, "out", "--force", status=2)
        assert "in use" in sphi("run", "--resume", "out", status=2)
    sphi("run", "--resume", "out", "--set", "time.end=0.1")  # the lock went with the killed run
    assert not list(Path("out").glob(".*"))


@pytest.mark.parametrize("name", ["SIGHUP", "SIGXCPU", "SIGUSR1", "SIGUSR2"])
def test_a_signal_gives_a_checkpoint(name):
    number = signal.Signals[name]
    with endless_run(preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        process.send_signal(number)
        assert b"stopped at t = " in process.communicate()[1]
        assert process.returncode == 1
    assert "already" in sphi("run", "--resume", "out", "--set", "time.end=1e-9", status=2)


def test_a_run_under_nohup_outlives_its_terminal():
    screen, terminal = pty.openpty()
    with endless_run(
        terminal, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)
    ) as run:
        os.read(screen, 1)  # the bar is drawn
        os.close(screen)
        os.close(terminal)
        run.send_signal(signal.SIGHUP)
        time.sleep(0.3)  # it would be drawn again
        wait_for_more_rows(run)


def case_with_table(folder, name):
    os.makedirs(folder)
    text = sphi("cases", "taylor-green").decode().replace("title =", "#")
    return text + f'\n[method]\nscheme = "sph"\ntable = "{name}"\n'


def test_the_parent_of_a_linked_folder_is_that_of_its_target():
    text = case_with_table("far/cases", "../f.csv")
    Path("far/cases/a.toml").write_text(text)
    sphi(*TABLE, "-o", "far/f.csv")
    Path("f.csv").write_text("the wrong file")
    Path("link").symlink_to("far/cases")
    sphi("run", "link/a.toml", "--set", "time.end=0", "-o", "out")


def test_a_path_in_latin_1_reruns_and_plots():
    folder = os.fsdecode(b"caf\xe9 100%41")
    Path(folder, f"{folder}.toml").write_text(case_with_table(folder, "f.csv"))
    sphi(*TABLE, "-o", f"{folder}/f.csv")
    sphi("run", f"{folder}/{folder}.toml", "--set", "time.end=0", "-o", "a")
    sphi("run", "a/case.toml", "-o", "b")
    assert Path("a/case.toml").read_text() == Path("b/case.toml").read_text()
    os.rename("a/particles_000000.vtu", f"a/{folder}.vtu")
    sphi("energy-spectrum", f"a/{folder}.vtu", "--plot", "e.svg")
    assert "caf\ufffd" in "".join(ElementTree.parse("e.svg").getroot().itertext())


def test_an_option_is_no_value():
    assert "--force" in sphi("run", "sound-wave", "-o", "--force", status=2)
    assert os.listdir() == []


@pytest.mark.parametrize("title", ["2024", "1.50", "true", "2024-05-01"])
def test_a_title_may_look_like_a_number(title):
    sphi("run", "sound-wave", "--set", f"title={title}", "--set", "time.end=0", "-o", "out")
    assert f'title = "{title}"' in Path("out/case.toml").read_text()


def test_plots_do_not_depend_on_the_surroundings():
    sphi(*TABLE, "--plot", "a.svg", env={"GNUTERM": "no-such-terminal"})
    sphi(
        *TABLE, "--plot", "b.svg", preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    )
    assert Path("a.svg").read_text() == Path("b.svg").read_text()
    assert ElementTree.parse("a.svg").getroot().tag.endswith("svg")


def test_an_infinite_radius_is_not_null():
    advice = json.loads(sphi("advise", "--kernel", "gaussian", "--dim", "2", "--format", "json"))
    assert float(advice["radius_of_convergence"]) == float("inf")


def test_the_summary_counts_the_threads_that_ran():
    words = ["run", "sound-wave", "--threads", "4", "-o", "out"]
    assert json.loads(sphi(*words, env={"OMP_THREAD_LIMIT": "1"}))["threads"] == 1


def tank(*keys, **options):
    Path("tank.toml").write_text(TANK)
    return sphi(
        "run", "tank.toml", *(f"--set={key}" for key in keys), "-o", "out", status=2, **options
    )


def test_the_memory_check_counts_walls_and_knows_slurm():
    big = "domain.max=[60,60,60]"
    assert "for the walls" in tank(big, env={"SLURM_MEM_PER_NODE": "500"})
    assert "there is 0.419 GB" in tank(
        big, env={"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4"}
    )


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


@pytest.mark.parametrize(
    ("triangles", "words"), [(3_000_000, "GB of memory"), (10_000_001, "limit")]
)
def test_large_meshes_are_refused_under_a_memory_cap(triangles, words):
    with open("big.stl", "wb") as file:
        file.write(bytes(80) + struct.pack("<I", triangles))
        file.truncate(84 + 50 * triangles)
    assert words in tank("wall.file=big.stl", preexec_fn=capped if words != "limit" else None)


def test_a_small_file_cannot_unfold_into_a_large_mesh():
    corners = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
    Path("fan.obj").write_text(corners + 400 * ("f" + 3000 * " 1 2 3" + "\n"))
    assert "GB of memory" in tank("wall.file=fan.obj", preexec_fn=capped)
    Path("fan.obj").write_text(corners + "f" + 4000 * " 1 2 3")
    assert "limit of 10000 corners" in tank("wall.file=fan.obj", preexec_fn=capped)


def test_motion_tables_have_limits():
    rows = [f"{k},0\n" for k in range(1_000_001)]
    Path("long.csv").write_text("time,x\n" + "".join(rows))
    assert "a million rows" in tank("wall.motion=long.csv", preexec_fn=capped)
    os.truncate("long.csv", 65 << 20)
    assert "64 MiB" in tank("wall.motion=long.csv", preexec_fn=capped)
    Path("long.csv").write_text("time,x\n" + "".join(rows[:-1]))
    sphi("run", "tank.toml", "--set", "wall.motion=long.csv", "-o", "out", preexec_fn=capped)
