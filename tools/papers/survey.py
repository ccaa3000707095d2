"""Rerun the comparisons of methods: Zieliński and Ziętak's Examples 1 to 6, and Higham and
Noferini's Table 5.1, beside the printed figures.

    .venv/bin/python tools/rerun_papers.py survey

survey.csv and hilbert.csv hold the survey's figures. Each is a pair, for arithmetic with an eps of
9.09e-13 and of 1.08e-19. Double precision lies between.
"""

from __future__ import annotations

import csv
from collections import Counter
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from benchmarks.timing import heading, normal, race
from oracle.matrices import with_singular_values

from papers.matrices import GALLERY_5, MATRIX_5_1, hilbert, survey_spectrum
from polar3lite import ConvergenceError, SingularMatrixError, explain, polar

# Seconds for 10⁵ calls in Julia, on random input and on matrix (5.1).
TABLE_5_1 = {
    "quaternion_eig": (2.86, 2.62),
    "quaternion": (1.41, 1.38),
    "svd": (2.07, 1.89),
    "newton": (3.57, 3.48),
    "qdwh": (12.0, 8.35),
}


def printed(name: str = "survey.csv") -> list[dict[str, str]]:
    """Return the rows of the survey's tables."""
    with open(Path(__file__).with_name(name), newline="") as file:
        return list(csv.DictReader(file))


def rerun(row: dict[str, Any]) -> Any:
    """Return `explain` for the example and the method of a row."""
    example, n = int(row["example"]), int(row["n"])
    a: Any = hilbert(n) if example == 5 else GALLERY_5
    if example < 5:
        a = with_singular_values(np.random.default_rng([example, n]), survey_spectrum(example, n))
    options = {"scaling": row["scaling"]} if row["scaling"] else {}
    return explain(a, method=row["method"], **options)


def examples() -> None:
    for (example, n), rows in groupby(printed(), lambda row: (row["example"], row["n"])):
        print(f"\n{f'Example {example}, n = {n}':24} iterations printed  backward error  printed")
        for row in rows:
            try:
                report = rerun(row)
                count, error = report["iterations"], f"{report['backward_error']:.2e}"
            except (SingularMatrixError, ConvergenceError):
                count, error = "", "refused"
            print(
                f"{row['method'] + ' ' + row['scaling']:24} {count:>10}",
                *(f"{row[f'{eps}_iterations'] or '-':>3}" for eps in ("coarse", "fine")),
                f"{error:>15} ",
                *(f"{row[f'{eps}_error'] or '-':8}" for eps in ("coarse", "fine")),
            )


def hilbert_factors() -> None:
    """Example 5's second table. The exact factors are U = I and H = A."""
    print(f"\n{'Example 5':28} {'‖H − A‖':>8} {'printed':17} {'‖U − I‖':>8} printed")
    for row in printed("hilbert.csv"):
        n = int(row["n"])
        try:
            report = rerun(row)
            changes = np.subtract(report["h"], hilbert(n)), report["q"] - np.eye(n)
            errors = [f"{np.linalg.norm(change):.2e}" for change in changes]
        except (SingularMatrixError, ConvergenceError):
            errors = ["refused"] * 2
        pairs = [f"{row[f'coarse_{x}'] or '-':8} {row[f'fine_{x}']:8}" for x in "hu"]
        name = f"{n:2} {row['method']} {row['scaling']}"
        print(f"{name:28} {errors[0]:>8} {pairs[0]} {errors[1]:>8} {pairs[1]}")


def steps_saved(count: int) -> Counter[int]:
    """Count by how many steps Dubrulle's iteration beats Newton's with the 1,∞ scaling."""
    rng, saved = np.random.default_rng(1), Counter[int]()
    for _ in range(count):
        n = rng.choice([3, 5, 10, 20])
        a = with_singular_values(rng, (10 ** -rng.uniform(0, 12)) ** rng.random(n))
        newton = explain(a, method="newton", scaling="one_inf", tol=n * np.finfo(float).eps)
        saved[newton["iterations"] - explain(a, method="frobenius")["iterations"]] += 1
    return saved


def timings() -> None:
    print("\nTable 5.1: seconds for 1e5 calls. The printed ones are Julia's, on another machine.")
    heading()
    inputs = [normal() for _ in range(50)], [MATRIX_5_1] * 50
    print(f"{'':16} {'random':>8} {'printed':>8} {'(5.1)':>8} {'printed':>8}")
    for method, theirs in TABLE_5_1.items():
        ours = race([(partial(polar, method=method), each) for each in inputs], 10)
        print(f"{method:16}", *(f"{us / 10:8.2f} {s:8.2f}" for us, s in zip(ours, theirs)))


def main() -> None:
    examples()
    hilbert_factors()
    print(
        "\nSteps that Dubrulle's iteration saves, and how often:", sorted(steps_saved(200).items())
    )
    timings()
