import itertools

import numpy as np
import pytest
import scipy.linalg
from oracle.matrices import normal, orthogonal, rotation
from scipy.spatial.transform import Rotation

from polar3lite.affine import from_css, interpolate, interpolator, to_css
from tests.support.checks import assert_close, assert_rotation, transform
from tests.support.transforms import awkward_end

TIMES = -0.3, 0.25, 0.5, 0.9, 1.4
SCALES = (1, 2, 3), (-1, 2, 3), (0, 2, 3), (0, 0, 3), (0, 0, 0)
every_pair_of_ranks = pytest.mark.parametrize("scales", list(itertools.product(SCALES, repeat=2)))


def turn(degrees):
    return Rotation.from_euler("z", degrees, degrees=True).as_matrix()[:2, :2]


def random_ends(rng, scales):
    return [transform(rotation(rng) * s @ rotation(rng), rng.normal(size=3)) for s in scales]


def test_the_path_is_slerp_and_a_linear_blend(lib, rng):
    for sign in [1, -1] * 3:
        a = [sign * rotation(rng) * rng.uniform(1, 3, 3) @ rotation(rng) for _ in range(2)]
        shifts, views = normal(rng, 2, 3), normal(rng, 2, 4)
        views[:, 3] = 1  # Any other multiple of a transform is first brought to this form.
        (q0, h0), (q1, h1) = map(scipy.linalg.polar, a)
        change = Rotation.from_matrix(q1 @ q0.T)
        for t in TIMES:
            linear = (change**t).as_matrix() @ q0 @ ((1 - t) * h0 + t * h1)
            expected = transform(linear, [1 - t, t] @ shifts, [1 - t, t] @ views)
            frame = lib.affine.interpolate(*map(transform, a, shifts, views), t)
            assert_close(frame, expected, 64 * lib.eps * np.linalg.norm(expected))


@every_pair_of_ranks
def test_the_path_joins_its_ends_continuously(rng, scales):
    m0, m1 = random_ends(rng, scales)
    frame = interpolator(m0, m1)
    assert np.array_equal(frame(0), m0)
    assert np.array_equal(frame(1), m1)
    assert_close(frame(1e-13), m0, 1e-11)
    assert_close(frame(1 - 1e-13), m1, 1e-11)
    path = np.array([frame(t) for t in np.linspace(-0.5, 1.5, 201)])
    assert np.linalg.norm(np.diff(path, axis=0), axis=(1, 2)).max() < 0.4
    assert_close(interpolate(m1, m0, 0.7), frame(0.3), 1e-12)


@every_pair_of_ranks
def test_turning_the_axes_only_turns_the_path(each_precision, rng, scales):
    lib = each_precision
    for _ in range(3):
        m0, m1 = random_ends(rng, scales)
        r = transform(rotation(rng))
        for t in 0.4, 1.2:
            turned = lib.affine.interpolate(r @ m0 @ r.T, r @ m1 @ r.T, t)
            assert_close(turned, r @ lib.affine.interpolate(m0, m1, t) @ r.T, 1000 * lib.eps)


def test_rigid_ends_give_rigid_frames(lib, rng):
    for end in rotation(rng), np.diag([-1, -1, 1]), np.diag([1, -1, -1]), np.eye(3):
        r = rotation(rng)
        for t in TIMES:
            frame = np.array(lib.affine.interpolate(transform(r), transform(end @ r), t))
            assert_rotation(frame[:3, :3], 32 * lib.eps)


def test_2d_ends_give_a_2d_path(each_precision, rng):
    flat = [np.diag(d) for d in [(1, 1), (-1, -1), (-1, 1), (1, -1), (0, 1), (0, -1), (0, 0)]]
    flat += [turn(180), turn(90), np.eye(2)[::-1], np.outer([1, 2], [3, -1]), normal(rng, 2, 2)]
    flat += [orthogonal(rng, 2) * [2, -1], orthogonal(rng, 2) * [2, 1]]
    for a0, a1 in itertools.product(flat, repeat=2):
        m0, m1 = transform(a0, (1, 2, 0)), transform(a1, (5, -3, 0))
        frame = each_precision.affine.interpolate(m0, m1, 0.3)
        assert each_precision.affine.to_css(frame).startswith("matrix("), (a0, a1)


