"""The part of `speed.py` that needs NumPy and SciPy. Each side gets its own input type."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy.linalg
from oracle.errors import errors
from oracle.matrices import normal, with_singular_values
from scipy.linalg.lapack import dgesdd
from scipy.spatial.transform import Rotation

from benchmarks.timing import SPECTRA, race
from polar3lite import nearest_rotation, polar
from polar3lite.applications import align_points, align_vectors, svd


def by_numpy(a: Any) -> Any:
    u, s, vh = np.linalg.svd(a)
    return u @ vh, (vh.T * s) @ vh


def by_lapack(a: Any) -> Any:
    u, s, vh, _ = dgesdd(a)
    return u @ vh, (vh.T * s) @ vh


def by_stack(a: Any) -> Any:
    u, s, vh = np.linalg.svd(a)
    return u @ vh, (vh.mT * s[:, None, :]) @ vh


def by_centring(a: Any, b: Any) -> Any:
    return Rotation.align_vectors(a - a.mean(axis=0), b - b.mean(axis=0))


class Contest(NamedTuple):
    """Our function and theirs on the same inputs."""

    name: str
    arrays: Any
    ours: Callable[[Any], object] = polar
    theirs: Callable[[Any], object] = scipy.linalg.polar
    plain: bool = True  # Whether we get the arrays as lists.


def contests() -> Iterator[Contest]:
    rng = np.random.default_rng(1)

    def sample(m: int, n: int, dtype: type = float) -> Any:
        return [normal(rng, m, n, dtype) for _ in range(2000 // (m * n))]

    def spread(function: Callable[..., object]) -> Callable[[Any], object]:
        return lambda pair: function(*pair)

    random, plane = sample(3, 3), sample(2, 2)
    yield Contest("3x3", random)
    yield Contest("3x3, beside numpy.linalg.svd", random, polar, by_numpy)
    yield Contest("3x3, beside bare dgesdd", random, polar, by_lapack)
    for sigma in SPECTRA:
        yield Contest(f"3x3, sigma = {sigma}", [with_singular_values(rng, sigma) for _ in random])
    yield Contest("3x3, integers", rng.integers(-9, 10, (200, 3, 3)))
    yield Contest("3x3, a NumPy array", random, plain=False)
    yield Contest("1000 3x3s, beside stacked svd", [rng.normal(size=(1000, 3, 3))], polar, by_stack)
    yield Contest("2x2", plane)
    yield Contest("2x2, integers", rng.integers(-9, 10, (500, 2, 2)))
    left = lambda a: polar(a, "left"), lambda a: scipy.linalg.polar(a, "left")  # noqa: E731
    yield Contest("2x2, left", plane, *left)
    yield Contest("2x2, a NumPy array", plane, plain=False)
    yield Contest("2x2, nearest_rotation", plane, nearest_rotation)
    for m, n in (1, 1), (2, 1), (1, 2), (3, 1), (1, 3), (4, 1), (1, 4), (4, 2), (2, 4):
        yield Contest(f"{m}x{n}", sample(m, n))
    yield Contest("3x2", sample(3, 2))
    yield Contest("2x3", sample(2, 3))
    yield Contest("2x2, complex", sample(2, 2, complex))
    yield Contest("4x4", sample(4, 4))
    yield Contest("4x3", sample(4, 3))
    yield Contest("3x4", sample(3, 4))
    yield Contest("3x3, complex", sample(3, 3, complex))
    yield Contest("3x3, newton", random, partial(polar, method="newton"))
    yield Contest("6x6", sample(6, 6))
    yield Contest("8x8", sample(8, 8))
    for count in 100, 10000:
        pairs = rng.normal(size=(1 + 3000 // count, 2, count, 3))
        aligners = spread(align_vectors), spread(Rotation.align_vectors)
        yield Contest(f"align_vectors, {count} pairs", pairs, *aligners)
    pairs = rng.normal(size=(30, 2, 100, 3))
    yield Contest("align_points, 100 points", pairs, spread(align_points), spread(by_centring))
    yield Contest("svd of a 3x3, beside NumPy's", random, svd, np.linalg.svd)


def compare(rounds: int) -> None:
    print(
        f"\nNumPy {np.__version__}, SciPy {scipy.__version__}. The rival is SciPy's, unless named."
    )
    print(f"{'input':36} {'ours, us':>9} {'theirs':>9} {'speed-up':>8}")
    for name, arrays, ours, theirs, plain in contests():
        inputs = [a.tolist() if plain else a for a in arrays]
        we, they = race([(ours, inputs), (theirs, list(arrays))], rounds)
        print(f"{name:36} {we:9.2f} {they:9.2f} {they / we:8.3g}")

    print("\nThe methods for any rank: us, and the worst loss of orthogonality in eps")
    methods = "auto", "cod", "svd"
    print(f"{'n':>3}", *(f"{m:>9}" for m in methods), *(f"{m:>6}" for m in methods))
    solvers = [partial(polar, method=method) for method in methods]
    rng = np.random.default_rng(1)
    for n in 4, 8, 16, 32:
        inputs = [normal(rng, n, n).tolist() for _ in range(rounds)]
        times = race([(solve, inputs[:2]) for solve in solvers], 1 + rounds // 5)
        losses = [max(errors(a, *solve(a))[1] for a in inputs) * 2**52 for solve in solvers]
        print(f"{n:3}", *(f"{us:9.0f}" for us in times), *(f"{x:6.0f}" for x in losses))
