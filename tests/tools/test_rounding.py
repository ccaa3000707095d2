"""The single-precision loader, against the processor's own float32."""

import numpy as np
import pytest
from oracle.matrices import normal

from polar3lite._core.factors import symmetric_product
from polar3lite.reference import _det_by_partial_pivoting as det


def test_the_librarys_arithmetic_is_float32_bit_for_bit(connect, rng):
    lib = connect("float32")
    for _ in range(100):
        q, a = normal(rng, 3, 3).astype(np.float32), normal(rng, 3, 3).astype(np.float32)
        assert lib.call("_core.factors.symmetric_product", q, a) == symmetric_product(q, a)
        assert lib.call("reference._det_by_partial_pivoting", a) == det(a)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("x = 0.1", np.float32(0.1)),
        ("x = 1e300", np.inf),
        ("x = 1e-300", 0),
        ("x = 1e30 * 1e30", np.inf),
        ("x = 1 / 3", np.float32(1) / 3),
        ("x = 1.0; x += 1e-8", 1),
        ("x = sum([1.0, 4e-8, 4e-8])", 1),
        ("from math import sqrt; x = sqrt(2)", np.sqrt(np.float32(2))),
    ],
)
def test_constants_operations_and_calls_are_rounded(script, source, expected):
    assert float(script("float32", f"{source}; print(x)")) == float(expected)


@pytest.mark.parametrize(("name", "bits"), [("float32", 23), ("float30", 21)])
def test_the_library_measures_the_precision(script, name, bits):
    assert float(script(name, "from polar3lite._core.precision import EPS; print(EPS)")) == 2**-bits
