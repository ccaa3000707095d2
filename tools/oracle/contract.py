"""The two floating-point formats, and the accuracy contract. Every limit here is in eps."""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from typing import NamedTuple

# The contract for a real 3×3. H must also be exactly symmetric.
POLAR = {"backward": 8, "orthogonality": 12, "definiteness": 8}
# The error of Q over its condition number κ, for a real 3×3 and for the unrolled shapes.
FORWARD = 4
# For the nearest rotation R of a real 3×3: the asymmetry of RᵀA, and the shortfall of its trace.
ROTATION = 16
# How far the length of its quaternion may be from 1.
QUATERNION_LENGTH = 4
# Every limit of the grader without --strict. Any backward-stable method meets it.
DEFAULT = 128
# An iteration must be backward stable down to this σₙ / σ₁. The second is a ratio, and not in eps.
REACH = 256
GRAM_REACH = 0.01
# With --strict, a method's limits are so many times those of the contract. Each factor is about
# twice the worst that the method showed on 20,000 generated matrices.
STRICT_FACTORS = {
    **dict.fromkeys(["svd", "cod", "frobenius", "qdwh", "halley", "quaternion_eig"], 2),
    "pade": 4,
    "gander": 5,
    "newton_gram": 5,
}


def general(m: int, n: int) -> int:
    """Return the limit on every error of any other m×n matrix."""
    return 8 * max(m, n)


def default(m: int, n: int) -> int:
    """Return the limit without --strict. It grows above order 6, where rounding errors do."""
    return DEFAULT if max(m, n) <= 6 else 3 * general(m, n)


class Format(NamedTuple):
    """A format's `struct` code, its eps, and the exponents of its least and largest numbers."""

    name: str
    code: str
    eps: float
    least: int
    most: int

    @property
    def least_normal(self) -> float:
        return math.ldexp(1 / self.eps, self.least)

    def underflow(self, size: float) -> float:
        """Return the factor by which H's limits grow, since floats near zero are evenly spaced."""
        return 1 + math.ldexp(1, self.least) / (size or 1.0) / self.eps

    def rounded(self, a: Sequence[float]) -> list[float]:
        layout = f">{len(a)}{self.code}"
        return list(struct.unpack(layout, struct.pack(layout, *a)))


FORMATS = {
    "float64": Format("float64", "d", 2.0**-52, -1074, 1024),
    "float32": Format("float32", "f", 2.0**-23, -149, 128),
}
