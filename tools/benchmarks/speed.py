"""Time polar3lite per call, input checks included, beside NumPy and SciPy where they exist.

.venv/bin/python tools/run_on.py {cpython,pyodide,micropython,...} tools/bench.py speed [ROUNDS]
"""

from benchmarks.timing import SPECTRA, heading, normal, race, with_spectrum
from polar3lite import nearest_orthogonal, nearest_rotation, polar
from polar3lite.affine import interpolator, to_css

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

COUNT = 100


def main(rounds: int = 20) -> None:
    heading()
    random = [normal() for _ in range(COUNT)]
    hard = [[with_spectrum(sigma) for _ in range(COUNT)] for sigma in SPECTRA]
    ends = [[row + [1.0] for row in a] + [[0.0, 0.0, -0.002, 1.0]] for a in random]
    frame = interpolator(ends[0], ends[1])
    times = [(k + 0.5) / COUNT for k in range(COUNT)]
    jobs: list[tuple[str, Callable[[Any], object], list[Any]]] = [
        ("polar, random normal", polar, random),
        ("polar, sigma = (1, 1e-5, 1e-12)", polar, hard[0]),
        ("polar, sigma = (1, 1e-10, 1e-13)", polar, hard[1]),
        ("polar, 2x2", polar, [normal(2) for _ in range(COUNT)]),
        ("quaternion_reference", lambda a: polar(a, method="quaternion_reference"), random),
        ("nearest_orthogonal", nearest_orthogonal, random),
        ("nearest_rotation", nearest_rotation, random),
        ("interpolator, set-up", lambda m: interpolator(ends[0], m), ends[:40]),
        ("interpolator, one frame", frame, times),
        ("one frame and to_css", lambda t: to_css(frame(t)), times),
    ]
    # Repeats keep a batch well above the tick of a browser's clock.
    results = race([(f, inputs) for _, f, inputs in jobs], rounds, 10)
    print("\n%-34s %9s %9s %12s" % ("", "us", "x polar", "per 1/60 s"))
    for (name, _, _), us in zip(jobs, results):
        print("%-34s %9.2f %9.2f %12d" % (name, us, us / results[0], 1e6 / 60 / us))

    try:
        import scipy  # noqa: F401
    except ImportError:
        print("\nNumPy and SciPy are not here, so there are no rivals to time.")
    else:
        from benchmarks.rivals import compare

        compare(rounds)
