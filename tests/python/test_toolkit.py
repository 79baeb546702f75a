import json
import math
import pickle
import subprocess
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import sphi


def parabola_squared():
    """w = 15/32 (1 − q²/4)² in 1D."""
    q = np.linspace(0, 2, 201)
    return q, 15 / 32 * (1 - q**2 / 4) ** 2, -15 / 32 * q * (1 - q**2 / 4)


def test_exact_moments_are_fractions():
    found = sphi.moments("wendland-c6", dim=2, order=1, count=3, exact=True)
    assert found.M == (1, Fraction(-6, 35), Fraction(3879, 41650))
    assert found.normalization == sphi.PiMultiple(Fraction(39, 14), -1)
    assert found.Theta == tuple(sphi.PiMultiple(Fraction(x), 1) for x in ("2", "1", "3/4"))
    assert float(found.J[0]) == pytest.approx(1 / (2 * math.pi))


def test_decimal_moments_keep_every_digit():
    found = sphi.moments("wendland-c6", 2, 1, count=3, digits=80).M[2]
    assert isinstance(found, Decimal)
    assert abs(Fraction(found) / Fraction(3879, 41650) - 1) < Fraction(1, 10**79)


def test_the_gaussian_has_a_gaussian_spectrum():
    found = sphi.spectrum("gaussian", 3, 1, digits=25, k_max=2, points=3)
    assert found.k == (0, 1, 2)
    assert abs(found.w_hat[2] - Decimal(-1).exp()) < Decimal("1e-25")
    w_hat, phi_hat = sphi.table("gaussian", 3, 1).transform([[0, 2]])
    np.testing.assert_allclose(w_hat, [[1, math.exp(-1)]], atol=1e-10)
    np.testing.assert_allclose(phi_hat, [[1, 3 * math.exp(-1)]], atol=1e-10)


def test_advice_knows_a_kernel_that_is_too_rough():
    assert not sphi.advise("wendland-c2", 2, 1).admissible
    advice = sphi.advise(sphi.table("wendland-c2", 2, 0), h_ratio=1.1)
    assert advice.pairing_stable
    assert advice.neighbors == 12  # the lattice points within 2.2 of one
    assert isinstance(advice.bandwidth, Decimal)


def test_a_table_is_that_of_the_command():
    command = "sphi table --kernel rational:9 --dim 2 --order 1 --format json".split()
    written = json.loads(subprocess.check_output(command))
    assert sphi.table("rational:9", dim=2, order=1).phi.tolist() == written["phi"]


def test_a_table_from_arrays_is_whole_after_a_file_and_a_pickle(tmp_path):
    table = sphi.Table(*parabola_squared(), dim=1)
    table.save(tmp_path / "w.csv")
    assert sphi.Table.read(tmp_path / "w.csv") == table == pickle.loads(pickle.dumps(table))
    assert table != sphi.table("wendland-c2", 1, 0)
    with pytest.raises(ValueError, match="read-only"):
        table.w[0] = 1
    # ŵ = 15 (3 sin s − 3 s cos s − s² sin s)/s⁵ with s = 2k
    expected = 15 * (2 * math.sin(1) - 3 * math.cos(1))
    assert float(sphi.spectrum(table, k_max=0.5, points=2).w_hat[1]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda q, w, s: sphi.Table(q, 2 * w, s, dim=1), "normaliz"),
        (lambda q, w, s: sphi.Table(q, w[1:], s, dim=1), "shape"),
        (lambda q, w, s: sphi.Table(q, w * math.nan, s, dim=1), "not finite"),
        (lambda q, w, s: sphi.Table(q[::-1] + 1, w, s, dim=1), "start at 0"),
        (lambda q, w, s: sphi.Table(q, w, s, dim=7), "dim"),
        (lambda q, w, s: sphi.Table(q, w, s, dim=1, order=1), "phi"),
        (lambda q, w, s: sphi.Table(q, w, s, dim=1).transform(math.nan), "k"),
        (lambda *_: sphi.table("wendland", 2, 1), "unknown kernel"),
        (lambda *_: sphi.table("gaussian", 2.5, 1), "whole number"),
        (lambda *_: sphi.moments("gaussian", 2, 10**30), "out of range"),
        (lambda *_: sphi.spectrum("gaussian"), "dim"),
        (lambda *_: sphi.advise("gaussian", 2, 1, h_ratio=math.nan), "finite"),
    ],
)
def test_bad_input_is_a_value_error_with_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(*parabola_squared())


def test_every_public_name_has_a_docstring():
    assert [name for name in sphi.__all__ if not getattr(sphi, name).__doc__] == []
