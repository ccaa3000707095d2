"""Draw docs/shape.png: what A = QH does to a circle and a letter.

.venv/bin/python tools/draw.py shape
"""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from runtimes.commands import ROOT

from polar3lite import polar

A = [[1.1, -0.25], [1.15, 0.75]]
# The outline of the letter F, which has no symmetry.
LETTER = np.array(
    [[-3, -3, 4, 4, -1, -1, 3, 3, -1, -1], [-6, 6, 6, 4, 4, 1, 1, -1, -1, -6]]
) / 10  # fmt: skip
SPACING = 5.2


def main() -> None:
    q, h = map(np.array, polar(A))
    angles = np.linspace(0, 2 * np.pi, 200)
    circle = np.array([np.cos(angles), np.sin(angles)])
    figure = Figure(figsize=(6.4, 1.8), layout="constrained")
    axes = figure.subplots()
    for k, (name, m) in enumerate([("x", np.eye(2)), ("Hx", h), ("QHx = Ax", q @ h)]):
        centre = np.array([[k * SPACING], [0]])
        axes.fill(*(m @ circle + centre), facecolor="#e3f1ed", edgecolor="#12806a")
        axes.fill(*(m @ LETTER + centre), color="#12806a")
        axes.text(k * SPACING, -2, name, ha="center")
    for k, label in enumerate(["H stretches", "Q rotates"]):
        middle = (k + 0.5) * SPACING
        axes.annotate("", (middle + 0.9, 0), (middle - 0.9, 0), arrowprops={"arrowstyle": "->"})
        axes.text(middle, 0.25, label, ha="center")
    axes.set(aspect="equal", ylim=(-2.2, 1.6))
    axes.set_axis_off()
    figure.savefig(ROOT / "docs" / "shape.png", dpi=110)
