"""Long runs in single precision, and the 30-bit floats of an ESP8266."""

import numpy as np
import pytest
from oracle.matrices import families, normal, orthogonal
from runtimes.commands import ROOT

from tests.support.checks import assert_close, assert_polar, assert_rotation

pytestmark = pytest.mark.slow


@pytest.fixture(params=["float30", "float30-refilled"])
def lib(connect, request):
    return connect(request.param)


def test_a_million_steps_stay_orthogonal(script):
    source = f"""
        import sys
        from array import array
        sys.path.append({str(ROOT / "examples")!r})
        from attitude import integrate, simulated
        from polar3lite import reorthogonalize

        m = array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1])
        for turn in simulated(10**6):
            integrate(m, turn)
            reorthogonalize(m)
            sys.stdout.buffer.write(m)
    """
    q = np.frombuffer(script("float32", source, text=False), np.float32).astype(float)
    q = q.reshape(10**6, 3, 3)
    drift = np.linalg.norm(q.mT @ q - np.eye(3), axis=(1, 2))
    assert drift.max() <= 12 * np.finfo(np.float32).eps
    assert np.all(np.ptp(q, axis=0) > 1)  # It did tumble.


@pytest.mark.parametrize("method", ["quaternion", "quaternion_reference"])
def test_hard_families_stay_within_32_eps_in_30_bits(lib, rng, method):
    assert lib.eps == 2**-21
    for draw in families(rng, lib.eps).values():
        for _ in range(20):
            a = lib.round(draw())
            assert_polar(a, *lib.polar(a, method=method), lib.eps, (32, 32, 32))
            assert_rotation(lib.nearest_rotation(a), 32 * lib.eps)


def test_drift_is_repaired_within_32_eps_in_30_bits(lib, rng):
    for size in np.geomspace(1e-8, 0.1, 200):
        a = lib.round(orthogonal(rng) + size * normal(rng, 3, 3))
        u, _, vh = np.linalg.svd(a)
        assert_close(lib.reorthogonalized(a.ravel(), "f")[0], (u @ vh).ravel(), 32 * lib.eps)
