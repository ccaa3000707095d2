"""Random cases, required sets, devices with no standard input, and reports that lead to a cause."""

import json
import os
import pty
import re
import subprocess
import sys

import pytest
from runtimes.commands import ROOT

from tests.support.grader import SINGLE, grade, planted, row, script
from tests.support.needs import need

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """Return a function that links the C adapter with an independent port."""

    need("cc")

    def build(*flags):
        path = tmp_path_factory.mktemp("c") / "port"
        sources = "conformance/adapter.c", "tests/conformance/jacobi.c"
        command = ["cc", "-std=c99", "-Wall", "-Wextra", "-Werror", *flags, *sources, "-lm", "-o"]
        subprocess.run([*command, path], cwd=ROOT, check=True)
        return path

    return build


@pytest.mark.parametrize(("flags", "options"), [((), ()), (("-DREAL=float",), SINGLE)])
def test_the_c_adapter_passes_with_random_cases(compiled, flags, options):
    status, output = grade(*options, "--require", "3x3", "--random", "3000", "--", compiled(*flags))
    assert (status, row(output, "random")) == (0, [3000, 0, 0]), output
    backward, orthogonality = re.search(
        r"backward (\S+) eps, orthogonality (\S+) eps", output
    ).groups()
    assert 1 < float(backward) < 128 > float(orthogonality) > 1
    assert re.search(r"; not tried: .*rotation, .*shapes", output.splitlines()[-1])


@pytest.mark.parametrize(("options", "runtime"), [((), "cpython"), (SINGLE, "float32")])
def test_random_cases_raise_no_false_alarm_when_strict(command, options, runtime):
    port = *command(runtime), *planted("none")[2:]
    status, output = grade(
        *options, "--strict", "--only", "random", "--random", "2000", "--", *port
    )
    assert status == 0, output
    assert "not tried" not in output


def test_a_random_failure_is_shrunk_to_a_request_line():
    assert grade("--random", "0", *planted("one_corner"))[0] == 0
    options = "--only", "/random/", "--random", "4000"
    first, second, other = (
        grade(*options, "--seed", seed, *planted("one_corner")) for seed in "556"
    )
    assert first == second != other
    assert first[0] == 1
    requests = re.findall(r"^polar 3 3 (.*)", first[1], re.M)
    assert requests
    assert all(line.split().count("0.0") == 7 for line in requests)


def test_progress_shows_on_a_terminal_alone(compiled):
    reading, writing = pty.openpty()
    command = [sys.executable, "tools/grade.py", "--", compiled()]
    subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=writing, check=True)
    assert re.search(rb"\d+ of \d+ graded", os.read(reading, 4096))
    os.close(reading)
    os.close(writing)
    assert "graded" not in grade("--", command[-1])[1]


@pytest.mark.parametrize(
    ("names", "status"), [("3x3,ranks", 0), ("3x3,rotation", 1), ("all", 1), ("rotatoin", 2)]
)
def test_a_required_skip_fails(compiled, names, status):
    assert grade("--require", names, "--", compiled())[0] == status


IDENTITY = "polar 3 3 1.0 0.0 0.0 0.0 1.0 0.0 0.0 0.0 1.0"


@pytest.mark.parametrize(
    "answer",
    [
        "'error' if 'nan' in line else 'skip'",
        f"'1 0 0 0 1 0 0 0 1 ' * 2 if line.strip() == {IDENTITY!r} else 'skip'",
    ],
)
def test_a_port_that_skips_nearly_everything_fails(answer):
    assert grade(*script(f"print({answer})"))[0] == 1


def test_the_verdict_says_what_was_proved(compiled):
    status, output = grade("--", compiled())
    assert (status, row(output, "random")) == (0, [1000, 0, 0])
    assert "; proved: polar, for a real 3×3; " in output.splitlines()[-1]
    output = grade("--only", "ties", "--", compiled())[1]
    assert "in the cases that the options select" in output.splitlines()[-1]


def test_files_of_requests_keep_to_the_stored_cases(tmp_path):
    grade("--requests", tmp_path / "requests")
    assert len((tmp_path / "requests").read_text().splitlines()) < 1000
    grade("--random", "100", "--requests", tmp_path / "requests")
    assert len((tmp_path / "requests").read_text().splitlines()) > 1300


def test_a_huge_error_is_not_understated():
    port = script("print('0.3 ' * 18 if line.startswith('polar 3 3') else 'skip')")
    output = grade("--only", "scales/subnormal-least", *port)[1]
    assert "backward error more than 1e+05" in output
    assert "--exclude" not in grade("--random", "0", *port)[1]


@pytest.mark.parametrize(("flags", "options"), [((), ()), (("-DREAL=float",), SINGLE)])
def test_a_target_that_flushes_subnormals(compiled, flags, options):
    port = "--random", "2000", "--", compiled("-DFLUSH", *flags)
    assert grade(*options, *port)[0] == 1
    status, output = grade(*options, "--exclude", "subnormal", "--exclude", "papers", *port)
    assert status == 0, output
    assert "papers" not in output


