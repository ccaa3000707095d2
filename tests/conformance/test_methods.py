"""--method, on ports of iterations that do not use polar3lite."""

import json
import sys

import numpy as np
import pytest
from grader import grade, script
from grading import spectra
from grading.requests import stored
from vectors import entries, index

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


@precisions
@pytest.mark.parametrize(
    ("method", "fault", "flag"),
    [
        ("newton", "partial_pivoting", "UnstableInverse"),
        ("newton", "no_scaling", "MissingScaling"),
        ("newton", "loose_tolerance", "StopsEarly"),
        ("qdwh", "few_steps", "StopsEarly"),
        ("qdwh", "no_conjugate", "Conjugate"),
        ("bjorck_bowie", "no_prescaling", "StartingPoint"),
    ],
)
def test_each_fault_gets_its_cause(method, fault, flag, precision):
    status, output = graded(method, fault, precision)
    assert status == 1
    assert output.startswith(f"Most likely cause: {flag}:")
    assert len(output.splitlines()) <= 80


def test_a_port_may_skip_a_shape_but_not_its_hard_cases():
    assert graded("newton", "real_squares_only", "float64")[0] == 0
    status, output = graded("newton", "skips_hard_cases", "float64")
    assert status == 1
    assert "within reach" in output


def test_larger_cases_are_sent_only_for_a_method():
    assert max(case["rows"] * case["cols"] for case in stored("float64")) == 25
    output = grade("--json", "--method", "quaternion", "--random", "9", *script("print('skip')"))[1]
    assert not [case for case in json.loads(output)["cases"] if "larger" in case["id"]]


@precisions
@pytest.mark.parametrize("method", ["newton", "newton_gram"])
def test_generated_matrices_are_within_reach_and_near_its_edge(method, precision):
    least, ratios = index()["methods"][method]["least_sigma"][precision], []
    for case in spectra.cases(precision, least, 300, 1):
        a = np.array(entries(case)).view(complex if "complex" in case["op"] else float)
        ratios.append(1 / np.linalg.cond(a.reshape(case["rows"], case["cols"])))
    assert least <= min(ratios) < 3 * least
