"""The corrector and the integrator: native on MicroPython, and in floats on the others."""

import itertools
import json
from array import array

import numpy as np
import pytest
from oracle.matrices import normal, orthogonal, rotation
from scipy.spatial.transform import Rotation

from polar3lite import realtime

EPS = 2.0**-23
engines = pytest.mark.parametrize("name", ["micropython", "cpython-3.9", "float32"])
HEAD = """
        import json, sys
        from array import array
        from polar3lite import realtime, reorthogonalize
        inf, nan = float("inf"), float("nan")
"""


def true_q(a):
    u, _, vh = np.linalg.svd(a)
    return u @ vh


def angle_between(a, b):
    return Rotation.from_matrix(np.reshape(a, (3, 3)) @ np.reshape(b, (3, 3)).T).magnitude()


@pytest.fixture
def corrected(script):
    def run(name, matrices):
        source = f"""{HEAD}
        m = array("f", [0] * 9)
        correct = realtime.corrector(m)
        for values in {np.reshape(matrices, (-1, 9)).tolist()}:
            for k in range(9):
                m[k] = values[k]
            print(json.dumps([correct(), list(bytes(m))]))
        """
        results = map(json.loads, script(name, source).splitlines())
        return [(ok, np.frombuffer(bytes(raw), np.float32).astype(float)) for ok, raw in results]

    return run


def test_native_is_true_only_with_a_native_emitter(script, runtime):
    assert (
        script(runtime, f"{HEAD}        print(realtime.NATIVE)") == f"{runtime == 'micropython'}\n"
    )


@engines
def test_any_drift_comes_to_the_true_q(corrected, rng, name):
    inputs = []
    for size in np.geomspace(1e-8, 0.05, 500):
        noise = rng.choice([normal(rng, 3, 3), np.ones((3, 3)), -np.eye(3)])
        q = rng.choice([orthogonal(rng), rng.permutation(np.eye(3)) * rng.choice([-1, 1], 3)])
        inputs.append((q + size * noise / np.abs(noise).max()).astype(np.float32).astype(float))
    for a, (ok, flat) in zip(inputs, corrected(name, inputs), strict=True):
        q = flat.reshape(3, 3)
        assert ok is True
        assert np.linalg.norm(q - true_q(a)) <= 4 * EPS
        assert np.linalg.norm(q.T @ q - np.eye(3)) <= 12 * EPS
        assert np.abs(q).max() <= 1


@engines
def test_the_corrector_is_right_or_changes_nothing(corrected, rng, name):
    broken = [np.where(np.arange(9) == k, x, np.eye(3).ravel()) for k in range(9) for x in BAD]
    broken += [np.zeros(9), np.ones(9), np.diag([1, 1, 0]).ravel()]
    far = [(orthogonal(rng) * rng.uniform(0.3, 2, 3) @ orthogonal(rng)).ravel() for _ in range(300)]
    inputs = np.array(broken + far, np.float32).astype(float)
    for k, (a, (ok, flat)) in enumerate(zip(inputs, corrected(name, inputs), strict=True)):
        if ok:
            assert k >= len(broken)
            assert np.linalg.norm(flat - true_q(a.reshape(3, 3)).ravel()) <= 8 * EPS
        else:
            assert np.array_equal(flat, a, equal_nan=True)


def test_both_engines_accept_the_same_matrices(corrected, rng):
    inputs = [np.diag([1.24, 1, 1]), 0.73 * np.eye(3)]
    inputs += [orthogonal(rng) * rng.uniform(0.4, 1.4, 3) @ orthogonal(rng) for _ in range(1500)]
    native, floats = ([ok for ok, _ in corrected(x, inputs)] for x in ("micropython", "cpython"))
    assert native == floats
    assert native[:2] == [False, True]
    assert 300 < sum(native) < 1200


BAD = np.nan, np.inf, -1e30, 2.0


def test_nothing_is_allocated(script):
    source = f"""{HEAD}
        import micropython
        m = array("f", [1, 0.01, 0, 0, 1, 0, 0, 0, 1])
        correct, step = realtime.corrector(m), realtime.integrator(m, 1e-5)
        turn = realtime.integrator(m)
        a = b = c = d = e = None
        micropython.heap_lock()
        a, b, c = correct(), step(32767, -32768, 1), step(1 << 20, 0, 0)
        assert turn(0.25, -1e-9, 0)
        m[4] = nan
        d, e = correct(), step(1, 2, 3)
        micropython.heap_unlock()
        print(a, b, c, d, e)
    """
    assert script("micropython", source) == "True True False False False\n"


@pytest.fixture
def flown(script):
    """Return a function that gives m after so many rounds of these counts."""

    def run(name, start, scale, counts, rounds=1):
        source = f"""{HEAD}
        m = array("f", {np.ravel(start).tolist()})
        step, counts = realtime.integrator(m, {scale}), {np.array(counts).tolist()}
        for _ in range({rounds}):
            for x, y, z in counts:
                assert step(x, y, z)
        print(list(bytes(m)))
        """
        return np.frombuffer(bytes(json.loads(script(name, source))), np.float32).astype(float)

    return run


def exactly(start, scale, counts, rounds=1):
    total = Rotation.identity()
    for turn in Rotation.from_rotvec((scale or 1) * np.array(counts, float)):
        total = total * turn
    return start @ (total**rounds).as_matrix()


def scale_of(degrees, hertz):
    return float(np.float32(np.radians(degrees) / 32768 / hertz))


