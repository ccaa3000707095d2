"""The matrices that the papers print."""

from __future__ import annotations

from fractions import Fraction

Rows = list[list[float]]

# Higham and Noferini's (5.1), and the exact Q of their (5.2) for every y > 0.
MATRIX_5_1 = [[0.1, 0.2, 0.3], [0.1, -0.1, 0.0], [0.3, 0.2, 0.1]]
Q_5_2 = [[x / 1275 for x in r] for r in [(695, -350, 1010), (466, -985, -662), (962, 730, -409)]]

# The singular values of their Tables 5.3 to 5.6.
SPECTRA = {
    "5.3": (1, 1e-1, 1e-2),
    "5.4": (1, 1e-5, 1e-12),
    "5.5": (1, 1e-10, 1e-13),
    "5.6": (1, 0, 0),
}

# The survey's Example 6. It prints +575 at (3, 1), but only with −575 is A⁵ = 0.
GALLERY_5 = [
    [-9.0, 11.0, -21.0, 63.0, -252.0],
    [70.0, -69.0, 141.0, -421.0, 1684.0],
    [-575.0, 575.0, -1149.0, 3451.0, -13801.0],
    [3891.0, -3891.0, 7782.0, -23345.0, 93365.0],
    [1024.0, -1024.0, 2048.0, -6144.0, 24572.0],
]


def matrix_5_2(y: float) -> Rows:
    """Return Higham and Noferini's (5.2), whose singular values are 1, y and y."""
    slope = (720, -650, 710), (396, -145, 178), (972, 610, -529)
    start = (-25, 300, 300), (70, -840, -840), (-10, 120, 120)
    return [[float((p * Fraction(y) + q) / 1275) for p, q in zip(*r)] for r in zip(slope, start)]


def hilbert(n: int) -> Rows:
    """Return the survey's Example 5."""
    return [[1 / (i + j + 1) for j in range(n)] for i in range(n)]


def survey_spectrum(example: int, n: int) -> list[float]:
    """Return the singular values of the survey's Examples 1 to 4."""
    return [[i, 1 + 1e-4 * (i - 1) / (n - 1), 2.0**i, i**4][example - 1] for i in range(1, n + 1)]
