"""Time every public function through each interface, on a small and a large input.

    .venv/bin/python tools/bench.py calls [SEED [ROUNDS]]

Each time stands beside a peer's, or beside that of the plain case. `bench.py web` follows, for
JavaScript, if Node is installed.
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from array import array
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
from runtimes.commands import ENVIRONMENT
from scipy.spatial.transform import Rotation

import polar3lite
from benchmarks import web
from benchmarks.timing import race
from polar3lite import affine, applications, polar, realtime, reference
from polar3lite.attitude import Filter

library: Any = polar3lite
FORMS: dict[str, Callable[[Any], Any]] = {
    "lists": lambda a: a.tolist(),
    "tuples": lambda a: tuple(map(tuple, a.tolist())),
    "ints": lambda a: (100 * a).astype(int).tolist(),
    "NumPy": lambda a: a,
    "its rows": list,
}
STACKED = "polar", "nearest_orthogonal", "nearest_rotation", "nearest_quaternion"
STACKED_POSES = "trs", "nearest_rigid"


def of_matrices(rng: Any) -> Iterator[tuple[str, Any, Any, list[tuple[int, int]]]]:
    """Yield each name, our call of one matrix, a peer's or the plain one, and the shapes."""
    peer, weights = scipy.linalg.polar, rng.random(1000).tolist()
    small = [(2, 2), (3, 2), (2, 3), (3, 3), (4, 3), (3, 4), (4, 4)]
    yield "polar", polar, peer, [*small, (1000, 3), (3, 100), (16, 16)]
    for name in "nearest_orthogonal", "nearest_rotation", "explain":
        yield name, getattr(library, name), peer, [(3, 3), (4, 4), (16, 16)]
    yield "nearest_quaternion", library.nearest_quaternion, peer, [(3, 3)]
    yield "iterates", partial(library.iterates, method="newton"), peer, [(3, 3), (16, 16)]
    yield "to_flat", partial(library.to_flat, order="row"), peer, [(3, 3), (16, 16)]
    for name in reference.__all__:
        yield f"reference.{name}", getattr(reference, name), peer, [(3, 3)]
    for name in "decompose", "to_css", *STACKED_POSES:
        yield name, getattr(affine, name), peer, [(3, 4)]
    for name in "interpolator", "keyframes":
        yield name, partial(getattr(affine, name), np.eye(4).tolist()), peer, [(3, 4)]
    yield "interpolate", partial(affine.interpolate, "none", t=0.3), peer, [(3, 4)]
    yield "svd", applications.svd, np.linalg.svd, [(3, 3), (16, 16)]
    yield "nearest_psd", applications.nearest_psd, np.linalg.eigh, [(3, 3), (16, 16)]
    fits: dict[str, Callable[[Any], object]] = {
        "procrustes": lambda a: applications.procrustes(a, a[::-1]),
        "align_vectors": lambda a: applications.align_vectors(a, a[::-1]),
        "  with weights": lambda a: applications.align_vectors(a, a[::-1], weights[: len(a)]),
        "align_points": lambda a: applications.align_points(a, a[::-1]),
        "  with a scale": lambda a: applications.align_points(a, a[::-1], scale=True),
    }
    for name, fit in fits.items():
        yield name, fit, lambda a: Rotation.align_vectors(a, a[::-1]), [(6, 3), (1000, 3)]


def of_the_rest(rng: Any) -> dict[str, Callable[[], object]]:
    m, attitude = array("f", Rotation.random(rng=rng).as_matrix().ravel()), Filter()
    step, correct = realtime.integrator(m), realtime.corrector(m)
    a = rng.normal(size=(3, 3))
    gram, flat, parts = (a.T @ a).tolist(), a.ravel().tolist(), affine.trs(rng.random((3, 4)))
    frame = affine.interpolator("none", "translateX(9px) rotate(400deg)")
    return {
        "from_flat": lambda: library.from_flat(flat, "row"),
        "reorthogonalize, a list": lambda: library.reorthogonalize(flat[:]),
        "reorthogonalize, NumPy": lambda: library.reorthogonalize(a.copy()),
        "sqrtm": lambda: applications.sqrtm(gram),
        "compose": lambda: affine.compose(parts),
        "from_css": lambda: affine.from_css("translateX(9px) rotate(40deg)"),
        "a frame of CSS text": lambda: frame(0.3),
        "corrector": correct,
        "integrator": lambda: step(0.01, 0.02, 0.03),
        "quaternion": lambda: realtime.quaternion(m),
        "Filter.update": lambda: attitude.update(gram[0], flat[:3], gram[1], 0.01),
        "Filter.add_counts, and correct": lambda: (
            attitude.add_counts((1, 2, 2048, 4, 5, 6), 0.001, 0.02) and attitude.correct(None)
        ),
    }


def command(path: str) -> None:
    words = [sys.executable, "-m", "polar3lite", "--json", path]
    subprocess.run(words, env=ENVIRONMENT, stdout=subprocess.DEVNULL, check=True)


def main(seed: int = 1, rounds: int = 5) -> None:
    rng = np.random.default_rng(seed)
    print(f"{'µs for lists; the rest as multiples':38}", *[f"{x:>8}" for x in (*FORMS, "peer")])
    for name, ours, peer, shapes in of_matrices(rng):
        for m, n in shapes:
            arrays = rng.normal(size=(1 + 100 // (m * n), m, n))
            jobs = [(ours, list(map(form, arrays))) for form in FORMS.values()]
            first, *others = race([*jobs, (peer, list(arrays))], rounds)
            ratios = [f"{x / first:8.2f}" for x in others]
            print(f"{name:28} {f'{m}x{n}':>9} {first:8.1f}", *ratios)

    print("\nA stack of 300, as a multiple of a loop over it")
    for name in *STACKED, *STACKED_POSES:
        function = getattr(library if name in STACKED else affine, name)
        stack = rng.normal(size=(300, 3, 3 if name in STACKED else 4)).tolist()
        loop = lambda items, function=function: list(map(function, items))  # noqa: E731
        whole, each = race([(function, [stack]), (loop, [stack])], rounds)
        print(f"{name:38} {whole / each:8.2f}")

    print("\nµs, and as a multiple of `polar` of a 3x3")
    plain = polar, rng.normal(size=(20, 3, 3)).tolist()
    for name, call in of_the_rest(rng).items():
        us, base = race([(lambda job: job(), [call] * 20), plain], rounds)
        print(f"{name:38} {us:8.1f} {us / base:8.2f}")

    print("\nThe command line: ms, and as a multiple of `explain`")
    for shape in (3, 3), (10000, 3):
        with tempfile.NamedTemporaryFile(suffix=".csv") as file:
            np.savetxt(file.name, a := rng.normal(size=shape), delimiter=",")
            us, base = race([(command, [file.name]), (library.explain, [a.tolist()])], 1)
        print(f"{shape!s:38} {us / 1000:8.1f} {us / base:8.1f}\n", end="", flush=True)
    if shutil.which("node"):
        web.main(rounds)
