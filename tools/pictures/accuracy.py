"""Draw docs/accuracy.png: the worst errors against σ₂, beside SciPy's.

.venv/bin/python tools/draw.py accuracy
"""

from __future__ import annotations

import numpy as np
import scipy.linalg
from matplotlib.figure import Figure
from oracle.contract import POLAR
from oracle.errors import errors
from oracle.matrices import with_singular_values
from runtimes.commands import ROOT

from polar3lite import polar

SAMPLES = 2000
PANELS = (r"$\|A - QH\|\,/\,\|A\|$", POLAR["backward"]), (r"$\|Q^TQ - I\|$", POLAR["orthogonality"])


def main() -> None:
    rng = np.random.default_rng(1)
    sigma2 = np.geomspace(1e-17, 1, 52)
    batches = [
        [with_singular_values(rng, (1, s, s * rng.random())) for _ in range(SAMPLES)]
        for s in sigma2
    ]
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    axes = figure.subplots(1, 2)
    solvers = ("SciPy", scipy.linalg.polar, "#c8553d"), ("polar3lite", polar, "#12806a")
    for name, solve, colour in solvers:
        worst = np.array([np.max([errors(a, *solve(a)) for a in b], axis=0) for b in batches])
        for panel, column in zip(axes, worst.T / np.finfo(float).eps):
            panel.semilogx(sigma2, column, ".-", color=colour, label=name)
    for panel, (title, limit) in zip(axes, PANELS):
        panel.axhline(limit, color="grey", linestyle="--", label="polar3lite's contract")
        panel.set(title=title, xlabel=r"$\sigma_2\,/\,\sigma_1$", ylim=(0, None))
        panel.spines[["top", "right"]].set_visible(False)
    axes[0].set_ylabel(f"worst of {SAMPLES}, in eps")
    axes[0].legend(frameon=False)
    figure.savefig(ROOT / "docs" / "accuracy.png", dpi=130)
