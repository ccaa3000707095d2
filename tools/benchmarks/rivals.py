"""The part of `speed.py` that needs NumPy and SciPy. Each side gets its own input type."""

from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
from oracle.matrices import errors
from scipy.linalg.lapack import dgesdd

from benchmarks.timing import SPECTRA, normal, race, with_spectrum
from polar3lite import polar


def by_numpy(a: Any) -> Any:
    u, s, vh = np.linalg.svd(a)
    return u @ vh, (vh.T * s) @ vh


def by_lapack(a: Any) -> Any:
    u, s, vh, _ = dgesdd(a)
    return u @ vh, (vh.T * s) @ vh


def by_stack(a: Any) -> Any:
    u, s, vh = np.linalg.svd(a)
    return u @ vh, (vh.mT * s[:, None, :]) @ vh


def compare(rounds: int) -> None:
    random = [normal() for _ in range(1000)]
    hard = [[with_spectrum(sigma) for _ in range(500)] for sigma in SPECTRA]
    scipy_polar = "scipy.linalg.polar", scipy.linalg.polar
    contests = [
        ("random normal", random, *scipy_polar, "4"),
        ("random normal", random, "numpy.linalg.svd, products", by_numpy, "2.3"),
        ("random normal", random, "dgesdd, products", by_lapack, "1.1"),
        (f"sigma = {SPECTRA[0]}", hard[0], *scipy_polar, "1.5"),
        (f"sigma = {SPECTRA[1]}", hard[1], *scipy_polar, "1.5"),
        ("2x2", [normal(2) for _ in range(1000)], *scipy_polar, "6"),
    ]
    for n in 4, 8:
        contests.append((f"{n}x{n}", [normal(n) for _ in range(100 // n)], *scipy_polar, ""))

    def show(name: str, rival: str, ours: float, theirs: float, floor: str = "") -> None:
        print(f"{name:28} {rival:27} {ours:9.2f} {theirs:8.2f} {theirs / ours:8.3g} {floor:>6}")

    print(f"\nNumPy {np.__version__}, SciPy {scipy.__version__}")
    print(f"{'input':28} {'rival':27} {'ours, us':>9} {'theirs':>8} {'speed-up':>8} {'floor':>6}")
    for name, lists, rival, function, floor in contests:
        ours, theirs = race([(polar, lists), (function, list(np.array(lists)))], rounds)
        show(name, rival, ours, theirs, floor)
    stack = np.array(random)
    ours, theirs = race([(polar, list(stack)), (scipy.linalg.polar, list(stack))], rounds)
    show("NumPy input to both", "scipy.linalg.polar", ours, theirs)
    ours, theirs = race([(polar, random), (by_stack, [stack])], rounds)
    show("a batch of 1000", "stacked numpy.linalg.svd", ours, theirs / len(stack))

    print("\nWhat method='auto' chooses from: us, and the worst loss of orthogonality in eps")
    print(f"{'n':>3} {'cod':>9} {'svd':>9} {'cod':>6} {'svd':>6}")
    solvers = [partial(polar, method=method) for method in ("cod", "svd")]
    for n in 4, 8, 16, 32:
        inputs = [normal(n) for _ in range(rounds)]
        times = race([(solve, inputs[:2]) for solve in solvers], 1 + rounds // 5)
        losses = [max(errors(a, *solve(a))[1] for a in inputs) * 2**52 for solve in solvers]
        print(f"{n:3}", *(f"{us:9.0f}" for us in times), *(f"{x:6.0f}" for x in losses))
