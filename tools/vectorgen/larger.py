"""The cases for the iterative methods, which the grader sends only with --method."""

from __future__ import annotations

from collections.abc import Callable
from itertools import product
from typing import Any

from oracle.contract import GRAM_REACH, REACH, Format
from oracle.exact import mp
from papers.matrices import GALLERY_5, hilbert, survey_spectrum

from vectorgen.cases import Case, Cases
from vectorgen.inputs import Draw


def _case(name: str, comment: str, flags: str, a: Any, paired: bool = False) -> Case:
    if paired:
        return Case(f"{name}-complex", comment, f"{flags} Conjugate", a, "polar_complex")
    return Case(name, comment, flags, a)


def _with_spectrum(name: str, flags: str, sigma: Any, paired: bool = False, **form: Any) -> Case:
    largest, least = (mp.nstr(mp.mpf(extreme(sigma)), 6) for extreme in (max, min))
    comment = f"Singular values from {largest} to {least}."
    return _case(name, comment, flags, Draw(name).spectrum(*sigma, paired=paired, **form), paired)


def _geometric(least: Any, n: int) -> list[Any]:
    return [mp.mpf(least) ** (mp.mpf(k) / (n - 1)) for k in range(n)]


def survey(_: Format) -> Cases:
    for k, (n, paired) in product((1, 2, 3, 4), [(10, False), (20, False), (6, True)]):
        case = _with_spectrum(f"example-{k}-{n}", "Shape", survey_spectrum(k, n), paired)
        yield case._replace(comment=f"Zielinski and Zietak's Example {k}.")
    for n in 6, 10, 20:
        yield _case(f"example-5-{n}", "Their Example 5, Hilbert's.", "Shape", hilbert(n))
    for paired in False, True:
        a = mp.matrix(GALLERY_5) * (mp.mpc(3, 4) if paired else 1)
        yield _case("example-6", "Their Example 6, gallery(5).", "RankDeficient", a, paired)


def growth(_: Format) -> Cases:
    for n, factor, paired in (20, 0.97, False), (20, 0.99, True), (28, 0.97, False):
        a = mp.eye(n) - factor * mp.matrix([[int(j < i) for j in range(n)] for i in range(n)])
        a[:, n - 1] = Draw(f"growth-{n}").uniform(n, 1, paired)
        comment = "Well conditioned, but each step of partial pivoting doubles the last column."
        yield _case(f"growth-{n}", comment, "UnstableInverse", a, paired)


def graded(f: Format) -> Cases:
    for (n, paired), power in product([(10, False), (6, True)], (0.25, 0.5)):
        a = Draw(f"graded-{n}").spectrum(*_geometric(0.5, n), paired=paired)
        grades = mp.diag(_geometric(f.eps**power, n))
        for word, b in ("rows", grades * a), ("columns", a * grades):
            yield _case(f"{word}-{power}", f"Its {word} fall in size.", "MissingScaling", b, paired)


def rectangles(f: Format) -> Cases:
    for shape, paired in [*product([(10, 4), (4, 10)], (False, True)), ((20, 3), False)]:
        for name, least in ("round", 0.5), ("thin", mp.sqrt(f.eps)):
            sigma = _geometric(least, min(shape))
            case = _with_spectrum(
                "{}x{}-".format(*shape) + name, "Shape", sigma, paired, shape=shape
            )
            if shape[0] < shape[1] and name == "thin":
                case = case._replace(op=f"{case.op}_left", flags=f"{case.flags} LeftSide")
            yield case


def spectra(f: Format) -> Cases:
    # Each ends the iteration at another distance from Q, so a loose rule cannot be lucky on all.
    for k in range(1, 11):
        sigma = _geometric(1 - f.eps ** (mp.mpf(k * k) / 160), 6)
        yield _with_spectrum(f"cluster-{k}", "StopsEarly", sigma, k % 5 == 0)
    for paired in False, True:
        yield _with_spectrum("gram-edge", "StopsEarly", _geometric(1.05 * GRAM_REACH, 6), paired)
    for top in 1.8, 2.2, 3, 10, 100:
        sigma = [top * x for x in _geometric(0.5, 6)]
        yield _with_spectrum(f"norm-{top}", "StartingPoint", sigma, top == 3)
    for name, least in ("root", mp.sqrt(f.eps)), ("edge", 1.1 * REACH * f.eps):
        for paired in False, True:
            yield _with_spectrum(
                name, "MissingScaling", _geometric(least, 6 if paired else 10), paired
            )
        yield _with_spectrum(f"{name}-one-small", "MissingScaling", [1] * 5 + [least])
        yield _with_spectrum(f"{name}-one-large", "MissingScaling", [1] + [least] * 5)


def sweeps(f: Format) -> Cases:
    for n, power in product((1, 2, 4), (-6, -4, 4, 6)):
        sigma = [mp.mpf(10) ** power * (k + 1) for k in range(n)]
        yield _with_spectrum(f"size-1e{power}-{n}", "StartingPoint", sigma)
    # At some t, a step of QDWH barely moves X although its bound is still far from 1. That t
    # depends on how a port estimates the bound, so the cases cover a range.
    comment = "diag(1, t, ..., t), on which one step can be short by chance."
    first, count, n = (1e-6, 62, 3) if f.name == "float64" else (3.5e-5, 6, 6)
    for k, t in enumerate([*(first * mp.mpf(1.14) ** k for k in range(count)), 0.025, 0.065]):
        yield _case(f"short-step-{k}", comment, "StopsEarly", mp.diag([1] + [t] * (n - 1)))


SETS: dict[str, Callable[[Format], Cases]] = {
    f"larger_{f.__name__}": f for f in (survey, growth, graded, rectangles, spectra, sweeps)
}
