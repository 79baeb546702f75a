import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from . import _core
from ._arguments import instance, optional_number, whole
from ._waiting import interruptible


class Kernel(NamedTuple):
    """A built-in kernel. Its formula is in q = r/h, before normalization."""

    name: str
    support: str
    table_orders: str
    formula: str


def kernels() -> list[Kernel]:
    """The built-in kernels. Wherever a name is asked for, a formula in q serves too."""
    return [Kernel(*row) for row in _core.kernels()]


@dataclass(frozen=True)
class PiMultiple:
    """The exact number `factor` × π**`power`."""

    factor: Fraction
    power: int

    def __float__(self) -> float:
        return float(self.factor) * math.pi**self.power


Number: TypeAlias = Decimal | Fraction | PiMultiple


def _exact(text: str) -> Number:
    """Reads "3/4", "4*pi/3" or "-6/(35*pi)"."""
    top, _, bottom = text.replace("(", "").replace(")", "").partition("/")
    power = ("pi" in top) - ("pi" in bottom)
    # Through Decimal, since int() refuses a text of over 4300 digits.
    above, below = (
        int(Decimal(part.removesuffix("pi").rstrip("*") or 1)) for part in (top, bottom)
    )
    return PiMultiple(Fraction(above, below), power) if power else Fraction(above, below)


@dataclass(frozen=True)
class Moments:
    """The coefficients of a filter pair, for k = 0 … count − 1.

    Attributes:
        normalization: α of w = α × the kernel's formula.
        J: ∫ q^(2k+d−1) w dq.
        Theta: The angular factors.
        M: The coefficients of the deconvolution operator.
        M_tilde: Those of its square.
        L: M_k/Θ_k, the moments of the exact φ.
        L_approx: ∫ q^(2k+d−1) φ_n dq.
    """

    normalization: Number
    J: tuple[Number, ...]
    Theta: tuple[Number, ...]
    M: tuple[Number, ...]
    M_tilde: tuple[Number, ...]
    L: tuple[Number, ...]
    L_approx: tuple[Number, ...]


def moments(
    kernel: str,
    dim: int,
    order: int,
    *,
    count: int = 5,
    digits: int = 30,
    exact: bool = False,
    support: float | None = None,
) -> Moments:
    """The moments of w and φ_n, as Decimals whose every digit holds.

    Args:
        kernel: A name, or a formula in q.
        dim: 1, 2 or 3.
        order: n of φ_n.
        count: How many of each coefficient.
        digits: Significant digits.
        exact: Gives Fractions, or a PiMultiple where π enters. The kernel must be a piecewise
            polynomial.
        support: That of a formula; 2 by default.
    """
    kernel = instance(kernel, str, "kernel")
    sizes = whole(dim, "dim"), whole(order, "order"), whole(count, "count"), whole(digits, "digits")
    options = _core.MomentOptions(optional_number(support, "support"), bool(exact))
    texts = interruptible(lambda: _core.moments(kernel, *sizes, options))
    read = _exact if exact else Decimal
    normalization = read(texts.pop("normalization"))
    return Moments(normalization, **{name: tuple(map(read, row)) for name, row in texts.items()})
