import numpy as np
import pytest
import scipy.linalg
from oracle.errors import errors
from oracle.exact import matrix, mp
from oracle.matrices import normal


@pytest.mark.parametrize("dtype", [float, complex])
@pytest.mark.parametrize("scale", [1, 1e-300, 1e300])
def test_the_measured_errors_are_mpmaths_to_a_thousandth_of_eps(rng, dtype, scale):
    a = normal(rng, 4, 2, dtype) @ normal(rng, 2, 3, dtype) * scale
    q, h = scipy.linalg.polar(a)
    h = h / 2 + h.conj().T / 2
    size = mp.mnorm(matrix(a), "f")
    exact = (
        mp.mnorm(matrix(a) - matrix(q) * matrix(h), "f") / size,
        mp.mnorm(matrix(q).H * matrix(q) - mp.eye(3), "f"),
        -mp.eigh(matrix(h) / size, eigvals_only=True)[0],
    )
    np.testing.assert_allclose(errors(a, q, h), np.array(exact, float), rtol=0, atol=2**-62)
