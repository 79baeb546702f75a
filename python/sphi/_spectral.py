from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from . import _core
from ._arguments import instance, number, optional_number, whole
from ._errors import InputError
from ._table import Table, compiled
from ._waiting import interruptible

Constant: TypeAlias = str | float | Fraction | Decimal


@dataclass(frozen=True, repr=False)
class Spectrum:
    """A filter pair in Fourier space. Wavenumbers are in units of 1/h.

    `transfer` is T = φ̂_n ŵ. A restored integral is Θ_0 ∫ k² E T² k^(d−1) dk up to the cutoff, and
    a total one has T = 1. The paper's coefficients are c_dissipation = 1 − restored/total and
    c_instability = restored/total.
    """

    k: tuple[Decimal, ...]
    w_hat: tuple[Decimal, ...]
    phi_hat: tuple[Decimal, ...]
    transfer: tuple[Decimal, ...]
    dissipation_restored: Decimal
    dissipation_total: Decimal
    instability_restored: Decimal
    instability_total: Decimal
    c_dissipation: Decimal
    c_instability: Decimal

    def __repr__(self) -> str:
        return (
            f"<sphi.Spectrum at {len(self.k)} wavenumbers: c_dissipation = "
            f"{self.c_dissipation}, c_instability = {self.c_instability}>"
        )


@dataclass(frozen=True)
class Advice:
    """How a filter pair will serve in a solver. None marks what does not exist, or was not found.

    Attributes:
        admissible: Whether the kernel is smooth enough for the order.
        reason: Why it is not.
        k_searched: Pairing and the bandwidth are sought up to this kh.
        pairing_stable: Whether φ̂_n is nowhere negative.
        negative_from: The first kh at which it is.
        lowest_phi_hat: Its least value.
        bandwidth: φ̂_n ŵ is within 1% of 1 up to this kh.
        radius_of_convergence: |kh| of the nearest complex zero of ŵ.
        lattice_error: Of the gradient of a linear field, on a square lattice.
        neighbors: Within the support, on that lattice.
        min_h_ratio: The h/Δx from which that error stays within the tolerance.
        min_neighbors: At that ratio.
        time_step_factor: Sound allows Δt = cfl × this × h/c.
        remeshed_wavelength: In spacings, up to which a remeshed run has the order 2n + 2.
        remeshed_h_ratio: The h/Δx from which that is 50 or more.
    """

    admissible: bool
    reason: str
    k_searched: Decimal
    pairing_stable: bool
    negative_from: Decimal | None
    lowest_phi_hat: Decimal | None
    bandwidth: Decimal | None
    radius_of_convergence: Decimal | None
    lattice_error: Decimal | None
    neighbors: int | None
    min_h_ratio: Decimal | None
    min_neighbors: int | None
    time_step_factor: Decimal | None
    remeshed_wavelength: Decimal | None
    remeshed_h_ratio: Decimal | None


def _described(kernel: object, dim: object, order: object) -> tuple[str, int, int]:
    return instance(kernel, str, "kernel"), whole(dim, "dim"), whole(order, "order")


def _alone(table: Table, *others: object) -> _core.Table:
    if any(other is not None for other in others):
        raise InputError("a table has its own dim, order and support; leave those out")
    return compiled(table)


def spectrum(
    kernel: str | Table,
    dim: int | None = None,
    order: int | None = None,
    *,
    digits: int = 16,
    k_max: Constant = 12,
    points: int = 49,
    cutoff: Constant = "pi",
    dissipation_exponent: Constant = "-5/3",
    instability_exponent: Constant = 2,
    support: float | None = None,
) -> Spectrum:
    """ŵ, φ̂_n and the paper's two coefficients, as Decimals whose every digit holds.

    Args:
        kernel: A name or a formula in q, with `dim` and `order`. Or a Table, whose samples may
            give fewer digits, and NaN for a value that is lost in their error.
        digits: Significant digits.
        k_max: The last of `points` even wavenumbers from 0. Like the next three, it may be a
            formula such as "2*pi", which is taken exactly.
        cutoff: k_c of the integrals.
        dissipation_exponent: a of Kolmogorov's spectrum E = k^a.
        instability_exponent: a of the equipartition spectrum.
        support: That of a formula; 2 by default.
    """
    digits = whole(digits, "digits")
    options = _core.SpectrumOptions(
        optional_number(support, "support"),
        str(k_max),
        whole(points, "points"),
        str(cutoff),
        str(dissipation_exponent),
        str(instability_exponent),
    )
    if isinstance(kernel, Table):
        table = _alone(kernel, dim, order, support)
        texts = interruptible(lambda: _core.table_spectrum(table, digits, options))
    else:
        described = _described(kernel, dim, order)
        texts = interruptible(lambda: _core.kernel_spectrum(*described, digits, options))
    values: dict[str, Any] = {
        name: Decimal(text) if isinstance(text, str) else tuple(map(Decimal, text))
        for name, text in texts.items()
    }
    return Spectrum(**values)


def advise(
    kernel: str | Table,
    dim: int | None = None,
    order: int | None = None,
    *,
    h_ratio: float = 2.5,
    tolerance: float = 0.01,
    support: float | None = None,
) -> Advice:
    """Says whether a filter pair is stable, what it resolves, and how many neighbours it needs.

    Args:
        kernel: A name or a formula in q, with `dim` and `order`; or a Table.
        h_ratio: h/Δx.
        tolerance: Of the lattice error.
        support: That of a formula, or where the Gaussian is cut off.
    """
    options = _core.AdviceOptions(
        optional_number(support, "support"),
        number(h_ratio, "h_ratio"),
        number(tolerance, "tolerance"),
    )
    if isinstance(kernel, Table):
        table = _alone(kernel, dim, order, support)
        found = interruptible(lambda: _core.table_advice(table, options))
    else:
        described = _described(kernel, dim, order)
        found = interruptible(lambda: _core.kernel_advice(*described, options))
    # Each double was rounded to the digits that hold, which its shortest text gives back.
    values: dict[str, Any] = {
        name: Decimal(repr(value).removesuffix(".0")) if isinstance(value, float) else value
        for name, value in found.items()
    }
    return Advice(**values)
