import numpy as np
import pytest
from oracle.matrices import normal

from polar3lite._dense.estimator import estimate_one_norm


@pytest.mark.parametrize("dtype", [float, complex])
def test_the_norm_estimate_is_a_close_lower_bound(rng, dtype):
    ratios = []
    for n in rng.integers(1, 12, 200).tolist():
        c = normal(rng, n, n, dtype)
        c += c.conj().T
        estimate = estimate_one_norm(lambda x, c=c: (c @ x).tolist(), n)
        ratios.append(estimate / np.linalg.norm(c, 1))
    assert 1 / 3 < min(ratios) <= max(ratios) < 1 + 1e-14
    assert np.median(ratios) > 0.99
