"""Draw docs/drift.png: examples/attitude.py's simulated flight, in single precision.

.venv/bin/python tools/draw.py drift
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from runtimes import rounding
from runtimes.commands import ROOT

STEPS, WINDOW = 60_000, 100
COLOURS = "grey", "#c8553d", "#12806a"


def main() -> None:
    example: dict[str, Any] = rounding.arithmetic(rounding.float32)
    rounding.install(dict(example))
    exec(rounding.compile_rounded(str(ROOT / "examples" / "attitude.py")), example)
    drifts, angles = [], []
    for step, (matrices, truth) in enumerate(example["fly"](example["simulated"](STEPS)), 1):
        m = np.reshape(matrices, (-1, 3, 3))
        drifts.append(np.linalg.norm(m.mT @ m - np.eye(3), axis=(1, 2)))
        if step % WINDOW == 0:
            angles.append([example["attitude_error"](each, truth) for each in matrices])

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    axes = figure.subplots(1, 2)
    seconds = np.arange(WINDOW, STEPS + 1, WINDOW) / 100
    worst = np.reshape(drifts, (len(seconds), WINDOW, -1)).max(axis=1)
    titles = r"Drift $\|M^TM - I\|$, the worst in each second", "Attitude error, in degrees"
    for panel, title, series in zip(axes, titles, (worst, np.array(angles))):
        for (name, _), colour, values in zip(example["CORRECTIONS"], COLOURS, series.T):
            panel.semilogy(seconds, values, color=colour, label=name, linewidth=1)
        panel.set(title=title, xlabel="seconds, at 100 Hz")
        panel.spines[["top", "right"]].set_visible(False)
    axes[0].legend(frameon=False, loc="center right")
    figure.savefig(ROOT / "docs" / "drift.png", dpi=130)
