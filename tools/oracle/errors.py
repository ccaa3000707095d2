"""The errors of a decomposition, measured to far below eps in double precision alone.

NumPy's `longdouble` is no wider than a double on Windows and on Apple Silicon, so it is not used.
"""

from __future__ import annotations

from typing import Any

import numpy as np

# Products of two numbers with this many bits, and sums of up to 512 of them, are exact.
_HIGH_BITS = 20


def residual(c: Any, a: Any, b: Any) -> Any:
    """Return C − AB, for matrices or stacks with entries of size 1, to about a millionth of eps."""
    a_high, b_high = (np.round(x * 2.0**_HIGH_BITS) / 2.0**_HIGH_BITS for x in (a, b))
    return (c - a_high @ b_high) - (a_high @ (b - b_high) + (a - a_high) @ b)


def scaled_as(a: Any, x: Any) -> Any:
    """Return X over the power of two that brings A's largest entry to size 1."""
    largest = np.maximum(abs(a.real), abs(a.imag)).max(axis=(-2, -1), keepdims=True)
    e = -np.frexp(largest)[1]
    return np.ldexp(x.real, e) + 1j * np.ldexp(x.imag, e) if np.iscomplexobj(x) else np.ldexp(x, e)


def least_eigenvalue(h: Any) -> Any:
    """Return λmin of a Hermitian H of size 1, by the Rayleigh quotient of its eigenvector."""
    u = np.linalg.eigh(np.where(abs(h) < 1e9, h, 0))[1][..., :1]
    return -(u.conj().mT @ residual(0, h, u))[..., 0, 0].real


def errors(a: Any, q: Any, h: Any, side: str = "right") -> tuple[float, float, float]:
    """Return ‖A − QH‖ / ‖A‖, ‖QᴴQ − I‖ and −λmin(H) / ‖A‖."""
    a, q, h = (np.array(x, complex if np.iscomplexobj(x) else float) for x in (a, q, h))
    a, h = scaled_as(a, a), scaled_as(a, h)
    tall = q.conj().T if q.shape[0] < q.shape[1] else q
    size = np.linalg.norm(a) or 1
    backward = residual(a, q, h) if side == "right" else residual(a, h, q)
    return (
        float(np.linalg.norm(backward) / size),
        float(np.linalg.norm(residual(np.eye(tall.shape[1]), tall.conj().T, tall))),
        float(-least_eigenvalue(h) / size),
    )
