"""--method, on ports of iterations that do not use polar3lite."""

import json
import sys

import numpy as np
import pytest
from grader import grade, script
from grading import spectra
from grading.requests import stored
from oracle.iterates import METHODS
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
    status, output = graded(method, fault, precision)
    assert status == 1
    assert words in output
    assert "Cause:" not in output
    assert len(output.splitlines()) <= 80


def mutated(method, *changes):
    return "--", sys.executable, "tests/conformance/mutated.py", method, *changes


@pytest.mark.parametrize("method", METHODS)
def test_our_own_iterations_pass_beyond_their_reach_and_step_by_step(method):
    output = grade(
        "--json", "--strict", "--method", method, "--require", "iterates", *mutated(method)
    )
    failed = [case for case in json.loads(output[1])["cases"] if case["verdict"] != "passed"]
    # Within their reach, the named methods are held to the default limits alone.
    within_reach = {case["id"] for case in stored("float64", method) if "polar" in case["op"]}
    assert [case for case in failed if case["id"] not in within_reach] == []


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
    assert graded("newton", "none", "float64", "--require", "iterates")[0] == 1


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


def test_a_port_with_no_final_check_fails_only_when_strict():
    port = mutated("qdwh", *UNCHECKED)
    assert grade("--method", "qdwh", *port)[0] == 0
    status, output = grade("--method", "qdwh", "--strict", "--only", "ranks", *port)
    assert (status, "orthogonality" in output) == (1, True)
    assert grade("--method", "qdwh", "--strict", "--only", "ranks", *mutated("qdwh"))[0] == 0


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
