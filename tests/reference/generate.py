#!/usr/bin/python3
"""Writes the reference values of the tests, or with --check confirms every digit of them.

Nothing here follows the C++. That integrates kernels in closed form, inverts their series by a
recurrence, and integrates spectra term by term. This takes every integral by Gauss-Legendre
quadrature and every Taylor coefficient by numerical differentiation, and it has the transform of
Wendland C6 from a hypergeometric function, without any moments.
"""

import argparse
import difflib
import json
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

from mpmath import mp

Real: TypeAlias = Any  # mpmath has no annotations.
Function: TypeAlias = Callable[[Real], Real]

MOMENT_COUNT = 8
MOMENT_DIGITS = 60
SPECTRUM_DIGITS = 230
GUARD_DIGITS = 20

# Each lives on 0 <= q <= 2, and is analytic on either side of q = 1.
KERNELS: dict[str, Function] = {
    "rational:9": lambda q: ((4 - q**2) / (4 + q**2)) ** 9,
    "rational:5": lambda q: ((4 - q**2) / (4 + q**2)) ** 5,
    "wendland-c6": lambda q: (1 - q / 2) ** 8 * (1 + 4 * q + 25 * q**2 / 4 + 4 * q**3),
    "cubic-spline": lambda q: (2 - q) ** 3 - 4 * max(1 - q, 0) ** 3,
}
CASES = [("rational:9", 2), ("rational:5", 2), ("wendland-c6", 2), ("wendland-c6", 3),
         ("cubic-spline", 1)]


def integral(f: Function, *points: Real) -> Real:
    value, error = mp.quad(f, points, method="gauss-legendre", error=True)
    if error > abs(value) * mp.eps * 10 ** (GUARD_DIGITS // 2):
        raise ArithmeticError(f"a quadrature has not converged: its error is {mp.nstr(error, 3)}")
    return value


def angular_moment(k: int, dim: int) -> Real:
    """Theta_k: the integral of x^(2k) over the unit sphere, which in 1D is two points."""
    if dim == 1:
        return mp.mpf(2)
    ring = 2 if dim == 2 else 2 * mp.pi
    return ring * integral(lambda t: mp.cos(t) ** (2 * k) * mp.sin(t) ** (dim - 2), 0, mp.pi)


def moments(kernel: str, dim: int) -> dict[str, object]:
    rows = range(MOMENT_COUNT)
    theta = [angular_moment(k, dim) for k in rows]
    radial = [integral(lambda q: q ** (2 * k + dim - 1) * KERNELS[kernel](q), 0, 1, 2)
              for k in rows]
    normalization = 1 / (theta[0] * radial[0])
    j = [normalization * value for value in radial]

    def convolution(x: Real) -> Real:
        """C_w, where x stands for h^2 times the Laplacian."""
        return sum(theta[k] * j[k] * x**k / mp.factorial(2 * k) for k in rows)

    def coefficients(power: int) -> list[Real]:
        series = mp.taylor(lambda x: convolution(x) ** power, 0, MOMENT_COUNT - 1)
        return [series[k] * mp.factorial(2 * k) for k in rows]

    m = coefficients(-1)
    columns = {"J": j, "Theta": theta, "M": m, "M_tilde": coefficients(-2),
               "L": [m[k] / theta[k] for k in rows]}
    return {"kernel": kernel, "dim": dim, "normalization": mp.nstr(normalization, MOMENT_DIGITS),
            **{name: [mp.nstr(value, MOMENT_DIGITS) for value in column]
               for name, column in columns.items()}}


def w_hat(k_squared: Real) -> Real:
    """The transform of Wendland C6 in 2D, 2 pi times the integral of w(q) J_0(kq) q."""
    return mp.hyp1f2(4.5, 7, 7.5, -k_squared)


def spectrum(order: int, transform: Function) -> dict[str, str]:
    # phi_hat is w_hat times the Taylor polynomial of 1/w_hat^2 in k^2.
    polynomial = mp.taylor(lambda x: w_hat(x) ** -2, 0, order)[::-1]

    def transfer(k: Real) -> Real:
        return mp.polyval(polynomial, k**2) * transform(k**2) ** 2

    def weighted(f: Function, thirds: int) -> Real:
        """The integral of k^2 E f 2 pi k to k = pi, for E = k^(thirds/3). k = t^3 smooths it."""
        return 6 * mp.pi * integral(lambda t: t ** (11 + thirds) * f(t**3), 0, mp.cbrt(mp.pi))

    values = {}
    for name, thirds in ("dissipation", -5), ("instability", 6):
        values[f"{name}_restored"] = weighted(lambda k: transfer(k) ** 2, thirds)
        values[f"{name}_total"] = weighted(lambda k: 1, thirds)
    values["c_dissipation"] = 1 - values["dissipation_restored"] / values["dissipation_total"]
    values["c_instability"] = values["instability_restored"] / values["instability_total"]
    return {name: mp.nstr(value, SPECTRUM_DIGITS) for name, value in values.items()}


def misquoted(path: Path, spectra: dict[str, dict[str, str]]) -> list[str]:
    """Compares the paper's constants as far as they are right; see docs/errata.md."""
    quoted = json.loads(path.read_text())
    problems = []
    for prefix, name, good_digits in ("K", "dissipation", 55), ("P", "instability", 73):
        expected = {letter: (spectra[str(n)][f"{name}_restored"], good_digits)
                    for n, letter in enumerate("ABCD")}
        expected["N"] = (spectra["0"][f"{name}_total"], 200)
        for letter, (value, digits) in expected.items():
            if abs(mp.mpf(quoted[prefix + letter]) / mp.mpf(value) - 1) > mp.mpf(10) ** -digits:
                problems.append(f"{path}: {prefix}{letter} is wrong within {digits} digits")
    return problems


def differences(path: Path, text: str) -> list[str]:
    return list(difflib.unified_diff(path.read_text().splitlines(), text.splitlines(),
                                     str(path), "computed", n=0, lineterm=""))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true",
                        help="write nothing, and exit with 1 if a file differs")
    parser.add_argument("tests", nargs="?", type=Path, default=Path(__file__).resolve().parents[1],
                        help="the folder that holds filters/ and spectral/ (default: tests/)")
    arguments = parser.parse_args()

    mp.dps = MOMENT_DIGITS + GUARD_DIGITS
    tables = [moments(kernel, dim) for kernel, dim in CASES]
    mp.dps = SPECTRUM_DIGITS + GUARD_DIGITS
    transform = cache(w_hat)  # All the quadratures have the same nodes.
    spectra = {str(order): spectrum(order, transform) for order in range(4)}

    problems = misquoted(arguments.tests / "spectral/paper_constants.json", spectra)
    for name, content in (("filters/moments.json", tables),
                          ("spectral/spectrum_wendland_c6_2d.json", spectra)):
        path, text = arguments.tests / name, json.dumps(content, indent=1)
        if arguments.check:
            problems += differences(path, text)
        else:
            path.write_text(text)
    for problem in problems:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
