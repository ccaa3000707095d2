"""Ports of the 3×3 method with one slip. Each must fail, and be told the true cause."""

import sys

import pytest
from grading.diagnosis import likeliest_cause
from grading.outcomes import Examiner
from grading.requests import stored
from judge import faults
from mutation import subjects
from vectors import entries

pytestmark = pytest.mark.slow
OPS = "polar", "rotation", "quaternion", *subjects.STAGES
COS = "cos(acos(alpha) / 3.0)"


def least_normal(precision):
    return sys.float_info.min if precision == "float64" else 2.0**-126


@pytest.fixture
def cause(tmp_path):
    """Return a function that gives the cause for a copy of our code with some text replaced."""

    def diagnose(precision, old="", new="", source="reference", form="%r", flush=False):
        files = subjects.SOURCES[source].files
        texts = {tmp_path / path.name: path.read_text("utf-8") for path in files}
        assert any(old in text for text in texts.values())
        for path, text in texts.items():
            path.write_text(text.replace(old, new), "utf-8")
        subjects.prepare()
        changed = subjects.SOURCES[source]._replace(files=list(texts))
        port = subjects.Subject(changed, precision, shortcut=True).port()

        def ask(request):
            op, m, n, *words = request.split()
            if (m, n) != ("3", "3") or op not in (OPS if source == "reference" else OPS[:3]):
                return "skip"
            tiny = least_normal(precision) * flush
            numbers = port((op, tuple(0.0 if abs(x) < tiny else x for x in map(float, words))))
            if numbers == []:  # A compiled port would not raise, but go on with a NaN.
                numbers = [float("nan")] * {"polar": 18, "rotation": 9, "B": 16}.get(
                    op, 4 if op in ("v", "quaternion") else 1
                )
            return "error" if numbers is None else " ".join(form % x for x in numbers)

        outcomes = list(Examiner(ask, False, "default", [], False, False).grade(stored(precision)))
        found = likeliest_cause(outcomes, 0, None)
        return found.text if found else "It passes."

    return diagnose


@pytest.mark.parametrize(
    ("precision", "source", "old", "new", "words"),
    [
        ("float64", "reference", "steps < 4", "steps < 1", "stage_4_lambda1"),
        ("float64", "reference", "abs(F.D[3]) >", "F.D[3] >", "Comparison"),
        ("float64", "reference", "abs(F.D[3]) >", "-F.D[3] >", "last pivot"),
        ("float64", "tuned", "d4 < _SMALL_RESIDUAL and ", "", "Comparison"),
        ("float64", "tuned", " and -d4 < _SMALL_RESIDUAL", "", "Comparison"),
        ("float64", "tuned", "d3 > d2 and d3 > d1", "d3 > d2", "Comparison"),
        ("float32", "tuned", "d3 > d2 and d3 > d1", "d3 > d1", "Comparison"),
        ("float64", "reference", "not isfinite(A[i][j])", "A[i][j] != A[i][j]", "NotFinite"),
        ("float32", "tuned", COS, f"({COS} + 1e-4)", "InaccurateCos"),
        ("float32", "tuned", COS, f"({COS} - 1e-4)", "InaccurateCos"),
        ("float32", "reference", COS, f"({COS} + 1e-4)", "cos"),
        ("float32", "reference", COS, f"({COS} - 1e-4)", "cos"),
        ("float32", "reference", COS, f"({COS} + 2.0**-11)", "cos"),
        ("float32", "reference", "_TAU = sqrt", "_EPS = 2.0**-52\n_TAU = sqrt", "DoubleConstants"),
        ("float32", "tuned", "ROOT_EPS: float =", "EPS = 2.0**-52\nROOT_EPS =", "DoubleConstants"),
        ("float32", "reference", "found.b < 1.0 - _TAU", "True", "stage_3_det_A"),
        ("float32", "reference", COS, f"({COS} + 1e-5)", "It passes."),
    ],
)
def test_a_slip_is_caught_and_named(cause, precision, source, old, new, words):
    assert words in cause(precision, old, new, source)


@pytest.mark.parametrize(
    ("precision", "form"),
    [("float64", "%f"), ("float64", "%.10f"), ("float64", "%.12g"), ("float32", "%f")],
)
def test_too_few_digits(cause, precision, form):
    assert "too few digits" in cause(precision, form=form)


@pytest.mark.parametrize("precision", ["float64", "float32"])
def test_subnormal_numbers_that_are_flushed(cause, precision):
    assert "--exclude subnormal" in cause(precision, flush=True)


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
