"""The example that judges from the JSON alone gives the grader's verdict on every case."""

import json
import os
import re
import subprocess
import sys

import pytest
from grading.requests import request, stored
from runtimes.commands import ROOT, commands

from tests.support.grader import PLANTED, grade

pytestmark = [pytest.mark.slow, pytest.mark.needs("node")]

# A port that plays back answers, in the order in which they are asked for.
REPLAY = """
const lines = %s;
export function answer() {
  const line = lines.shift();
  return line === "error" ? line : line.split(" ").map(Number);
}
"""


def verdicts(precision, port=""):
    """Return whether each case passed, by its id."""
    output = subprocess.run(
        ["node", "--test-reporter=tap", "conformance/vectors.test.mjs"],
        env={**os.environ, "PORT": str(port), "PRECISION": precision},
        cwd=ROOT,
        capture_output=True,
        text=True,
    ).stdout
    return {name: not no for no, name in re.findall(r"^(not )?ok \d+ - (\S+)$", output, re.M)}


@pytest.mark.parametrize("precision", ["float64", "float32"])
@pytest.mark.parametrize(
    "fault",
    [
        "none",
        "lost_sign",
        "transposed",
        "error_in_q",
        "main_branch_alone",
        "rotation_never_rescales",
        "negated_quaternion",
    ],
)
def test_each_verdict_is_the_graders(tmp_path, precision, fault):
    cases = list(stored(precision))
    python = commands()["float32"] if precision == "float32" else [sys.executable]
    requests = "".join(f"{request(case)}\n" for case in cases)
    log = subprocess.check_output([*python, PLANTED, fault], input=requests, cwd=ROOT, text=True)
    (tmp_path / "log").write_text(log)
    report = json.loads(grade("--json", "--precision", precision, "--answers", tmp_path / "log")[1])

    asked = [
        (case["id"], line, graded["verdict"] == "passed")
        for case, line, graded in zip(cases, log.splitlines(), report["cases"])
        if case["rows"] == case["cols"] == 3
        and case["op"] in ("polar", "orthogonal", "rotation", "quaternion")
    ]
    (tmp_path / "port.mjs").write_text(REPLAY % json.dumps([line for _, line, _ in asked]))
    assert verdicts(precision, tmp_path / "port.mjs") == {name: ok for name, _, ok in asked}


def test_the_example_port_passes():
    found = verdicts("float64")
    assert len(found) > 300
    assert all(found.values())