@pytest.mark.parametrize(
    ("start", "end", "frame"),
    [
        (np.eye(2), np.diag([-1, 1]), lambda t: np.diag([1 - 2 * t, 1])),
        (np.eye(2), np.diag([1, -3]), lambda t: np.diag([1, 1 - 4 * t])),
        (np.eye(3), np.diag([1, 1, -1]), lambda t: np.diag([1, 1, 1 - 2 * t])),
        (np.eye(3), -np.eye(3), lambda t: (1 - 2 * t) * np.eye(3)),
        (turn(40), turn(40) * [-1, 1], lambda t: turn(40) * [1 - 2 * t, 1]),
        (np.eye(2), -np.eye(2), lambda t: turn(180 * t)),
        (turn(170), turn(-170), lambda t: turn(170 + 20 * t)),
        (np.zeros((2, 2)), turn(120), lambda t: t * turn(120)),
        (np.zeros((2, 2)), -np.eye(2), lambda t: -t * np.eye(2)),
        (np.zeros((2, 2)), turn(70) * [1, -2], lambda t: t * turn(70) * [1, -2]),
        (
            np.zeros((3, 3)),
            transform(turn(120))[:3, :3],
            lambda t: t * transform(turn(120))[:3, :3],
        ),
        (np.diag([0, 1]), np.diag([-1, 1]), lambda t: np.diag([-t, 1])),
        (np.diag([0, 1]), turn(60), lambda t: turn(60 * t) * [t, 1]),
    ],
)
def test_no_needless_spin(lib, start, end, frame):
    for t in TIMES:
        found = lib.affine.interpolate(transform(start), transform(end), t)
        assert_close(found, transform(frame(t)), 32 * lib.eps)


def test_a_bad_time_is_refused(lib):
    with pytest.raises(ValueError, match="t must be finite"):
        lib.affine.interpolate(np.eye(4), np.eye(4), np.nan)
    with pytest.raises(TypeError, match="t must be a number"):
        lib.affine.interpolate(np.eye(4), np.eye(4), "0.5")
    with pytest.raises(OverflowError):
        lib.affine.interpolate(np.eye(4), np.diag([9, 9, 9, 1]), float(lib.limits.max))


def six_digits(m):
    return [[float(f"{x:.6g}") for x in row] for row in m]


def six_places(m):
    return [[round(x, 6) for x in row] for row in m]


def test_a_flat_end_with_perspective_as_webkit_prints_it(lib):
    exact = from_css("perspective(400px) rotate3d(1,1,0,40deg) scaleX(0) rotate(20deg)")
    found = lib.affine.interpolate(six_places(exact), np.eye(4), 0.5)
    assert_close(found, interpolate(exact, np.eye(4), 0.5), 1e-5)


def test_a_flat_end_from_get_computed_style(lib):
    end = six_digits(from_css("rotate(80deg) scaleY(0) rotate(70deg)"))
    assert np.linalg.det(lib.affine.interpolate(np.eye(4), end, 0.5)) == pytest.approx(0.5, 1e-4)


@pytest.mark.parametrize("rounded", [six_digits, six_places])
@pytest.mark.parametrize("size", ["", "scale3d(0.05, 0.05, 0.05)"])
def test_rounding_does_not_change_the_path(rng, rounded, size):
    for _ in range(3000):
        texts = awkward_end(rng), awkward_end(rng)
        exact = [from_css(text + size) for text in texts]
        paths = interpolator(*exact), interpolator(*map(rounded, exact))
        change = np.subtract(*(path(0.4) for path in paths))
        change[:3, 3] /= 30  # The translation of 30px is divided by w, so its error is relative.
        assert np.abs(change).max() < 1e-3, texts


@pytest.mark.parametrize(
    ("end", "middle"),
    [
        ("rotate(90deg) scale(1e-7)", "rotate(45deg) scale(0.5)"),
        ("rotate(-179.999deg)", "rotate(-90deg)"),
        ("rotate(40deg) scale(1, -1e-7)", "matrix(0.883022, 0.321394, 0, 0.5, 0, 0)"),
    ],
)
def test_what_six_digits_can_tell_apart_stays_apart(end, middle):
    assert_close(interpolate(np.eye(4), from_css(end), 0.5), from_css(middle), 1e-4)


def test_a_3x4_pose_is_a_transform(rng):
    m0, m1 = random_ends(rng, SCALES[:2])
    assert interpolate(m0[:3], m1[:3], 0.3) == interpolate(m0, m1, 0.3)
    assert to_css(m0[:3]) == to_css(m0)
