"""The grader passes good ports, fails planted faults, and survives whatever a port does."""

import re
import sys

import pytest
from runtimes.commands import commands

from tests.support.grader import PLANTED, SINGLE, grade, row, script

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("precision", ["float64", "float32"])
@pytest.mark.needs("node")
def test_the_adapters_pass(precision):
    for port in [
        (sys.executable, "conformance/scipy_adapter.py", precision),
        ("node", "conformance/svd_adapter.mjs"),
    ]:
        status, output = grade("--precision", precision, "--", *port)
        passed, _, skipped = row(output, "total")
        assert status == 0, output
        assert passed > 200
        assert f"0 failed, {skipped} skipped" in output.splitlines()[-1]


def test_strict_is_stricter_than_scipy():
    status, output = grade("--strict", "--", sys.executable, "conformance/scipy_adapter.py")
    assert status == 1
    assert "backward error" in output


@pytest.mark.parametrize(("options", "runtime"), [((), "cpython"), (SINGLE, "float32")])
def test_with_no_fault_planted_every_case_passes(command, options, runtime):
    port = *commands()[runtime], PLANTED, "none"
    status, output = grade("--strict", *options, "--", *port, python=command("cpython-3.9"))
    assert (status, row(output, "total")[1:]) == (0, [0, 0]), output


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("lost_sign", "with the flag DeterminantSign"),
        ("gram_shortcut", "Only for the OP polar"),
        ("unclamped_arccos", "refused valid input"),
        ("main_branch_alone", "sigma_2/sigma_1 < 1e-"),
        ("overflowing_norm", "Only at extreme scales"),
        ("error_in_q", "Most ordinary matrices fail"),
    ],
)
def test_a_planted_fault_fails_and_is_described(fault, words):
    status, output = grade("--random", "0", "--", sys.executable, PLANTED, fault)
    assert status == 1
    assert re.match(rf"{row(output, 'total')[1]} of \d+ cases fail", output)
    assert words in output
    assert re.search(r"^The simplest request that fails is .*\n\w+ 3 3 ", output, re.M)
    assert len(output.splitlines()) <= 80


def test_thresholds_for_double_fail_in_single():
    port = *commands()["float32"], PLANTED, "double_thresholds"
    status, output = grade(*SINGLE, "--random", "0", "--only", "float32", "--", *port)
    assert status == 1
    assert re.search(r"^FAIL float32\S+ \[.*DoubleConstants", output, re.M)


def test_the_table_shows_the_first_stage_that_is_wrong():
    _, output = grade("--only", "stage", "--", sys.executable, PLANTED, "wrong_lambda1")
    assert [row(output, f"stage_{k}_\\w+")[1] > 0 for k in (1, 2, 3, 4)] == [0, 0, 0, 1]
    assert re.search(r"lambda1 error 1e-07, limit \d", output)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("print('skip')", "nothing was answered"),
        ("print('error')", "refused valid input"),
        ("print('nan ' * 18 if 'polar 3 3' in line else 'skip')", "answered NaN or infinity"),
        ("print('1e308 ' * 18 if 'polar 3 3' in line else 'skip')", "backward error"),
        ("print('0 ' * 18 if 'polar 3 3 nan' in line else 'skip')", "that must be refused"),
        ("print()", "answered 0 numbers, not 18"),
        ("os.write(1, b'\\xff\\xfe hello\\n')", "which is not numbers"),
        ("os.write(1, b'x' * 10**8)", "which is not numbers"),
        ("1 / 0", "status 1 and no answer, saying 'ZeroDivisionError"),
        ("os.kill(os.getpid(), 9)", "signal 9"),
        ("sys.exit() if 'nan' in line else print('skip')", "status 0 and no answer"),
        ("time.sleep(99)", "no answer in 2 s"),
        ("time.sleep(99) if 'nan' in line else print('skip')", "not run"),
    ],
)
def test_a_port_that_misbehaves_fails(body, reason):
    status, output = grade("--timeout", "2", "--random", "0", *script(body))
    assert status == 1
    assert reason in output


@pytest.mark.parametrize(
    "args",
    [
        (),
        ("--",),
        ("--", "./no-such-port"),
        ("--", "./README.md"),
        ("--precision", "float16", "--", "true"),
        ("--timeout", "nan", "--", "true"),
        ("--only", "no-such-case", "--", "true"),
        ("--exclude", "float", "--", "true"),
        ("--random", "-1", "--", "true"),
        ("--tolerance", "0", "--", "true"),
        ("--tolerance", "nan", "--", "true"),
        ("--tolerance", "1e-5", "--strict", "--", "true"),
        ("--method", "magic", "--", "true"),
        ("--method", "qdwh", "--require", "rotation", "--", "true"),
        ("--require", "iterates", "--", "true"),
        ("--random", "0", "--require", "random", "--", "true"),
        ("--answers", "no-such-file"),
        ("--answers", "README.md", "--", "true"),
        ("--requests", "no-such-folder/requests.h"),
    ],
)
def test_a_wrong_call_has_status_2(args):
    assert grade(*args)[0] == 2
