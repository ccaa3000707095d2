"""A C port of the general path passes as it is, and fails with each fault that is planted in it."""

import subprocess
from functools import cache

import pytest
from grading.outcomes import Examiner
from grading.plan import Plan
from grading.port import Port
from grading.requests import reach_of
from runtimes.commands import ROOT

from tests.support.grader import grade

pytestmark = [pytest.mark.slow, pytest.mark.needs("cc")]
SOURCE = (ROOT / "tests" / "conformance" / "general.c").read_text()
TYPES = {"float64": "double", "float32": "float"}
SIGN = "phase(AT(v, k, 0)) *"
SIZE = "REAL size = fabs(AT(a, i, j));"
SEARCH = "!done[i] && !done[j] && size"
STOP = "error <= fmax(10, x->n) * EPS"
RANK = "> EPS * infinity_norm(a)"

# The method, the right text and the wrong text.
FAULTS = {
    "sign of zero": ("newton", SIGN, f"(AT(v, k, 0) != 0) * {SIGN}"),
    "sign that cancels": ("newton", "+= phase", "-= phase"),
    "sign always plus": ("newton", SIGN, ""),
    "sign of the real part": ("newton", SIGN, "phase(creal(AT(v, k, 0))) *"),
    "zero column": ("cod", "if (length(a, k + 1, k) == 0) continue;", ""),
    "nearly reduced": ("newton", "length(a, k + 1, k) == 0", "length(a, k + 1, k) < sqrt(EPS)"),
    "order of reflections": ("newton", "reflectors[count - 1 - k]", "reflectors[k]"),
    "reflection without conjugate": ("newton", "s += conj(AT(v, i, 0))", "s += (AT(v, i, 0))"),
    "QR without pivoting": ("cod", "> length(a, k, best)) best = j", "< 0) best = j"),
    "pivot by whole columns": ("cod", "k, j) > length(a, k, best)", "0, j) > length(a, 0, best)"),
    "permutation inverted": (
        "cod",
        "order[j]) = AT(permuted, i, j)",
        "j) = AT(permuted, i, order[j])",
    ),
    "integer abs": (
        "newton",
        SIZE,
        "REAL size = abs((int)fabs(AT(a, i, j))) + 1e-9 * (AT(a, i, j) != 0);",
    ),
    "pivot without abs": ("newton", SIZE, "REAL size = creal(AT(a, i, j));"),
    "pivot by real part": ("newton", SIZE, "REAL size = fabs(creal(AT(a, i, j)));"),
    "partial pivoting": ("newton", SEARCH, "!done[i] && j == step && size"),
    "diagonal pivots": ("newton", SEARCH, "!done[i] && j == i && size"),
    "first nonzero pivot": ("newton", "size > most) most", "size > 0 && most == 0) most"),
    "order of swaps": ("newton", "int s = n - 1; s >= 0; s--", "int s = 0; s < n; s++"),
    "absolute least pivot": ("newton", "if (most == 0) return", "if (most < EPS) return"),
    "no check": ("qdwh", "verify(a, q); return", "return"),
    "no check of Q": ("bjorck_bowie", "!(norm(shifted(gram(q), -1)) <= limit)", "0"),
    "Cholesky without shift": ("gander", "shifted(h, limit * size / 2)", "shifted(h, 0)"),
    "Cholesky with absolute shift": ("gander", "limit * size / 2", "EPS"),
    "absolute backward error": ("newton", "<= limit * size))", "<= EPS * 1000))"),
    "1-norm without abs": ("newton", "sum += fabs(AT", "sum += creal(AT"),
    "1-norm of the last column": ("bjorck_bowie", "if (!(sum <= most)) most", "most"),
    "1-norm for the infinity norm": ("gander", "one_norm(adjoint(a))", "one_norm(a)"),
    "1-norm short by one": (
        "bjorck_bowie",
        "0;\n    FOR(j, a->n) {",
        "0;\n    FOR(j, a->n - (a->n > 1)) {",
    ),
    "length by real parts": ("newton", "hypot(total, fabs(AT", "hypot(total, creal(AT"),
    "rank by an absolute limit": ("cod", RANK, "> EPS"),
    "rank by a loose limit": ("cod", RANK, "> sqrt(EPS) * infinity_norm(a)"),
    "Jacobi by an exact zero": ("svd", "fmin(x, y) < EPS / 8", "fmin(x, y) == 0"),
    "Jacobi with sign of zero": ("svd", "creal(phase(zeta))", "((zeta > 0) - (zeta < 0))"),
    "no completion": ("gander", "return completed(x)", "return x"),
    "rank rounded down": ("gander", "round(norm(x) * norm(x))", "norm(x) * norm(x)"),
    "zero matrix": ("gander", "return identity(a->m, a->n)", "return a"),
    "wrong side": ("newton", 'strstr(op, "left") ?', 'strstr(op, "left") && rows != cols ?'),
    "no rescaling": ("bjorck_bowie", "frexp(most, &e);", ";"),
    "no rescaling of a rectangle": (
        "newton",
        "frexp(most, &e);",
        "if (rows == cols) frexp(most, &e); else e = -9;",
    ),
    "tolerance of eps": ("newton", STOP, "error <= EPS"),
    "tolerance that is loose": ("newton", STOP, "error <= 0.002"),
    "few steps": ("bjorck_bowie", "steps == 200", "steps == 40"),
    "no scaling": ("newton", "int scaling = 1", "int scaling = 0"),
    "QDWH stops on a short step": ("qdwh", "3), 1 - low)", "3), 0)"),
}


def compiled(folder, source, method, precision):
    (folder / "port.c").write_text(source)
    flags = "-O1", "-DANY_SHAPE", f"-DMETHOD={method}", f"-DREAL={TYPES[precision]}"
    command = ["cc", *flags, ROOT / "conformance" / "adapter.c", "port.c", "-lm"]
    subprocess.run(command, cwd=folder, check=True)
    return str(folder / "a.out")


@pytest.mark.parametrize("precision", TYPES)
@pytest.mark.parametrize("method", sorted({method for method, _, _ in FAULTS.values()}))
def test_the_port_passes(tmp_path, method, precision):
    port = compiled(tmp_path, SOURCE, method, precision)
    status, output = grade("--method", method, "--precision", precision, "--", port)
    assert status == 0, output
    assert "not confirmed" not in output


@cache
def default_cases(method):
    return Plan("float64", reach_of(method, "float64"), 1000, 1, "", []).all_cases()


@pytest.mark.parametrize("name", FAULTS)
def test_a_planted_fault_fails_with_no_option(tmp_path, name):
    """This is the grader's default run, which ends here at the first failure."""
    method, right, wrong = FAULTS[name]
    assert SOURCE.count(right) == 1
    port = Port([compiled(tmp_path, SOURCE.replace(right, wrong), method, "float64")], 10, False)
    examiner = Examiner(port.ask, False, "default", [], False, reach_of(method, "float64"))
    try:
        assert any(outcome.is_wrong for outcome in examiner.grade(default_cases(method)))
    finally:
        port.close()
