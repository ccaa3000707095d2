"""The grader, as a user calls it."""

import re
import subprocess
import sys

from runtimes.commands import ROOT

PLANTED = "tests/conformance/planted.py"
SINGLE = "--precision", "float32"


def grade(*args, python=(sys.executable,)):
    # -S hides every installed package from the grader, but not from the port.
    command = [*python, "-S", "tools/grade.py", *args]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert "Traceback" not in done.stdout + done.stderr
    return done.returncode, done.stdout + done.stderr


def row(output, name):
    """Return a set's counts of passed, failed and skipped cases."""
    return [int(n) for n in re.search(rf"^{name} +([\d ]+)$", output, re.M)[1].split()][:3]


def script(body):
    return "--", sys.executable, "-uc", f"import os, sys, time\nfor line in sys.stdin: {body}"


def planted(fault):
    return "--", sys.executable, PLANTED, fault
