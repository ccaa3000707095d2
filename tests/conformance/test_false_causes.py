"""Ports of the 3×3 method with one slip. Each must fail, and be told nothing that is false."""

import random
import re
import sys

import numpy as np
import pytest
from grading.diagnosis import diagnosis
from grading.outcomes import Examiner
from grading.requests import stored
from mutation import subjects
from mutation.mutants import mutants
from oracle.exact import matrix, mp

from conformance.judge import faults
from conformance.vectors import entries

pytestmark = pytest.mark.slow
OPS = "polar", "rotation", "quaternion", *subjects.STAGES
COS = "cos(acos(alpha) / 3.0)"


def least_normal(precision):
    return sys.float_info.min if precision == "float64" else 2.0**-126


def graded(port, precision, ops=OPS, form="%r", flush=False):
    def ask(request):
        op, m, n, *words = request.split()
        if (m, n) != ("3", "3") or op not in ops:
            return "skip"
        tiny = least_normal(precision) * flush
        numbers = port((op, tuple(0.0 if abs(x) < tiny else x for x in map(float, words))))
        if numbers == []:  # A compiled port would not raise, but go on with a NaN.
            numbers = [float("nan")] * {"polar": 18, "rotation": 9, "B": 16}.get(
                op, 4 if op in ("v", "quaternion") else 1
            )
        return "error" if numbers is None else " ".join(form % x for x in numbers)

    return list(Examiner(ask, False, "default", [], False, False).grade(stored(precision)))


@pytest.fixture
def report(tmp_path):
    """Return a function that gives the diagnosis of a copy of our code with some text replaced."""

    def diagnose(precision, old="", new="", source="reference", **printing):
        files = subjects.SOURCES[source].files
        texts = {tmp_path / path.name: path.read_text("utf-8") for path in files}
        assert any(old in text for text in texts.values())
        for path, text in texts.items():
            path.write_text(text.replace(old, new), "utf-8")
        subjects.prepare()
        changed = subjects.SOURCES[source]._replace(files=list(texts))
        port = subjects.Subject(changed, precision, shortcut=True).port()
        outcomes = graded(port, precision, OPS if source == "reference" else OPS[:3], **printing)
        return "\n".join(diagnosis(outcomes, 0, None)) or "It passes."

    return diagnose


@pytest.mark.parametrize(
    ("precision", "source", "old", "new", "words"),
    [
        ("float64", "reference", "steps < 4", "steps < 1", "stage_4_lambda1"),
        ("float64", "reference", "abs(F.D[3]) >", "F.D[3] >", "cases fail"),
        ("float64", "reference", "abs(F.D[3]) >", "-F.D[3] >", "cases fail"),
        ("float64", "tuned", "d4 < _SMALL_RESIDUAL and ", "", "cases fail"),
        ("float64", "tuned", " and -d4 < _SMALL_RESIDUAL", "", "cases fail"),
        ("float64", "tuned", "d3 > d2 and d3 > d1", "d3 > d2", "cases fail"),
        ("float32", "tuned", "d3 > d2 and d3 > d1", "d3 > d1", "cases fail"),
        ("float64", "reference", "not isfinite(A[i][j])", "A[i][j] != A[i][j]", "must be refused"),
        ("float32", "tuned", COS, f"({COS} + 1e-4)", "cases fail"),
        ("float32", "tuned", COS, f"({COS} - 1e-4)", "cases fail"),
        ("float32", "reference", COS, f"({COS} + 1e-4)", "cases fail"),
        ("float32", "reference", COS, f"({COS} - 1e-4)", "cases fail"),
        ("float32", "reference", COS, f"({COS} + 2.0**-11)", "stage_4_lambda1"),
        ("float32", "reference", "_TAU = sqrt", "_EPS = 2.0**-52\n_TAU = sqrt", "cases fail"),
        ("float32", "tuned", "ROOT_EPS: float =", "EPS = 2.0**-52\nROOT_EPS =", "cases fail"),
        ("float32", "reference", "found.b < 1.0 - _TAU", "True", "stage_3_det_A"),
        ("float32", "reference", COS, f"({COS} + 1e-5)", "It passes."),
    ],
)
def test_a_slip_is_caught_and_no_cause_is_guessed(report, precision, source, old, new, words):
    text = report(precision, old, new, source)
    assert words in text
    assert "Cause:" not in text


def is_true_of(words, case):
    """Judge one property that a report names, by other means than the grader's."""
    a = np.reshape(entries(case), (3, 3))
    if words == "on input that must be refused":
        return "expected" not in case
    if found := re.fullmatch("for the OP (.*)", words):
        return case["op"] in found[1].split(" or ")
    if words == "where A has an entry that is zero":
        return not a.all()
    if words in ("at extreme scales", "with subnormal numbers"):
        return not 1e-77 < abs(a).max() < 1e77 or (abs(a[a != 0]) < 1e-290).any()
    if words == "where det A <= 0":
        with mp.workdps(2000):
            return mp.det(matrix(a)) <= 0
    index, sign, bound = re.fullmatch(r"where sigma_(.)/sigma_1 (.) (.*)", words).groups()
    sigma = mp.svd(
        matrix(a / (abs(a).max() or 1) if abs(a).max() < 1e-290 else a), compute_uv=False
    )
    ratio = sigma[1 if index == "2" else 2] / (sigma[0] or 1)
    return ratio < float(bound) if sign == "<" else ratio > float(bound)


def false_statements(outcomes, lines):
    """Return the claims of a report that the outcomes contradict."""
    failures = [o.case for o in outcomes if o.is_wrong]
    wrong = [line for line in lines if line.startswith("Cause:") and "Undoing" not in line]
    if found := re.search(r"(extreme scales, )?[Oo]nly (.*): \d+ of", lines[0]):
        if found[1]:
            failures = [case for case in failures if not is_true_of("at extreme scales", case)]
        claims = found[2].split(", and ")
        wrong += [x for x in claims if not all(is_true_of(x, case) for case in failures)]
    return wrong


def test_reports_on_faults_that_were_drawn_at_random_are_true():
    subjects.prepare()
    subject = subjects.Subject(subjects.SOURCES["reference"], "float64", shortcut=True)
    reports = 0
    for mutant in random.Random(1).sample(list(mutants(subject.statements)), 30):
        outcomes = graded(subject.port(mutant), "float64")
        if lines := diagnosis(outcomes, 0, None):
            reports += 1
            assert false_statements(outcomes, lines) == [], lines
    assert reports > 10


@pytest.mark.parametrize(
    ("precision", "form"),
    [("float64", "%f"), ("float64", "%.10f"), ("float64", "%.12g"), ("float32", "%f")],
)
def test_too_few_digits(report, precision, form):
    assert "too few digits" in report(precision, form=form)


@pytest.mark.parametrize("precision", ["float64", "float32"])
def test_subnormal_numbers_that_are_flushed(report, precision):
    assert "--exclude subnormal" in report(precision, flush=True)


@pytest.mark.parametrize("op", ["rotation", "quaternion"])
def test_each_op_is_sent_both_infinities(op):
    sent = {x for case in stored("float32") if case["op"] == op for x in entries(case)}
    assert {float("inf"), -float("inf")} <= sent


def test_strict_refuses_any_asymmetry_of_h():
    (case,) = [case for case in stored("float64") if case["id"].endswith("ties/identity")]
    answer = 2 * entries(case)
    answer[10] = 1e-40
    assert not faults(case, answer, "default")
    assert faults(case, answer, "strict")[0].startswith("symmetry")
