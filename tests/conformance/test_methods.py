"""--method, on ports of iterations that do not use polar3lite."""

import json
import re
import sys

import numpy as np
import pytest
from grading import shapes
from grading.requests import reach_of, stored

from conformance.vectors import entries, index
from tests.support.grader import grade, script

pytestmark = pytest.mark.slow
precisions = pytest.mark.parametrize("precision", ["float64", "float32"])
ITERATIONS = {"newton": "newton", "qdwh": "qdwh", "bjorck_bowie": "schulz"}


def graded(method, fault, precision, *options):
    port = sys.executable, "tests/conformance/iterations.py", ITERATIONS[method], fault, precision
    return grade("--method", method, "--precision", precision, *options, "--", *port)


@precisions
@pytest.mark.parametrize("method", ITERATIONS)
def test_a_correct_port_passes(method, precision):
    status, output = graded(method, "none", precision, "--random", "150", "--require", "all")
    assert status == 0, output
    assert "larger_growth" in output
    assert "Q is right, but the method is not confirmed" in output.splitlines()[-1]


@precisions
@pytest.mark.parametrize(
    ("method", "fault", "words"),
    [
        ("newton", "partial_pivoting", "from order"),
        ("newton", "no_scaling", "where sigma_n/sigma_1 <"),
        ("newton", "loose_tolerance", "limit on the orthogonality error"),
        ("qdwh", "few_steps", "limit on the orthogonality error"),
        ("qdwh", "no_conjugate", "Only on complex input"),
        ("bjorck_bowie", "no_prescaling", "cases fail"),
    ],
)
def test_each_fault_is_caught_and_described(method, fault, words, precision):
    status, output = graded(method, fault, precision, "--random", "0")
    assert status == 1
    assert words in output
    assert "Cause:" not in output
    assert len(output.splitlines()) <= 80


def mutated(method, *changes):
    return "--", sys.executable, "tests/conformance/mutated.py", method, *changes


@precisions
@pytest.mark.parametrize("method", index()["methods"])
def test_each_of_our_methods_passes_every_level(command, method, precision):
    """No strict limit exceeds its default one."""
    runtime = command("cpython" if precision == "float64" else "float32")
    options = "--strict", "--precision", precision, "--random", "60", "--timeout", "100"
    status, output = grade(*options, "--method", method, "--", *runtime, *mutated(method)[2:])
    assert status == 0, output
    assert " 0 skipped" in output.splitlines()[-1]


@pytest.mark.parametrize(
    ("method", "port", "iterate"),
    [
        ("qdwh", ["bjorck_bowie"], "X1"),
        ("halley", ["halley", "(x, 3.0)", "(x, 2.7)"], "X1"),
        ("gander", ["gander", "0.1, 3.0", "0.1, 2.1"], "X2"),
        ("hybrid", ["hybrid", "= 0.6,", "= 0.2,"], "X1"),
    ],
)
def test_the_first_wrong_iterate_is_named(method, port, iterate):
    status, output = grade("--method", method, "--only", "iterates", *mutated(*port))
    assert status == 1
    assert f"The first iterate that fails is {iterate}," in output


def test_iterates_are_required_only_by_name():
    assert (
        graded("newton", "none", "float64", "--only", "iterates", "--require", "iterates")[0] == 1
    )


UNCHECKED = 'found if method == "svd" and not options else', "found if True else"


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        (["x = times(1.0 / frobenius_norm(x), x)", "pass"], "size-1e-6-1"),
        (["** 3, 1.0 - low)", "** 3, 0.0)"], "short-step"),
        (["** 3, 1.0 - low)", "** 3, 0.0)", "low = max(", "low = 0.7 * max("], "short-step"),
        (["in_scale(product, q, a, e) if e else ", ""], "h-overflows-2x2"),
        (["Result(identity(m, n), ()", "Result([[0.0] * n] * m, ()"], "ranks/0"),
    ],
    ids=["not normalized", "no bound", "no bound, another estimate", "infinite H", "zero"],
)
def test_a_wrong_qdwh_fails(changes, name):
    assert grade("--method", "qdwh", "--only", name, *mutated("qdwh"))[0] == 0
    assert grade("--method", "qdwh", "--only", name, *mutated("qdwh", *UNCHECKED, *changes))[0] == 1


def test_a_port_with_no_final_check_fails_and_is_shown_a_simpler_matrix():
    options = "--method", "qdwh", "--only", "random/1-polar-3x3"
    status, output = grade(*options, *mutated("qdwh", *UNCHECKED))
    assert status == 1
    assert "reduced to:\npolar 3 3 " in output
    name = re.search(r"^FAIL (\S+)", output, re.M)[1]
    assert grade("--method", "qdwh", "--only", name, *mutated("qdwh", *UNCHECKED))[0] == 1
    assert grade(*options, *mutated("qdwh"))[0] == 0


def test_a_port_may_skip_a_shape_but_not_its_hard_cases():
    assert graded("newton", "real_squares_only", "float64", "--random", "20")[0] == 0
    status, output = graded("newton", "skips_hard_cases", "float64", "--random", "50")
    assert status == 1
    assert "of an OP and a shape that it answers" in output


def test_larger_cases_are_sent_only_for_a_method():
    assert max(case["rows"] * case["cols"] for case in stored("float64")) == 25
    output = grade("--json", "--method", "quaternion", "--random", "9", *script("print('skip')"))[1]
    assert not [case for case in json.loads(output)["cases"] if "larger" in case["id"]]


@precisions
@pytest.mark.parametrize("method", ["newton", "newton_gram"])
def test_generated_matrices_are_within_reach_and_near_its_edge(method, precision):
    reach, ratios = reach_of(method, precision), []
    kinds = [("polar", 2, 2), ("polar", 8, 3), ("polar_complex", 4, 4), ("polar", 12, 12)]
    for name in shapes.names(kinds, 400, 1):
        case = shapes.case(name, precision, reach)
        a = np.array(entries(case)).view(complex if "complex" in case["op"] else float)
        if "beyond_reach" not in case:
            ratios.append(1 / np.linalg.cond(a.reshape(case["rows"], case["cols"])))
    assert reach.least_sigma <= min(ratios) < 3 * reach.least_sigma
    assert 300 < len(ratios) < 400
