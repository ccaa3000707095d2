"""Draw docs/convergence.png: the loss of orthogonality in each step of the nine iterations."""

from itertools import cycle

import numpy as np
from matplotlib.figure import Figure
from oracle.iterates import METHODS
from papers.matrices import hilbert
from runtimes.commands import ROOT

from polar3lite import iterates


def main() -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    panel = figure.subplots()
    for method, marker, style in zip(METHODS, "osD^vPX*h", cycle(["-", "--", ":"])):
        x = np.array(iterates(hilbert(3), method))
        loss = np.linalg.norm(x.mT @ x - np.eye(3), axis=(1, 2)).clip(1e-17)
        steps = range(1, len(x) + 1)
        panel.semilogy(steps, loss, style, marker=marker, fillstyle="none", label=method)
    panel.set(xlabel="step $k$", ylabel=r"$\|X_k^TX_k - I\|$", xticks=range(1, 24, 2))
    panel.spines[["top", "right"]].set_visible(False)
    figure.legend(frameon=False, loc="outside right center")
    figure.savefig(ROOT / "docs" / "convergence.png", dpi=130)
