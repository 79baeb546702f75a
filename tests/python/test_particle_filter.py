import functools
import math

import numpy as np
import pytest

import sphi

table = functools.cache(sphi.table)


def cloud(dim, side, jitter):
    lattice = np.indices((side,) * dim).reshape(dim, -1).T + 0.5
    return (lattice + np.random.default_rng(1).uniform(-jitter, jitter, lattice.shape)) / side


def errors(dim, side, jitter, pair, h_ratio=2.5, **options):
    """The rms errors for the wave f = sin k·x."""
    x, k = cloud(dim, side, jitter), 2 * np.pi * np.array([[3], [2, 1], [1, 1, 1]][dim - 1])
    at = np.random.default_rng(2).uniform(0.01, 0.99, (2000, dim))
    ops = sphi.ParticleFilter(x, side**-dim, pair, h=h_ratio / side, **options)
    f = np.sin(x @ k)
    w_hat, _ = pair.transform(np.linalg.norm(k) * ops.h)
    misses = {
        "filter": ops.filter(f) - w_hat * f,
        "deconvolve": ops.deconvolve(w_hat * f) - f,
        "gradient": ops.gradient(f) - np.outer(np.cos(x @ k), k),
        "laplacian": ops.laplacian(f) + k @ k * f,
        "interpolate": ops.interpolate(f, at) - np.sin(at @ k),
    }
    return {name: np.sqrt(np.mean(miss**2)) for name, miss in misses.items()}


def expect_orders(least, dim, sides, *arguments, **options):
    coarse, fine = (errors(dim, side, *arguments, **options) for side in sides)
    orders = {name: math.log(coarse[name] / fine[name], sides[1] / sides[0]) for name in least}
    assert {name: order for name, order in orders.items() if not order > least[name] - 0.3} == {}


@pytest.mark.parametrize("period", [1, 0])
@pytest.mark.parametrize(
    ("dim", "sides", "n"),
    [
        (1, (100, 200), 1),
        (2, (160, 320), 0),
        (2, (160, 320), 1),
        (2, (160, 320), 2),
        (3, (24, 32), 1),
    ],
)
def test_the_fit_has_its_orders_on_jittered_points(dim, sides, n, period):
    p = 2 * n + 2
    least = {
        "filter": p + 1,
        "deconvolve": p,
        "gradient": p,
        "laplacian": p - 1,
        "interpolate": p + 1,
    }
    h_ratio = 3.5 if n == 2 else 2.5  # a corner needs more neighbours than the 28 monomials
    expect_orders(
        least,
        dim,
        sides,
        0.3,
        table("wendland-c6", dim, n),
        h_ratio,
        method="consistent",
        period=period,
    )


@pytest.mark.parametrize("n", [0, 1, 2])
def test_kernel_sums_have_their_orders_on_a_lattice(n):
    p = 2 * n + 2
    least = {"deconvolve": p, "gradient": p, "laplacian": min(p, 4), "interpolate": p}
    expect_orders(least, 2, (80, 120), 0, table("gaussian", 2, n), period=1)


def test_kernel_sums_are_of_first_order_on_jittered_points():
    least = {"filter": 1, "deconvolve": 1, "gradient": 0, "laplacian": -1, "interpolate": 1}
    expect_orders(least, 2, (160, 320), 0.3, table("wendland-c6", 2, 1), period=1)


def test_a_tensor_field_in_a_tilted_ball_in_millimetres():
    x = cloud(3, 16, 0.3) - 0.5
    x = (
        x[np.linalg.norm(x, axis=1) < 0.5]
        @ np.linalg.qr([[1, 2, 3], [0, 1, 1], [2, 0, 1]])[0]
        / 1e3
    )
    ops = sphi.ParticleFilter(x + 1, 1e-9 / 16**3, table("wendland-c2", 3, 0), method="consistent")
    field = x[:, :, None] * x[:, None, :]
    slope = np.einsum("ia,bc->iabc", x, np.eye(3))
    np.testing.assert_allclose(ops.gradient(field), slope + slope.swapaxes(1, 2), atol=1e-12)
    np.testing.assert_allclose(
        ops.laplacian(field), np.broadcast_to(2 * np.eye(3), field.shape), atol=1e-7
    )


@pytest.mark.parametrize("method", ["kernel-sums", "consistent"])
def test_what_the_particles_cannot_give_is_nan(method):
    x = np.vstack([cloud(2, 20, 0.1), [[5, 5]]])
    ops = sphi.ParticleFilter(x, 1 / 400, table("wendland-c2", 2, 0), method=method)
    for result in (ops.gradient(x[:, 0])[:, 0], ops.laplacian(x[:, 0])):
        assert np.isnan(result).nonzero()[0].tolist() == [400]
    values = ops.interpolate(np.ones(401), [[0.5, 0.5], [3, 3], [1e300, 0]])
    np.testing.assert_allclose(values, [1, math.nan, math.nan])
    assert ops.interpolate(x, np.empty((0, 2))).shape == (0, 2)


def test_strides_types_and_periodic_images_change_nothing():
    x = np.round(cloud(2, 32, 0.2) * 1024) / 1024
    f = np.arange(1024) % 7
    pair = table("wendland-c6", 2, 1)
    expected = sphi.ParticleFilter(x, 1 / 1024, pair, period=[1, 0]).filter(f)
    moved = np.asfortranarray(x + np.outer(f, [3, 0]), np.float32)[::-1]
    found = sphi.ParticleFilter(moved, [1 / 1024] * 1024, pair, period=[1, 0]).filter(
        f.astype(">i2")[::-1]
    )
    np.testing.assert_allclose(found[::-1], expected, atol=1e-13)


X = cloud(2, 80, 0)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"points": X.T}, "shape"),
        ({"points": X[:0]}, "one or more"),
        ({"points": X * [1, math.nan]}, "points: row 0"),
        ({"points": X * 1e200}, "million"),
        ({"points": X + 0j}, "real numbers"),
        ({"points": "abc"}, "real numbers"),
        ({"points": [[1, 2], [3]]}, "real numbers"),
        ({"volumes": 0}, "above 0"),
        ({"volumes": 1}, "neighbours"),
        ({"volumes": [1, 2]}, "shape"),
        ({"h": -1}, "h must"),
        ({"period": 0.01}, "twice the support"),
        ({"period": math.nan}, "period"),
        ({"period": math.inf}, "period"),
        ({"method": "mls"}, "method"),
        ({"table": None}, "Table"),
        ({"field": X[1:]}, "row for each"),
        ({"field": X[:, :0]}, "field"),
        ({"field": X * math.inf}, "field: row 0"),
        ({"field": np.ma.masked_less(X, 0.5)}, "masked"),
    ],
)
def test_bad_input_is_a_value_error_with_its_cause(changes, cause):
    arguments = {"points": X, "volumes": 1 / 6400, "table": table("wendland-c2", 2, 0)} | changes
    field = arguments.pop("field", X)
    with pytest.raises(ValueError, match=cause):
        sphi.ParticleFilter(**arguments).gradient(field)
