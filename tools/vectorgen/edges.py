"""Kinds of matrix on which real ports have failed, each asked with every OP that it bears on."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle, product

from oracle.contract import Format
from oracle.exact import matrix, mp

from vectorgen.cases import INTEGERS, Case, Cases, set_of_op
from vectorgen.inputs import Draw, with_det_b

_SIGNS = {"plus": 1, "minus": -1}
# Each has det A < 0. The reference takes 12 or more Jacobi turns to find its nearest rotation.
_INTEGER_MIRRORS = [
    [[-2, 0, -2], [0, 2, -1], [-1, 1, -1]],
    [[-2, 0, -2], [3, 1, 2], [0, 2, 0]],
    [[1, -2, 1], [2, 2, -2], [2, 1, -2]],
    [[-3, -1, -3], [1, -3, -2], [2, 2, 0]],
    [[0, 2, -1], [-2, 0, -2], [0, -1, -1]],
    [[-2, 0, 1], [1, 2, -2], [1, 1, -1]],
    [[-1, -3, 2], [2, -2, -1], [-3, 0, -3]],
    [[1, 1, -3], [3, -2, -1], [3, 3, -3]],
]


def _dominant_entries(f: Format) -> Cases:
    sizes = cycle([f.eps**0.3, f.eps**0.6, 1000 * f.eps, f.eps**0.2, 64 * mp.sqrt(f.eps)])
    for k, (word, sign) in product(range(9), _SIGNS.items()):
        i, j = divmod(k, 3)
        name = f"dominant-{word}-{i + 1}{j + 1}"
        a = Draw(name).uniform(3, 3) * next(sizes)
        # Exact zeros beside the large entry would let a port set its axis apart.
        a[i, :] /= 64
        a[:, j] /= 64
        a[i, j] = sign
        comment = "One entry of size 1, over a small block that is not diagonal."
        yield Case(name, comment, "Pivoting NearRankOne", a.apply(lambda x: mp.mpf(mp.nstr(x, 2))))


def _flat_diagonals(f: Format) -> Cases:
    root = mp.sqrt(f.eps)
    thresholds = {"eps": f.eps, "root": root, "u22": 32 * root, "tau2": mp.sqrt(mp.sqrt(root)) / 2}
    orders = cycle([(0, 1, 2), (2, 0, 1), (1, 2, 0), (0, 2, 1), (2, 1, 0)])
    for (word, t), factor, multiple in product(thresholds.items(), (0.5, 1, 2), (1, 3)):
        diagonal = [multiple, multiple * factor * t, 0]
        yield Case(
            f"flat-{word}-{factor}-{multiple}",
            "A multiple of diag(1, t, 0), in some order, with t near a threshold.",
            "ZeroPivot Threshold RankDeficient",
            mp.diag([diagonal[k] for k in next(orders)]),
        )


def _integer_mirrors(_: Format) -> Cases:
    for k, a in enumerate(_INTEGER_MIRRORS):
        yield Case(f"integer-mirror-{k}", "Small integers, det A < 0.", "DeterminantSign", a)


def _ends_of_the_range(f: Format) -> Cases:
    for name, sigma in {"round": (1, 0.95, 0.9), "mirror": (1, 0.6, -0.3)}.items():
        a = Draw(f"end-{name}").spectrum(*sigma)
        for k in 0, 1, 2:
            comment = f"The largest singular value is 0.99 * 2^{f.most - k}."
            yield Case(f"top-{k}-{name}", comment, "NormOverflow", a * mp.ldexp(0.99, f.most - k))
        comment = "Every entry is subnormal."
        yield Case(f"subnormal-{name}", comment, "NormUnderflow", a * mp.ldexp(1, f.least + 16))
    a = matrix(INTEGERS) * mp.ldexp(1, f.least)
    yield Case("subnormal-least", "Small multiples of the least float.", "NormUnderflow", a)


def _infinities(_: Format) -> Cases:
    """Each function has its own check of the input, which may test only for NaN or for one sign."""
    for op, (word, sign) in product(
        ["rotation", "quaternion", "polar_left", "orthogonal"], _SIGNS.items()
    ):
        for k in 0, 5, 7:
            a = matrix(INTEGERS)
            a[divmod(k, 3)] = sign * mp.inf
            yield Case(f"{word}-inf-{op}-{k}", "One entry is infinite.", "NotFinite", a, op)


def _infinite_stretches(f: Format) -> Cases:
    """A method that refuses every singular matrix still has to look at these."""
    for n, a in (2, [[1, -1], [1, 1]]), (3, [[1, -1, 0], [1, 1, 0], [0, 0, 1]]):
        a_large = matrix(a) * mp.ldexp(1.7, f.most - 1)
        yield Case(f"h-overflows-{n}x{n}", "A has full rank, and H overflows.", "NoAnswer", a_large)


def _one_newton_step(f: Format) -> Cases:
    """These lie just below τ₁, where the first step of Algorithm 3.4 leaves its largest error."""
    for k, shape in enumerate(
        [lambda t: (1, 1 - t / 2, 1 - t), lambda t: (1, 1, 1 - t), lambda t: (1, 1 - t, 1 - t)]
    ):
        sigma = with_det_b(shape, 0.8 * f.eps**0.25 - mp.mpf(1) / 3)
        for name, a in ("diagonal", mp.diag(sigma)), ("full", Draw("one-step").spectrum(*sigma)):
            comment = "One step of Algorithm 3.4 is not enough."
            yield Case(f"one-step-{name}-{k}", comment, "Stage NewtonFallback", a, "lambda1")


# Each kind, the set of its own cases, and its other OPs.
_KINDS = [
    (_dominant_entries, "sparse", "rotation quaternion det_A v"),
    (_flat_diagonals, "thresholds", "rotation quaternion lambda1"),
    (_integer_mirrors, "mirrors", "rotation quaternion"),
    (_ends_of_the_range, "scales", "rotation quaternion polar_left orthogonal B"),
    (_infinities, "refused", ""),
    (_infinite_stretches, "refused", ""),
    (_one_newton_step, "stage_4_lambda1", ""),
]


def cases(name: str, f: Format) -> Iterator[Case]:
    """Yield those of one set."""
    for kind, own_set, ops in _KINDS:
        if name == own_set:
            yield from kind(f)
        for op in ops.split():
            if name == set_of_op(op):
                yield from (_asked_with(op, case) for case in kind(f))


def _asked_with(op: str, case: Case) -> Case:
    flags = case.flags
    if op in ("rotation", "quaternion"):
        flags = flags.replace("DeterminantSign", "MirrorRotation")
    elif set_of_op(op).startswith("stage"):
        flags = f"Stage {flags}"
    return case._replace(op=op, flags=flags)
