"""The polar decomposition in high precision, by mpmath's SVD. Nothing here uses polar3lite."""

from __future__ import annotations

from typing import Any

import mpmath

mp = mpmath.mp.clone()
mp.dps = 80


def matrix(a: Any) -> Any:
    """Return rows of floats or complex numbers as an mpmath matrix, exactly."""
    return mp.matrix(a.tolist() if hasattr(a, "tolist") else [list(row) for row in a])


class Exact:
    """A = QH and A = (left H)Q, with the singular values `sigma`, largest first."""

    def __init__(self, a: Any) -> None:
        self.a = a = matrix(a)
        self.norm = mp.mnorm(a, "f")
        self.real = not any(isinstance(x, mp.mpc) for x in a)
        # mpmath's SVD takes tiny entries for zero, and its wide case is the less tried.
        wide = a.rows < a.cols
        u, s, vh = mp.svd((a.H if wide else a) / (self.norm or 1))
        self.u, self.vh = (vh.H, u.H) if wide else (u, vh)
        self.sigma = [x * self.norm if x > 1e-70 else mp.zero for x in s]
        self.q = self.u * self.vh
        self.h = self.vh.H * mp.diag(self.sigma) * self.vh
        self.left_h = self.u * mp.diag(self.sigma) * self.u.H

    def condition(self) -> float:
        """Return ‖A‖ over the gap that bounds Q's sensitivity, or infinity if Q is not unique."""
        s = self.sigma
        square = self.real and self.a.rows == self.a.cols > 1
        return float(self.norm / ((s[-2] + s[-1]) / 2 if square else s[-1])) if s[-1] else mp.inf

    def rotation(self) -> tuple[Any, float]:
        """Return the nearest rotation to a real square A, and its condition as above."""
        sign = mp.sign(mp.det(self.q))
        r = self.u * mp.diag([1] * (self.a.rows - 1) + [sign]) * self.vh
        gap = (self.sigma[-2] + sign * self.sigma[-1]) / 2
        return r, float(self.norm / gap) if gap > self.norm * 1e-60 else mp.inf


def distance(x: Any, y: Any) -> float:
    """Return the Frobenius distance between two matrices."""
    return float(mp.mnorm(matrix(x) - matrix(y), "f"))
