"""polar3lite as a port, with the fault that its argument names planted in it."""

import math
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2] / "conformance"))
from run import answer  # noqa: E402

import polar3lite  # noqa: E402
from polar3lite import reference  # noqa: E402
from polar3lite._core import algorithm, factors  # noqa: E402

true_polar = polar3lite.polar


def alter_polar(change):
    """Have change(a, q, h) give the answer for a real 3×3."""

    def polar(a, side, method):
        q, h = true_polar(a, side)
        plain = side == "right" and len(a) == len(a[0]) == 3 and type(q[0][0]) is float
        return change(a, q, h) if plain else (q, h)

    polar3lite.polar = polar


def none():
    pass


def lost_sign():
    with_sign = factors.orthogonal_factor
    factors.orthogonal_factor = lambda v, eta: with_sign(v, 1.0)


def transposed():
    alter_polar(lambda a, q, h: (tuple(zip(*q)), h))


def swapped():
    alter_polar(lambda a, q, h: (h, q))


def no_flip_in_lu():
    right = reference._det_by_partial_pivoting
    reference._det_by_partial_pivoting = lambda m: -abs(right(m))
    lost_sign()


def rotation_never_rescales():
    right = polar3lite.nearest_rotation

    def rotation(a):
        norm = math.sqrt(sum(x * x for row in a for x in row)) or 1.0
        return right([[x / norm for x in row] for row in a])

    polar3lite.nearest_rotation = rotation


def negated_quaternion():
    right = polar3lite.nearest_quaternion
    polar3lite.nearest_quaternion = lambda a: [-x for x in right(a)]


def gram_shortcut():
    import numpy as np

    def shortcut(a, q, h):
        scale = np.abs(a).max() or 1
        a = np.array(a) / scale
        squares, v = np.linalg.eigh(a.T @ a)
        if squares[0] <= 0:  # Let it off where it would be too plainly wrong.
            return q, h
        return (a @ (v / squares**0.5) @ v.T).tolist(), (v * squares**0.5 @ v.T * scale).tolist()

    alter_polar(shortcut)


def unclamped_arccos():
    source = Path(algorithm.__file__).read_text("utf-8")
    exec(source.replace("alpha = 1.0", "pass").replace("alpha = -1.0", "pass"), vars(algorithm))
    factors.dominant_quaternion = algorithm.dominant_quaternion


def main_branch_alone():
    algorithm._near_rank_one = lambda B, shift, _: (algorithm.factorize(B, shift)[0], "main", 0)


def overflowing_norm():
    def normalized(a, q, h):
        norm = math.sqrt(sum(x * x for row in a for x in row)) or 1.0
        q, h = true_polar([[x / norm for x in row] for row in a])
        return q, [[x * norm for x in row] for row in h]

    alter_polar(normalized)


def double_thresholds():
    algorithm._TAU, algorithm.EPS, algorithm.ROOT_EPS = 1e-4, 2.0**-52, 2.0**-26


def error_in_q():
    alter_polar(lambda a, q, h: (((q[0][0] + 1e-12, *q[0][1:]), *q[1:]), h))


def wrong_lambda1():
    right = reference._algorithm_3_3
    reference._algorithm_3_3 = lambda b, d: (right(b, d)[0] + 1e-7, 0)


def lopsided_h():
    def nudged(a, q, h):
        return q, (h[0], (math.nextafter(h[1][0], 0), *h[1][1:]), h[2])

    alter_polar(nudged)


def right_h_on_the_left():
    polar3lite.polar = lambda a, side, method: true_polar(a)


def complex_sign_of_zero():
    def polar(a, side, method):
        q, h = true_polar(a, side)
        return (h, h) if type(q[0][0]) is complex and not a[0][0] and len(a) == 2 else (q, h)

    polar3lite.polar = polar


def approximate():
    """Its errors are about 1e-7, and it cannot take extreme scales."""

    def rough(a, q, h):
        norm2 = sum(x * x for row in a for x in row)
        factor = 1 + 1e-7 if norm2 < math.inf else math.nan
        return [[x * factor for x in row] for row in q], h

    alter_polar(rough)


def one_corner():
    """A fault that only an odd matrix meets."""
    alter_polar(lambda a, q, h: (q, q) if a[0][2] > 1.5 and a[1][0] == -3 else (q, h))


if __name__ == "__main__":
    globals()[sys.argv[1]]()
    for line in sys.stdin:
        op, rows, cols, *words = line.split()
        if "3x3 alone" in sys.argv and ((rows, cols) != ("3", "3") or "_complex" in op):
            print("skip", flush=True)
            continue
        numbers = answer(op, int(cols), [float(word) for word in words])
        print(*numbers or ["error"], flush=True)
