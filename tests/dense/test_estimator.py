import numpy as np
import pytest
from oracle.matrices import normal

from polar3lite._dense.estimator import estimate_departure


@pytest.mark.parametrize("dtype", [float, complex])
def test_the_norm_estimate_is_a_close_lower_bound(rng, dtype):
    ratios = []
    for n in rng.integers(1, 12, 200).tolist():
        a = normal(rng, n, n, dtype)
        ratios.append(
            estimate_departure(a.tolist()) / np.linalg.norm(np.eye(n) - a.conj().T @ a, 1)
        )
    assert 1 / 3 < min(ratios) <= max(ratios) < 1 + 1e-14
    assert np.median(ratios) > 0.99