@engines
@pytest.mark.parametrize(("degrees", "hertz"), [(125, 8000), (125, 100), (2000, 8000), (2294, 100)])
def test_the_integrator_is_right_over_the_range_of_real_gyros(flown, rng, name, degrees, hertz):
    start, scale = rotation(rng), scale_of(degrees, hertz)
    counts = [[32767, -32768, 32767], [0, 0, 0], *rng.integers(-32768, 32768, (50, 3))]
    assert (
        angle_between(flown(name, start, scale, counts), exactly(start, scale, counts)) < 16 * EPS
    )


@engines
@pytest.mark.parametrize("counts", [(1, 0, 0), (0, -1, 1), (0, 0, 0)])
def test_one_count_a_step_is_not_lost(flown, rng, name, counts):
    start, scale = rotation(rng), scale_of(125, 8000)
    rounds = 100_000 if name == "micropython" else 10_000
    found = flown(name, start, scale, [counts], rounds)
    turned = rounds * scale * np.linalg.norm(counts)
    assert angle_between(found, exactly(start, scale, [counts], rounds)) < EPS + 0.002 * turned


@pytest.mark.parametrize(("degrees", "hertz"), [(250, 8000), (2000, 1000)])
@pytest.mark.slow
def test_a_million_steps_are_as_good_as_the_float_loop(flown, rng, degrees, hertz):
    t = np.arange(1000)[:, None] * 2 * np.pi / 1000
    counts = (3000 * np.sin(t * [1, 2, 3] + [0, 1, 2]) + [500, -200, 90]).astype(int)
    start, scale = rotation(rng), scale_of(degrees, hertz)
    truth = exactly(start, scale, counts, 1000)
    # The float loop cannot do better than to round the exact step to single precision.
    m = start.astype(np.float32)
    steps = [exactly(np.eye(3), scale, [each]) for each in counts]
    for step in steps * 1000:
        m = (m @ step).astype(np.float32)
    assert angle_between(flown("micropython", start, scale, counts, 1000), truth) <= angle_between(
        true_q(m.astype(float)), truth
    )


@engines
def test_it_follows_a_change_to_m_and_survives_a_bad_reading(script, name):
    source = f"""{HEAD}
        m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
        step = realtime.integrator(m, 1e-5)
        assert step(100, 200, 300)
        before = bytes(m)
        assert [step(0, x, 0) for x in (50001, -70000, 1 << 32, nan)] == [False] * 4
        try:
            step(1.5, 0, 0)
        except TypeError:
            assert bytes(m) == before
            for k, x in enumerate([0, -1, 0, 1, 0, 0, 0, 0, 1]):
                m[k] = x
            print(step(0, 0, 0), list(map(round, m)), max(map(abs, m[4:8])))
    """
    assert script(name, source) == "True [0, -1, 0, 1, 0, 0, 0, 0, 1] 0.0\n"


def test_set_up_takes_only_nine_singles(script, runtime):
    source = f"""{HEAD}
        nine = [1, 0, 0, 0, 1, 0, 0, 0, 1]
        for m in nine, array("d", nine), array("i", nine), memoryview(array("f", nine)), array("f"):
            for set_up in realtime.corrector, lambda m: realtime.integrator(m, 1e-6):
                try:
                    set_up(m)
                except (TypeError, ValueError) as error:
                    print(type(error).__name__)
    """
    assert script(runtime, source).split() == ["TypeError"] * 8 + ["ValueError"] * 2


@pytest.mark.parametrize("scale", [0, np.nan, np.inf, 0.6, "1e-6", [1]])
def test_a_bad_scale_is_refused(scale):
    with pytest.raises((TypeError, ValueError)):
        realtime.integrator(array("f", [0] * 9), scale)


@engines
@pytest.mark.parametrize("scale", [2.0**-16, None])
def test_each_step_turns_by_its_rotation_vector(script, rng, name, scale):
    turns = rng.uniform(-1, 1, (300, 3)) * np.geomspace(1e-3, 0.5, 300)[:, None]
    turns = np.vstack([turns, list(itertools.product([0.5, -0.5, 0.42, 0], repeat=3))])
    steps = np.round(turns / scale).astype(int) if scale else turns
    start = rotation(rng)
    source = f"""{HEAD}
        for x, y, z in {steps.tolist()}:
            m = array("f", {start.ravel().tolist()})
            assert realtime.integrator(m, {scale})(x, y, z)
            print(list(m))
    """
    for line, step in zip(script(name, source).splitlines(), steps, strict=True):
        error = angle_between(json.loads(line), exactly(start, scale, [step]))
        assert error <= 1e-5 * (scale or 1) * np.linalg.norm(step) + 4 * EPS


@engines
def test_tiny_float_turns_are_not_lost(flown, rng, name):
    start, turn = rotation(rng), (3e-9, -7e-10, 1.1e-8)
    found = flown(name, start, None, [turn], 10_000)
    assert angle_between(found, exactly(start, None, [turn], 10_000)) < 2 * EPS


@engines
def test_float_turns_beyond_half_a_radian_are_refused(script, name):
    source = f"""{HEAD}
        m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
        step, before = realtime.integrator(m), bytes(m)
        for x in 0.500001, -0.500001, 2, -3e38, nan, inf, -inf:
            assert not (step(x, 0, 0) or step(0, x, 0) or step(0, 0, x))
        print(bytes(m) == before, step(0.5, -0.5, 0))
    """
    assert script(name, source) == "True True\n"


@pytest.mark.parametrize("dtype", [np.int16, np.uint16, np.int64])
def test_numpys_integers_are_counts(dtype):
    m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
    step = realtime.integrator(m, 1e-7)
    assert all(step(*np.array([0, 0, 20000], dtype)) for _ in range(100))
    assert np.arctan2(m[3], m[0]) == pytest.approx(0.2, rel=1e-6)
