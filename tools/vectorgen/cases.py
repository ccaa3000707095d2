"""The chosen cases of the conformance vectors, a function to a set.

A case's name is its identity and its seed. Add cases freely, but never rename or remove one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, product
from typing import Any, NamedTuple

from oracle.contract import FORMATS, Format
from oracle.exact import matrix, mp
from papers.matrices import GALLERY_5, MATRIX_5_1, SPECTRA, hilbert, matrix_5_2, survey_spectrum

from vectorgen.inputs import Draw, turn, with_det_b, with_second_pivot


class Case(NamedTuple):
    name: str
    comment: str
    flags: str
    a: Any
    op: str = "polar"


Cases = Iterator[Case]
# With eps as an mpmath number, its powers are the same on every machine.
EXACT_FORMATS = {name: f._replace(eps=mp.mpf(f.eps)) for name, f in FORMATS.items()}
INTEGERS = [[1, 2, 3], [4, 5, 6], [7, 8, 10]]
AXES = {"x": (1, 0, 0), "y": (0, 1, 0), "z": (0, 0, 1), "xy": (1, 1, 0), "skew": (1, -2, 3)}


def spectrum(name: str, flags: str, *sigma: Any, note: str = "", **form: Any) -> Case:
    """Return a case with these singular values. A negative one makes it a mirror."""
    mirror = min(sigma) < 0
    values = ", ".join(mp.nstr(abs(mp.mpf(s)), 10) for s in sigma)
    return Case(
        name,
        f"{note}Singular values {values} before rounding" + (", det A < 0." if mirror else "."),
        flags + " DeterminantSign" * mirror,
        Draw(name).spectrum(*sigma, **form),
        "polar_complex" if form.get("paired") else "polar",
    )


def both_signs(name: str, flags: str, *sigma: Any, note: str = "") -> Cases:
    yield spectrum(name, flags, *sigma, note=note)
    yield spectrum(f"{name}-mirror", flags, -sigma[0], *sigma[1:], note=note)


def papers(_: Format) -> Cases:
    yield Case("matrix-5.1", "Higham and Noferini's (5.1).", "Basic DeterminantSign", MATRIX_5_1)
    for k in 0, 2, 4, 6, 8:
        flags = "NearRankOne SquaredCondition" if k else "NewtonFallback"
        a = matrix_5_2(1 / 10**k)
        yield Case(f"matrix-5.2-{k}", f"Higham and Noferini's (5.2), y = 1e-{k}.", flags, a)
    for table, sigma in SPECTRA.items():
        flags = "Basic" if sigma[1] > 0.01 else "NearRankOne"
        yield from both_signs(f"table-{table}", flags, *sigma, note=f"Their Table {table}. ")
    for k in 1, 2, 3, 4:
        note = f"Zielinski and Zietak's Example {k}. "
        yield spectrum(f"survey-{k}", "Shape", *survey_spectrum(k, 5), note=note)
    yield Case("survey-5", "Their Example 5, Hilbert's.", "Shape SquaredCondition", hilbert(5))
    yield Case("survey-6", "Their Example 6, gallery(5).", "Shape RankDeficient", GALLERY_5)


def branches(f: Format) -> Cases:
    yield Case("integers", "Small integers.", "Basic DeterminantSign", INTEGERS)
    for k, sigma in enumerate([(3, 2, 1), (1, 0.9, 0.1), (1, 0.3, 0.2), (10, 7, 0.001)]):
        yield from both_signs(f"main-{k}", "Basic", *sigma)
    for k in 3, 5, 7:
        yield from both_signs(f"newton-{k}", "NewtonFallback", 1, 1 - 0.4 / 10**k, 1 - 1 / 10**k)
    near = "NearRankOne" + " DoubleConstants" * (f.name == "float32")
    for k in range(3, 17):  # From above τ₂, through both iterations, down to eps.
        s = f.eps ** (mp.mpf(k) / 16)
        yield from both_signs(f"near-rank-one-{k}", f"{near} SquaredCondition", 1, s, s / 3)
    for k in 1, 2, 3:
        s = f.eps ** (mp.mpf(k) / 4)
        yield from both_signs(f"thin-{k}", "SquaredCondition", 1, 0.5, s)
        yield from both_signs(f"tiny-det-{k}", f"{near} TinyDeterminant", 1, s, 1000 * f.eps)


def thresholds(f: Format) -> Cases:
    for whose, owner, tau, u22 in [
        ("ours", "polar3lite's", f.eps**0.25, 32 * mp.sqrt(f.eps)),
        ("paper", "the paper's", 1e-4, mp.mpf(10) ** -7.18),
    ]:
        for side, factor in {"below": 0.98, "above": 1.02}.items():
            where = f"just {side} {owner}"
            sigma = with_det_b(lambda t: (1, 1 - t / 3, 1 - t), factor * tau - mp.mpf(1) / 3)
            note = f"det B + 1/3 is {where} tau1. "
            yield from both_signs(
                f"tau1-{whose}-{side}", "Threshold NewtonFallback", *sigma, note=note
            )
            for shape, ratio in {"flat": 0, "round": 0.8}.items():
                sigma = with_det_b(partial(_tail, ratio), 1 - factor * tau)
                note = f"1 - det B is {where} tau2. "
                name = f"tau2-{whose}-{side}-{shape}"
                yield from both_signs(name, "Threshold NearRankOne", *sigma, note=note)
            for suffix, sign in {"": 1, "-mirror": -1}.items():
                yield Case(
                    f"u22-{whose}-{side}{suffix}",
                    f"The second pivot is {where} switch to subspace iteration.",
                    "Threshold NearRankOne",
                    with_second_pivot(factor * u22, sign),
                )
    for side, s in {"below": 16, "above": 128}.items():
        note = f"|det A| is {side} the size at which cofactors are trusted. "
        flags = "Threshold TinyDeterminant"
        yield from both_signs(f"sign-{side}", flags, 1, 0.5, s * f.eps, note=note)


def _tail(ratio: float, t: Any) -> tuple[Any, Any, Any]:
    return 1, t, ratio * t


def mirrors(_: Format) -> Cases:
    for name, comment, a in [
        ("minus-identity", "Inversion through the origin.", -mp.eye(3)),
        ("x", "A mirror in x.", mp.diag([-1, 1, 1])),
        ("y", "A mirror in y, with a stretch.", mp.diag([2, -3, 4])),
        ("z", "A mirror in the weakest direction.", mp.diag([3, 2, -1])),
        ("swap", "Two axes exchanged.", [[0, 1, 0], [1, 0, 0], [0, 0, 1]]),
        ("skew", "A mirror in a skew plane.", -turn(AXES["skew"], 1)),
        ("shear", "A mirrored shear.", [[-1, 5, 0], [0, 1, 0], [0, 0, 1]]),
    ]:
        yield Case(name, comment, "DeterminantSign ZeroPivot", a)


def ranks(_: Format) -> Cases:
    for name, a in {
        "0": mp.zeros(3),
        "1-first": mp.diag([1, 0, 0]),
        "1-last": mp.diag([0, 0, -2]),
        "1-corner": [[0, 0, 1], [0, 0, 0], [0, 0, 0]],
        "1-ones": mp.ones(3),
        "1-row": [[0, 0, 0], [1, 2, 3], [0, 0, 0]],
        "1-column": [[0, -1, 0], [0, 2, 0], [0, 2, 0]],
        "1-integers": [[2, -4, 6], [-1, 2, -3], [3, -6, 9]],
        "2-projection": mp.diag([1, 1, 0]),
        "2-diagonal": mp.diag([0, -3, 2]),
        "2-shift": [[0, 1, 0], [0, 0, 1], [0, 0, 0]],
        "2-skew": [[0, -3, 2], [3, 0, -1], [-2, 1, 0]],
        "2-counting": [[1, 2, 3], [4, 5, 6], [7, 8, 9]],
    }.items():
        yield Case(name, f"Integers, of rank {name[0]}.", "RankDeficient ZeroPivot", a)
    yield spectrum("1-rounded", "RankDeficient NearRankOne", 1, 0, 0)
    yield spectrum("2-rounded", "RankDeficient", 1, 0.5, 0)


def ties(_: Format) -> Cases:
    yield Case("identity", "The identity.", "NewtonFallback ZeroPivot", mp.eye(3))
    yield Case("cycle", "A permutation.", "NewtonFallback", [[0, 0, 1], [1, 0, 0], [0, 1, 0]])
    yield from both_signs("all", "NewtonFallback", 7, 7, 7)
    for sigma in (3, 2, 2), (2, 2, 1), (5, 1, 1), (5, 5, 3), (100, 1, 1), (9, 9, 1), (7, 4, 4):
        name = "-".join(map(str, sigma))
        yield Case(f"diagonal-{name}", f"diag{sigma}.", "ArccosDomain", mp.diag(sigma))
        yield from both_signs(name, "ArccosDomain", *sigma)


def half_turns(f: Format) -> Cases:
    stretch = mp.matrix([[3, 1, 0], [1, 2, 0.5], [0, 0.5, 1]])
    for name, axis in AXES.items():
        half, nearly = turn(axis, 1), turn(axis, 1 - mp.sqrt(f.eps))
        yield Case(name, f"A half turn about {axis}.", "HalfTurn ZeroPivot", half)
        yield Case(f"{name}-stretched", "That after a stretch.", "HalfTurn", half * stretch)
        yield Case(f"{name}-nearly", "Just short of that.", "HalfTurn", nearly * stretch)


def scales(f: Format) -> Cases:
    for name, flag, e in [
        ("largest", "NormOverflow", f.most - 3),
        ("square-overflows", "NormOverflow", f.most // 2 + 8),
        ("fourth-power-overflows", "NormOverflow", f.most // 4 + 8),
        ("fourth-power-underflows", "NormUnderflow", -f.most // 4 - 16),
        ("square-underflows", "NormUnderflow", -f.most // 2 - 32),
        ("smallest", "NormUnderflow", f.least + 2 * round(-mp.log(f.eps, 2))),
    ]:
        for kind, sigma in {"plain": (1, 0.6, 0.3), "thin": (-1, 1e-3, 1e-4)}.items():
            case = spectrum(f"{name}-{kind}", flag, *sigma, note=f"Scaled by 2^{e}. ")
            yield case._replace(a=case.a * mp.ldexp(1, e))
    a = mp.matrix(INTEGERS) * mp.ldexp(1, f.least + 12)
    yield Case("subnormal", "Every entry is subnormal, and so is H.", "NormUnderflow", a)
    a = mp.diag([mp.ldexp(1, f.most - 8), -1, mp.ldexp(1, 8 - f.most)])
    yield Case("whole-range", "Entries from both ends.", "NormOverflow RankDeficient", a)
    grades, a = mp.diag([1, f.eps**0.25, f.eps**0.5]), Draw("graded").uniform(3, 3)
    yield Case("graded-rows", "Rows of falling size.", "SquaredCondition", grades * a)
    yield Case("graded-columns", "Columns of falling size.", "SquaredCondition", a * grades)
    # The square of the last is subnormal: it is not zero, but has lost nearly all its digits.
    for k, (name, flag, size) in product(
        range(9),
        [
            ("huge", "NormOverflow", mp.ldexp(1.25, f.most - 6)),
            ("minus-huge", "NormOverflow", mp.ldexp(-1.5, f.most - 53)),
            ("tiny", "NormUnderflow", mp.ldexp(1.1, f.least // 2 + 2)),
        ],
    ):
        a = mp.zeros(3)
        a[divmod(k, 3)] = size * (-1 if name == "tiny" and k % 2 == 0 else 1)
        place = f"{k // 3 + 1}{k % 3 + 1}"
        yield Case(f"alone-{name}-{place}", "One entry alone.", f"{flag} RankDeficient", a)


def _to_rotate(op: str, convention: str, f: Format) -> Cases:
    cases = [
        Case("identity", "The identity.", "Basic", mp.eye(3)),
        Case("quarter-turn", "A quarter turn about z.", "Basic", turn(AXES["z"], 0.5)),
        Case("wide-turn", "A turn of 225 degrees.", "Basic", turn(AXES["skew"], 1.25)),
        *[Case(f"half-{k}", "A half turn.", "HalfTurn", turn(v, 1)) for k, v in AXES.items()],
        Case("minus-identity", "Any half turn is nearest.", "MirrorRotation", -mp.eye(3)),
        Case("weak-mirror", "The nearest is I.", "MirrorRotation", mp.diag([3, 2, -1])),
        Case("strong-mirror", "The nearest is a half turn.", "MirrorRotation", mp.diag([-3, 2, 1])),
        Case("zero", "Any rotation is nearest.", "RankDeficient", mp.zeros(3)),
        spectrum("plain", "Basic", 3, 2, 1),
        spectrum("mirror", "MirrorRotation", 3, 2, -1),
        spectrum("mirror-tie", "MirrorRotation", 3, 2, -2),
        spectrum("mirror-near-tie", "MirrorRotation", 3, 2, mp.sqrt(f.eps) - 2),
        spectrum("mirror-thin", "MirrorRotation NearRankOne", 1, 1e-3, -1e-4),
        spectrum("rank-2", "RankDeficient", 2, 1, 0),
        spectrum("rank-1", "RankDeficient", 1, 0, 0),
    ]
    if op == "rotation":
        cases.append(spectrum("mirror-2x2", "MirrorRotation Shape", 2, -1))
        cases.append(spectrum("mirror-4x4", "MirrorRotation Shape", 4, 3, 2, -1))
    slow = [[0, 0, -1], [2, 0, -3], [-1, 1, 0]]
    cases.append(Case("mirror-slow", "This takes several Jacobi turns.", "MirrorRotation", slow))
    for case in cases:
        yield case._replace(op=op, flags=case.flags + convention)


def sparse(f: Format) -> Cases:
    """Pivoting decides everything here, and each placement takes another way through it."""
    sizes = cycle([f.eps**0.66, -(f.eps**0.55), f.eps**0.3, -4 * f.eps, -(f.eps**0.66)])
    for k, sign in product(range(9), (1, -1)):
        i, j = divmod(k, 3)
        for down, right in product((1, 2), repeat=2):
            a = mp.zeros(3)
            a[i, j], a[(i + down) % 3, (j + right) % 3] = sign, mp.mpf(mp.nstr(next(sizes), 1))
            if (k + down) % 2:
                a[(i - down) % 3, (j - right) % 3] = a[(i + down) % 3, (j + right) % 3] / -2
            name = f"{'plus' if sign > 0 else 'minus'}-{i + 1}{j + 1}-{down}{right}"
            yield Case(name, "One entry of size 1, and little else.", _SPARSE, a)
    tiny = 4 * f.eps
    for name, flags, a in [
        ("weak-sides", "", mp.diag([1e-3, 1, 2e-3])),
        ("swap-1", "", [[-2, 0, 0], [0, 0, 0], [0, f.eps**0.66, 0]]),
        ("swap-2", "", [[0, 0, 0], [0, 1, 0], [-(f.eps**0.55), 0, -1.5 * f.eps**0.55]]),
        ("small-pivot", " TinyDeterminant", [[0, -1, 0], [0, 0, -0.004], [0.004, 0, tiny / 150]]),
        ("lift-1", " LiftedShift", mp.diag([0, -1, tiny])),
        ("lift-2", " LiftedShift", [[0, 0, tiny / 5], [0, 0, 0], [-1, 0, 0]]),
        ("refine", " Refinement", [[0, 0, 0], [0, 0, 1], [0.0064, 0, 0]]),
    ]:
        rounded = matrix(a).apply(lambda x: mp.mpf(mp.nstr(x, 2)))
        yield Case(name, "A fault of a real port showed here.", _SPARSE + flags, rounded)


_SPARSE = "Pivoting NearRankOne"


def drift(f: Format) -> Cases:
    for k in [*range(8), 9, 12] if f.eps < 1e-10 else range(8):
        draw = Draw(f"drift-{k}")
        a = draw.rotation() + draw.uniform(3, 3) / 10**k
        for op in "polar", "orthogonal":
            yield Case(f"noise-{k}-{op}", f"A rotation, with noise of 1e-{k}.", "Drift", a, op)
    for k in 1, 2, 3:
        x, y, z = (mp.mpf(rate) / 10**k for rate in (1, -2, 1.5))
        a = Draw(f"gyro-{k}").rotation() * mp.matrix([[1, -z, y], [z, 1, -x], [-y, x, 1]])
        comment = f"A first-order gyro step of about 3e-{k} rad."
        yield Case(f"gyro-{k}", comment, "Drift", a, "orthogonal")
    yield spectrum("rounding", "Drift", 1, 1, 1)._replace(op="orthogonal")
    yield spectrum("mirror", "Drift", 1.001, 1, -0.999)._replace(op="orthogonal")
    yield spectrum("diverges", "Drift", 2, 1, 0.5)._replace(op="orthogonal")
    yield spectrum("lost-axis", "Drift RankDeficient", 1, 1, 0)._replace(op="orthogonal")


def stage(op: str, f: Format) -> Cases:
    root = mp.sqrt(f.eps)
    for case in [
        Case("matrix-5.1", "Higham and Noferini's (5.1).", "DeterminantSign", MATRIX_5_1),
        Case("identity", "The identity.", "NewtonFallback", mp.eye(3)),
        Case("tie", "diag(3, 2, 2).", "ArccosDomain", mp.diag([3, 2, 2])),
        Case("half-turn", "A half turn.", "HalfTurn", turn(AXES["xy"], 1) * mp.diag([3, 2, 1])),
        *both_signs("main", "", 3, 2, 1),
        spectrum("newton", "NewtonFallback", 1, 0.999, 0.998),
        spectrum("inverse-iteration", "NearRankOne", 1, 100 * root, -30 * root),
        spectrum("subspace-iteration", "NearRankOne", 1, root, root / 2),
    ]:
        yield case._replace(op=op, flags=f"Stage {case.flags}")


def left(f: Format) -> Cases:
    for case in [
        Case("integers", "Small integers.", "DeterminantSign", INTEGERS),
        spectrum("plain", "", 3, 2, 1),
        spectrum("thin", "NearRankOne", 1, mp.sqrt(f.eps), 1000 * f.eps),
        spectrum("rank-2", "RankDeficient", 2, 1, 0),
        spectrum("tall", "Shape", 2, 1, shape=(4, 2)),
        spectrum("wide", "Shape", 2, 1, shape=(2, 4)),
        spectrum("complex", "Conjugate", 3, 2, 1, paired=True),
        spectrum("complex-tall", "Conjugate Shape", 2, 1, shape=(3, 2), paired=True),
    ]:
        yield case._replace(op=f"{case.op}_left", flags=f"LeftSide {case.flags}")


def shapes(paired: bool, f: Format) -> Cases:
    flags = "Conjugate" if paired else "Shape"
    for m, n in (1, 1), (2, 2), (3, 1), (1, 3), (3, 2), (2, 3), (4, 4), (6, 3), (3, 5):
        sigma = range(min(m, n), 0, -1)
        yield spectrum(f"{m}x{n}", flags, *sigma, shape=(m, n), paired=paired)
    yield spectrum("thin", f"{flags} SquaredCondition", 1, 0.1, 0.01, f.eps**0.6, paired=paired)
    for flag, e in ("NormOverflow", 2 * f.most // 3), ("NormUnderflow", -2 * f.most // 3):
        sigma2 = mp.ldexp(3, e), mp.ldexp(1, e)
        yield spectrum(flag[4:].lower(), f"{flags} {flag}", *sigma2, shape=(3, 2), paired=paired)
    if paired:
        yield spectrum("3x3", flags, 3, 2, 1, paired=True)
        a = [[0j, -1j], [1j, 0j]]
        yield Case("pauli", "Hermitian, but indefinite.", flags, a, "polar_complex")
    else:
        flags += " DeterminantSign"
        yield Case("negative", "A negative number.", flags, [[-3]])
        yield Case("2x2-mirror", "A multiple of a mirror.", flags, [[1, 1], [1, -1]])


def deficient(_: Format) -> Cases:
    flags = "RankDeficient Shape"
    yield Case("zero-2x2", "Zero.", flags, mp.zeros(2))
    yield Case("zero-4x2", "Zero.", flags, mp.zeros(4, 2))
    yield Case("ones-2x2", "Rank 1.", flags, mp.ones(2))
    yield Case("ones-3x4", "Rank 1.", flags, mp.ones(3, 4))
    yield Case("zero-column", "Rank 1.", flags, [[0, 1], [0, 2], [0, 2]])
    yield Case("shift", "Nilpotent.", flags, [[j == i + 1 for j in range(4)] for i in range(4)])
    for m, n in (4, 4), (5, 3), (3, 5):
        yield spectrum(f"{m}x{n}", flags, 2, 1, 0, shape=(m, n))
        yield spectrum(f"{m}x{n}-complex", f"{flags} Conjugate", 2, 1, 0, shape=(m, n), paired=True)


def refused(f: Format) -> Cases:
    for name, bad in {"nan": mp.nan, "inf": mp.inf, "minus-inf": -mp.inf}.items():
        for k in 0, 1, 2:
            a = mp.eye(3)
            a[k, 2 * k % 3] = bad
            yield Case(f"{name}-{k}", f"Row {k} is not finite.", "NotFinite", a)
    for op in "polar_left", "orthogonal", "rotation", "quaternion":
        yield Case(f"nan-{op}", "A NaN.", "NotFinite", mp.diag([1, 1, mp.nan]), op)
    yield Case("nan-2x2", "A NaN.", "NotFinite", mp.diag([1, mp.nan]))
    yield Case("nan-imaginary", "A NaN.", "NotFinite", [[mp.mpc(1, mp.nan)]], "polar_complex")
    yield Case("rotation-3x2", "A rotation is square.", "NoAnswer", mp.ones(3, 2), "rotation")
    a = [[mp.ldexp(1.5, f.most - 1)] * 3, [0] * 3, [0] * 3]
    yield Case("h-overflows", "A is finite, but H is not.", "NoAnswer", a, "polar_left")
    yield Case("h-overflows-right", "A is finite, but H is not.", "NoAnswer", matrix(a).T)
    for k in 1, 2, 3, 4, 6, 8:  # The other places.
        a = matrix(INTEGERS)
        a[divmod(k, 3)] = (mp.nan, mp.inf, -mp.inf)[k % 3]
        yield Case(f"entry-{k // 3 + 1}{k % 3 + 1}", "One entry is not finite.", "NotFinite", a)


STAGES = "B", "det_B", "det_A", "lambda1", "v"
ITERATES = "X1", "X2"
SETS: dict[str, Callable[[Format], Cases]] = {
    **{f.__name__: f for f in (papers, branches, thresholds, mirrors, ranks, ties, half_turns)},
    "scales": scales,
    "sparse": sparse,
    "drift": drift,
    "rotation": partial(_to_rotate, "rotation", ""),
    "quaternion": partial(_to_rotate, "quaternion", " QuaternionConvention"),
    **{f"stage_{k}_{op}": partial(stage, op) for k, op in enumerate(STAGES, 1)},
    "left": left,
    "shapes": partial(shapes, False),
    "complex": partial(shapes, True),
    "deficient": deficient,
    "refused": refused,
}


def set_of_op(op: str) -> str:
    """Return the set of an OP other than `polar`."""
    if op in STAGES:
        return f"stage_{STAGES.index(op) + 1}_{op}"
    return {"polar_left": "left", "orthogonal": "drift"}.get(op, op)
