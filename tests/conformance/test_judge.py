"""The judge's integer arithmetic against NumPy, and each of its checks against a wrong answer."""

import numpy as np
import pytest
from oracle.errors import errors
from oracle.matrices import normal

from conformance.fixed_point import is_mirror, matrix
from conformance.judge import faults
from conformance.run import answer
from conformance.vectors import cases, entries


def case_and_answer(name):
    (case,) = [c for c in cases("float64", name.split("/")[0]) if c["id"] == f"float64/{name}"]
    return case, np.array(answer(case["op"], case["cols"], entries(case)))


def measured(case, numbers):
    return {x.split()[0]: float(x.split()[2][:-1]) for x in faults(case, list(numbers), "default")}


@pytest.mark.parametrize(("name", "kind"), [("shapes/6x3", float), ("complex/2x3", complex)])
def test_errors_agree_with_numpy(rng, name, kind):
    case, numbers = case_and_answer(name)
    numbers += 1e-9 * rng.normal(size=numbers.size)
    m, n = case["rows"], case["cols"]
    a, (q, h) = np.array(entries(case)).view(kind), np.split(numbers.view(kind), [m * n])
    backward, orthogonality, _ = errors(a.reshape(m, n), q.reshape(m, n), h.reshape(n, n))
    found = measured(case, numbers)
    assert found["backward"] == pytest.approx(backward, rel=0.01)
    assert found["orthogonality"] == pytest.approx(orthogonality, rel=0.01)


def test_the_judges_sign_of_a_determinant_is_numpys(rng):
    for n in [1, 2, 3, 4] * 20:
        a = normal(rng, n, n)
        assert is_mirror(matrix(a.ravel().tolist(), n)) == (np.linalg.det(a) < 0)


@pytest.mark.parametrize(
    ("name", "wrong", "checks"),
    [
        ("ranks/1-first", lambda x: -x, {"definiteness", "h"}),
        ("ranks/1-first", lambda x: np.tile(x[9:], 2), {"orthogonality"}),
        ("drift/mirror", lambda x: -x, {"definiteness", "q"}),
        ("rotation/minus-identity", lambda x: -np.eye(3).ravel(), {"determinant"}),
        ("rotation/minus-identity", lambda x: np.eye(3).ravel(), {"optimality"}),
        ("quaternion/plain", lambda x: -x, {"sign"}),
        ("quaternion/plain", lambda x: 2 * x, {"length", "q"}),
        ("quaternion/plain", lambda x: x * [1, -1, -1, -1], {"q", "symmetry", "optimality"}),
        ("quaternion/half-x", lambda x: -x, set()),
        ("stage_5_v/main", lambda x: -x, set()),
        ("stage_5_v/main", lambda x: x[::-1], {"v"}),
    ],
)
def test_each_check_catches_its_own_mistake(name, wrong, checks):
    case, numbers = case_and_answer(name)
    assert set(measured(case, wrong(numbers))) == checks
