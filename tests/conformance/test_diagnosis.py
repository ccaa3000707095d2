"""A report is short, and opens with facts or with a proved cause."""

import re
import subprocess
import sys

import pytest
from grading.port import error_message
from grading.requests import request, stored
from runtimes.commands import ROOT

from tests.support.grader import PLANTED, grade, planted

pytestmark = pytest.mark.slow


def cause_of(*args):
    """Return the lines that open a failing report, and the whole report."""
    status, output = grade(*args)
    assert status == 1
    assert len(output.splitlines()) <= 80
    return re.split("^(?:FAIL|set) ", output, flags=re.M)[0], output


@pytest.fixture(scope="module")
def answers():
    requests = "".join(f"{request(case)}\n" for case in stored("float64"))
    command = [sys.executable, PLANTED, "none"]
    return subprocess.check_output(command, input=requests, cwd=ROOT, text=True).splitlines()


@pytest.fixture(params=["live", "from a log"])
def replayed(request, tmp_path):
    """Return a function from lines to the arguments that give them to the grader."""

    def arguments(lines):
        log = tmp_path / "log"
        log.write_text("".join(f"{line}\n" for line in lines))
        if request.param == "from a log":
            return "--answers", log
        code = "import sys\nfor _, x in zip(sys.stdin, open(sys.argv[1])): print(x, end='')"
        return "--", sys.executable, "-uc", code, log

    return arguments


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("no_flip_in_lu", "The first stage that fails is stage_2_det_B"),
        ("wrong_lambda1", "The first stage that fails is stage_4_lambda1"),
        ("right_h_on_the_left", "Only on the left side"),
        ("complex_sign_of_zero", "Only on complex input"),
        ("error_in_q", "Most ordinary matrices fail"),
        ("transposed", "Q is transposed"),
        ("swapped", "Q and H are swapped"),
    ],
)
def test_a_fault_in_the_code_is_named(fault, words):
    opening = cause_of("--random", "300", *planted(fault))[0]
    assert words.lower() in opening.lower()
    assert ("Cause:" in opening) == (fault in ("transposed", "swapped"))
    assert "flag Conjugate" not in opening


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda line: line.replace(".", ","), "decimal commas"),
        (lambda line: f"I (1234) polar: {line}", "prefix"),
        (lambda line: f"[INFO] {line}", "prefix"),
        (lambda line: line.replace(" ", ", "), "only spaces"),
    ],
    ids=["decimal commas", "ESP-IDF's logger", "a level", "commas between"],
)
def test_a_wrong_format_gets_no_numerical_advice(answers, replayed, damage, words):
    cause, output = cause_of(*replayed(map(damage, answers)))
    assert words in cause
    assert "error " not in output.replace(cause, "")


@pytest.mark.parametrize("place", [0, 37, 500])
@pytest.mark.parametrize("noise", ["pivot = 2", "0.25"])
def test_a_debug_print_is_quoted(place, noise):
    code = (
        "import sys; sys.path.append('conformance'); from run import answer\n"
        "for k, line in enumerate(sys.stdin):\n"
        "    op, _, cols, *words = line.split()\n"
        f"    if k == {place}: print({noise!r})\n"
        "    print(*answer(op, int(cols), list(map(float, words))) or ['error'])"
    )
    cause, output = cause_of("--", sys.executable, "-uc", code)
    assert repr(noise) in cause
    assert "out of step" in cause
    assert "limit" not in output


@pytest.mark.parametrize("place", [3, 300])
@pytest.mark.parametrize("ending", [[], ["done"]])
def test_a_log_that_lost_a_line(answers, tmp_path, place, ending):
    (tmp_path / "log").write_text("\n".join(answers[:place] + answers[place + 1 :] + ending))
    cause, output = cause_of("--answers", tmp_path / "log")
    assert "lacks 1 of its" in cause
    assert "lost" in cause
    assert "limit" not in output


@pytest.mark.needs("node")
def test_a_crash_of_node_is_told_by_its_error():
    code = "process.stdin.on('data', () => [][0][1])"
    assert "TypeError: Cannot read properties" in cause_of("--", "node", "-e", code)[0]


@pytest.mark.parametrize(
    ("stderr", "words"),
    [
        (
            "thread 'main' panicked at src/main.rs:4:5:\nindex out of bounds: the len is 3\n"
            "note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace\n",
            "src/main.rs:4:5: index out of bounds",
        ),
        (
            'Exception in thread "main" java.lang.NumberFormatException: For input string: "nan"\n'
            "\tat Port.parse(Port.java:9)\n\tat Port.main(Port.java:3)\n",
            'For input string: "nan" at Port.parse',
        ),
    ],
    ids=["Rust", "Java"],
)
def test_the_error_is_picked_from_a_stack_trace(stderr, words):
    assert words in error_message(stderr)