def test_a_device_with_no_standard_input(compiled, tmp_path):
    options = "--random", "0"
    for name in "requests.txt", "requests.h":
        assert grade(*options, "--requests", tmp_path / name)[0] == 0
    requests = (tmp_path / "requests.txt").read_text()
    (tmp_path / "main.c").write_text(
        '#include <stdio.h>\n#include "requests.h"\nint main(void) {\n'
        "for (int k = 0; k < POLAR3LITE_REQUEST_COUNT; k++) puts(polar3lite_requests[k]);\n}\n"
    )
    subprocess.run(["cc", "-Wall", "-pedantic", "-Werror", "main.c"], cwd=tmp_path, check=True)
    assert subprocess.check_output(tmp_path / "a.out", text=True) == requests

    port = compiled()
    lines = subprocess.check_output(port, input=requests, text=True).splitlines()

    def graded(lines, encoding="ascii"):
        (tmp_path / "log").write_bytes("\r\n".join(lines).encode(encoding))
        return grade(*options, "--answers", tmp_path / "log")

    live = grade(*options, "--", port)
    echoed = [line for pair in zip(requests.splitlines(), lines) for line in pair]
    assert live[0] == 0
    assert graded(lines) == graded(["boot v1.2", "", *echoed, ">>> "], "utf-16") == live
    assert graded(["\0boot", *lines]) == live
    status, output = graded(["boot", *lines[:4], "1.0 2.#", *lines[5:]])
    assert (status, row(output, "total")[1]) == (1, 1)
    status, output = graded(lines[:-3])
    assert (status, "the answers end" in output) == (1, True)
    assert graded(lines + lines[:1])[0] == 2


def test_json_has_each_verdict_and_error():
    status, output = grade("--json", *planted("error_in_q"))
    report = json.loads(output, parse_constant=pytest.fail)
    cases = {case["id"]: case for case in report["cases"]}
    assert (status, report["verdict"]) == (1, "FAIL")
    assert cases["float64/rotation/plain"]["verdict"] == "passed"
    assert cases["float64/ties/identity"]["verdict"] == "failed"
    assert cases["float64/ties/identity"]["errors"]["q"] == pytest.approx(1e-12, rel=1e-3)
    assert cases["float64/ties/identity"]["errors"]["definiteness"] < report["eps"] / 16


def test_random_cases_ask_for_rotations_at_every_scale():
    options = "--only", "random", "--random", "500"
    status, output = grade(*options, *planted("rotation_never_rescales"))
    assert (status, row(output, "random")[1]) == (1, 0)
    assert row(output, "random_rotation")[1] > 0
    assert row(output, "random_quaternion")[0] == 500


def test_a_port_of_the_reference_meets_its_own_group():
    port = *planted("none"), "3x3 alone"
    assert grade("--require", "reference", "--random", "50", *port)[0] == 0
    status, output = grade("--require", "3x3,rotation,quaternion", *port)
    assert status == 1
    assert re.search(r"float64/rotation/\S*2x2", output)
    assert "--require reference" in output.replace("\n", " ")


def test_only_shows_the_request_the_answer_and_what_was_expected():
    output = grade("--only", "ties/cycle", *planted("transposed"))[1]
    assert "request:  polar 3 3 0.0 0.0 1.0 1.0 0.0 0.0 0.0 1.0 0.0\n" in output
    assert "answer:   0.0 1.0 0.0 0.0 0.0 1.0 1.0 0.0 0.0 1.0 " in output
    assert "expected: q 0.0 0.0 1.0 1.0 0.0 0.0 0.0 1.0 0.0\n" in output


def test_single_precision_errors_get_one_hint(compiled):
    status, output = grade("--", compiled("-DREAL=float"))
    assert (status, output.count("--precision float32")) == (1, 1)
    assert len(output.splitlines()) < 35
    assert "--precision" not in grade(*planted("transposed"))[1]


def test_an_h_that_is_only_lopsided_is_told_so():
    assert grade("--random", "0", *planted("lopsided_h"))[0] == 0
    status, output = grade("--strict", "--random", "0", *planted("lopsided_h"))
    assert (status, "not exactly symmetric" in output) == (1, True)


def test_a_tolerance_admits_an_approximate_port():
    port = "--random", "200", *planted("approximate")
    status, output = grade(*port)
    assert (status, "single" in output) == (1, False)
    status, output = grade("--tolerance", "1e-5", *port)
    assert status == 1
    assert "and elsewhere 0. `--exclude extreme`" in output
    assert grade("--tolerance", "1e-5", "--exclude", "extreme", *port)[0] == 0
    assert grade("--tolerance", "1e-7", "--exclude", "extreme", *port)[0] == 1


@pytest.mark.needs("cc")
def test_the_c_adapter_takes_any_shape(tmp_path):
    (tmp_path / "port.c").write_text(
        """
        #include <math.h>
        #include <string.h>
        int answer(const char *op, int rows, int cols, const double a[], double numbers[]) {
            if (strcmp(op, "polar") || cols != 1) return -1;
            double length = 0;
            for (int k = 0; k < rows; k++) length = hypot(length, a[k]);
            if (!length) return 0;
            for (int k = 0; k < rows; k++) numbers[k] = a[k] / length;
            numbers[rows] = length;
            return rows + 1;
        }
        """
    )
    command = ["cc", "-Wall", "-Werror", "-DANY_SHAPE", ROOT / "conformance" / "adapter.c"]
    subprocess.run([*command, "port.c", "-lm"], cwd=tmp_path, check=True)
    status, output = grade("--method", "newton", "--", tmp_path / "a.out")
    assert status == 0, output
    assert row(output, "shapes")[0] == 3
    assert row(output, "random") == [1000, 0, 0]
