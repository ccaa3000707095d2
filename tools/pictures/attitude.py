"""Draw docs/attitude.png: the errors of three filters over time, on one of BROAD's trials."""

from pathlib import Path

import numpy as np
from benchmarks.attitude import FILTERS, RATE, errors, load
from matplotlib.figure import Figure
from runtimes.commands import ROOT

COLOURS = "#12806a", "#c8553d", "grey"
TITLES = "Tilt", "Heading, with a compass"


def main(path: str) -> None:
    trial = load(Path(path))
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    axes = figure.subplots(1, 2, sharey=True)
    for run, colour in zip(FILTERS.values(), COLOURS):
        seconds, *both = errors(trial, run(trial, True), True)
        starts = np.arange(0, len(seconds) - RATE, RATE)
        for panel, error in zip(axes, both):
            rms = [np.sqrt(np.mean(error[k : k + RATE] ** 2)) for k in starts]
            panel.semilogy(seconds[starts], rms, color=colour, linewidth=1)
    for panel, title in zip(axes, TITLES):
        panel.set(title=title, xlabel="seconds")
        panel.spines[["top", "right"]].set_visible(False)
    axes[0].set_ylabel("rms in each second, degrees")
    figure.legend(axes[0].lines, FILTERS, frameon=False, loc="outside right center")
    figure.savefig(ROOT / "docs" / "attitude.png", dpi=130)
