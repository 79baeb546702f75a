"""Particles as other programs write them: u = (y, −x) and p = 8x on a lattice of 8 by 8."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

import sphi

STORED = Path(__file__).parent / "particle_files"
X, Y = (axis.ravel() for axis in np.meshgrid(*[0.0625 + np.arange(8) / 8] * 2))
ZERO, ID = 0 * X, np.arange(64)


def case(file, spacing=0.125, wall=(), **block):
    return sphi.Case.from_dict(
        {
            "domain": {"min": [0, 0], "max": [1, 1], "periodic": [True, True], "spacing": spacing},
            "fluid": {"density": 1000, "sound_speed": 20},
            "method": {"scheme": "sph", "h_ratio": 0.9 if spacing > 0.125 else 1.5},
            "block": [{"file": str(file), **block}],
            "time": {"end": 0.01},
            **({"wall": list(wall)} if wall else {}),
        }
    )


def start(file, **keys):
    return sphi.Simulation(case(file, **keys)).snapshot()


def table(folder, head, columns, separator=",", end=""):
    path = folder / "particles.txt"
    np.savetxt(path, np.transpose(columns), "%.17g", separator, end + "\n", head, comments="")
    return path


def assert_is_the_flow(snapshot):
    assert np.array_equal(snapshot.position, np.c_[X, Y])
    assert np.array_equal(snapshot.velocity, np.c_[Y, -X])
    assert np.array_equal(snapshot.pressure, 8 * X)


def dump(names, atoms=64):
    return (
        f"ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{atoms}\nITEM: BOX BOUNDS pp pp pp\n"
        f"-1 1\n0 4\n-0.1 0.1\nITEM: ATOMS id type {names} vx vy p"
    )


PLAIN = [X, Y, Y, -X, 8 * X]
DUALSPHYSICS = (
    "TimeStep [s];Np\n0.25;64\n\nPos.x [m];Pos.y [m];Pos.z [m];Idp;Vel.x [m/s];"
    "Vel.y [m/s];Vel.z [m/s];Press [Pa];Type;"
)
STYLES = {
    "paraview": (
        '"pressure","velocity:0","velocity:1","velocity:2","Points:0","Points:1","Points:2"',
        [8 * X, Y, -X, ZERO, X, Y, ZERO],
    ),
    "spreadsheet view": (
        "Point ID,Points_0,Points_1,Points_Magnitude,velocity_0,velocity_1,p",
        [ID, X, Y, np.hypot(X, Y), Y, -X, 8 * X],
    ),
    "dualsphysics": (DUALSPHYSICS, [X, ZERO, Y, ID, Y, ZERO, -X, 8 * X, ZERO + 3], ";", ";"),
    "lammps": (dump("x y z"), [ID, ZERO + 1, X, Y, ZERO, Y, -X, 8 * X], " "),
    "lammps, scaled": (dump("xs ys"), [ID, ZERO + 1, (X + 1) / 2, Y / 4, Y, -X, 8 * X], " "),
    "numpy": ("# x y u v pressure", PLAIN, " "),
    "numpy, commas": ("# x y u v pressure", PLAIN),
    "numpy, commas and blanks": ("# x y u v pressure", PLAIN, ", "),
    "numpy, commas in the header": ("# x, y, u, v, pressure", PLAIN, " "),
    "units": ("x,y,u,v,p\nm,m,m/s,m/s,Pa", PLAIN),
    "units in brackets": ("x;y;u;v;p\n[m];[m];[m/s];[m/s];[Pa]", PLAIN, ";"),
    "units among blanks": ("# x (m) y (m) vx (m/s) vy (m/s) p (Pa)", PLAIN, "\t"),
}


@pytest.mark.parametrize("style", STYLES)
def test_text_of_other_programs(style, tmp_path):
    assert_is_the_flow(start(table(tmp_path, *STYLES[style])))


@pytest.mark.parametrize("file", [*STORED.glob("vtk*.vtu"), *STORED.glob("meshio*.vtu")], ids=str)
def test_vtu_of_vtk_and_meshio(file):
    assert_is_the_flow(start(file))


def test_positions_need_no_header(tmp_path):
    assert np.array_equal(start(table(tmp_path, "", [X, Y], " ")).position, np.c_[X, Y])


def test_a_snapshot_starts_a_new_case(tmp_path):
    sphi.run(case(STORED / "vtk.vtu"), tmp_path)
    file = tmp_path / "particles_000001.vtu"
    file.write_text(file.read_text().replace('"binary">', '"binary">\n  '))
    before, after = sphi.Run(tmp_path).snapshot(1), start(file)
    for name in ("position", "velocity", "pressure", "density", "mass"):
        assert np.array_equal(getattr(before, name), getattr(after, name))


def test_walls_and_fluid_of_dualsphysics_are_told_apart(tmp_path):
    kind = np.where(Y < 0.5, 0, 3)
    file = table(tmp_path, DUALSPHYSICS, [X, ZERO, Y, ID, ZERO, ZERO, ZERO, ZERO, kind], ";")
    with pytest.warns(UserWarning, match="leaves out 32 particles"):
        snapshot = start(file, wall=[{"file": str(file)}])
    assert np.array_equal(snapshot.position, np.c_[X, Y][32:])


def test_a_density_alone_gives_the_pressure_of_the_isentrope(tmp_path):
    density = 1000 + 5 * Y
    snapshot = start(table(tmp_path, "x,y,rho", [X, Y, density]))
    assert snapshot.pressure == pytest.approx(1000 * 20**2 / 7 * ((density / 1000) ** 7 - 1))
    assert start(table(tmp_path, "x,y,vol", [X, Y, ZERO + 0.016])).mass == pytest.approx(16)


@pytest.mark.parametrize(
    ("head", "columns", "keys", "words"),
    [
        ("x,y,density", [X, Y, ZERO + 1200], {}, "20% from fluid.density"),
        ("x,y,density", [X, Y, ZERO + 1010], {"pressure": 0}, "the pressure starts at 0"),
        ("x,y", [X, Y], {"spacing": 0.0625}, "about 0.12 apart, but domain.spacing is 0.0625"),
        ("x,y", [X, Y], {"spacing": 0.25}, "about 0.1[23] apart, but domain.spacing is 0.25"),
        ("x,y,mass", [X, Y, ZERO + 1], {}, "0.064 times the volume"),
        ("x,y,temperature,h", [X, Y, X, X], {}, "not used: 'temperature', 'h'"),
        ("x,y,density,rho", [X, Y, ZERO + 1000, X], {}, "not used: 'rho'"),
        ("x,y,w", [X, Y, X], {}, "the velocity w is not zero"),
        ("x,y,z", [X, Y, X], {}, "vary along z"),
        ("x,y,p [kPa]", [X, Y, X], {}, "pressure is in 'kPa'"),
    ],
)
@pytest.mark.filterwarnings("ignore:at h/dx")
def test_what_is_not_used_is_named(head, columns, keys, words, tmp_path):
    with pytest.warns(UserWarning, match=words):
        start(table(tmp_path, head, columns), **keys)


def test_disorder_is_no_wrong_spacing(tmp_path):
    moved = np.array([X, Y]) + np.random.default_rng(1).uniform(-0.06, 0.06, (2, 64))
    assert len(start(table(tmp_path, "x,y", moved)).mass) == 64


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y,Presure\n0,0,0", "txt:1: unknown column 'Presure'; did you mean 'pressure'"),
        ("x,y,mass_kg\n0,0,0", "did you mean 'mass'"),
        ("x,y,velocity\n0,0,0", "did you mean 'u'"),
        ("x,y,vel1,vel2\n0,0,0,0", "did you mean 'u'"),
        ("x,y,vx,vy,u\n0,0,0,0,0", "both 'u' and 'vx'"),
        ("x,y,rho,dens\n0,0,1,1", "both 'rho' and 'dens'"),
        ("x,height\n0,0", "no column 'y'"),
        ("0 0 1 1", "name the columns"),
        ("0 0\n0.5 high", "txt:2: 'high'"),
        ("x,y\nm,m\n0,0\n0.5,high", "txt:4: 'high'"),
        ("x,y\nhigh,low\n0,0", "txt:2: 'high'"),
        (dump("x y") + "\n1 1 0 0 0 0 0", "announces 64 particles, and holds 1"),
        (2 * (dump("x y", 1) + "\n1 1 0 0 0 0 0\n"), "several time steps"),
    ],
)
def test_what_could_mean_two_things_is_refused(text, words, tmp_path):
    (tmp_path / "p.txt").write_text(text)
    with pytest.raises(ValueError, match=words):
        start(tmp_path / "p.txt")


@pytest.mark.parametrize(
    ("name", "damage", "words"),
    [
        ("lz4", lambda data: data, "save it with zlib"),
        ("vtk-raw", lambda data: data[:-400], "cut short"),
        (
            "vtk",
            lambda data: data.replace(b'Points="64"', b'Points="65"'),
            "holds 192 values, not 195",
        ),
        ("vtk", lambda data: data.replace(b'Points="64"', b'Points="4000000000"'), "memory"),
        ("vtk-text", lambda data: data.replace(b"0.5 1.5", b"nan 1.5"), "point 0: 'Press' is not"),
    ],
)
def test_damaged_vtu(name, damage, words, tmp_path):
    (tmp_path / "p.vtu").write_bytes(damage((STORED / f"{name}.vtu").read_bytes()))
    with pytest.raises(ValueError, match=words):
        start(tmp_path / "p.vtu")


def test_the_energy_spectrum_takes_the_same_files(tmp_path):
    wave = np.sin(2 * np.pi * Y)
    file = table(tmp_path, DUALSPHYSICS, [X, ZERO, Y, ID, wave, ZERO, ZERO, ZERO, ZERO + 3], ";")
    words = ["sphi", "energy-spectrum", file, "--box", "1,1", "--format", "json"]
    spectrum = json.loads(subprocess.check_output(words))
    assert spectrum["time"] == 0.25
    assert spectrum["energy"][1] * spectrum["k"][1] == pytest.approx(1 / 4)
