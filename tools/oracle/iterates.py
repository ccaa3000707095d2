"""The nine iterations in high precision, from the papers' formulae. Nothing here uses polar3lite.

Numbers in parentheses are the survey's equations.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any

from oracle.exact import mp

NEWTONS = "newton", "frobenius", "hybrid", "newton_gram"
METHODS = *NEWTONS, "qdwh", "halley", "gander", "pade", "bjorck_bowie"


def gamma(x: Any, scaling: str) -> Any:
    """Return (36), (37), (38) or (39), or 1."""
    size: Any = {
        "optimal": lambda y: max(mp.svd(y, compute_uv=False)),
        "one_inf": lambda y: mp.sqrt(mp.mnorm(y, 1) * mp.mnorm(y, mp.inf)),
        "frobenius": lambda y: mp.mnorm(y, "f"),
        "determinant": lambda y: mp.root(abs(mp.det(y)), y.rows),
        "none": lambda y: 1,
    }[scaling]
    return mp.sqrt(size(x**-1) / size(x))


def estimate(c: Any) -> Any:
    """Return Hager and Higham's lower bound on ‖C‖₁, the survey's CONEST, for a Hermitian C."""
    n, bound = c.rows, mp.zero
    x = mp.ones(n, 1) / n
    for _ in range(5):
        if mp.norm(c * x, 1) <= bound:
            break
        bound = mp.norm(c * x, 1)
        gradient = list(map(abs, c * (c * x).apply(lambda z: mp.sign(z) or 1)))
        x = mp.eye(n)[:, gradient.index(max(gradient))]
    x = mp.matrix([(-1) ** k * (1 + mp.mpf(k) / max(n - 1, 1)) for k in range(n)])
    return max(bound, mp.norm(c * x, 1) / mp.norm(x, 1))


def iterates(
    method: str, x: Any, scaling: str = "frobenius", order: int = 0, gander: Any = (0.1, 3)
) -> Iterator[Any]:
    """Yield X₁, X₂, … from X = A. `gander` is a column of the survey's table: f − 2, and one f."""
    n, i, half = x.rows, mp.eye(x.rows), mp.mpf(0.5)
    low = 1 / (mp.mnorm(x, "f") * mp.mnorm(x**-1, "f"))
    schedule: Iterator[Any] = repeat(3)
    if method == "gander":
        count = int(mp.log(low) / mp.log(gander[0])) + 1
        schedule = chain(repeat(2 + mp.mpf(str(gander[0])), count), [gander[1]], schedule)
    if method in ("halley", "gander") and scaling != "none":
        x = x * mp.sqrt(n) / mp.mnorm(x, mp.inf)  # (33)
    elif method in ("bjorck_bowie", "pade"):
        x = x / mp.sqrt(mp.mnorm(x.H * x, 1))
    elif method == "qdwh":
        x = x / mp.mnorm(x, "f")
    switched = False
    while True:
        old, y = x, x.H * x
        if method == "hybrid" and not switched:  # (47) and (45)
            switched = estimate(i - y) <= 0.45 and mp.mnorm(i - y, 1) <= 0.6
        if switched:  # (22)
            x = x * (3 * i - y) / 2
        elif method in ("newton", "frobenius", "hybrid"):  # (35)
            g = gamma(x, "one_inf" if method == "hybrid" else scaling)
            x = (g * x + x.H**-1 / g) / 2
        elif method == "newton_gram":  # (40)
            g = mp.sqrt(gamma(y, scaling))
            x = x * (g * i + y**-1 / g) / 2
        elif method in ("halley", "gander"):  # (31)
            f = next(schedule)
            x = x * ((2 * f - 3) * i + y) * ((f - 2) * i + f * y) ** -1
        elif method == "bjorck_bowie":  # (21)
            terms = [mp.binomial(-half, k) * (y - i) ** k for k in range(1, (order or 1) + 1)]
            x = x * sum(terms, i)
        elif method == "pade":  # (34)
            p = order or 2
            xis = [(1 + mp.cospi((k + half) / p)) / 2 for k in range(p)]
            x = x * sum([(y + (1 / xi - 1) * i) ** -1 / xi for xi in xis], 0 * i) / p
        elif method == "qdwh":
            d = mp.cbrt(4 * (1 - low**2) / low**4)
            root = mp.sqrt(1 + d)
            a = root + mp.sqrt(8 - 4 * d + 8 * (2 - low**2) / (low**2 * root)) / 2
            b = (a - 1) ** 2 / 4
            x = x * (a * i + b * y) * (i + (a + b - 1) * y) ** -1
            low = min(1, low * (a + b * low**2) / (1 + (a + b - 1) * low**2))
        if method != "frobenius" and mp.mnorm(x - old, 1) <= 0.01:  # (50)
            scaling = "none"
        yield x
