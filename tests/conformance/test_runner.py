"""polar3lite passes the vectors, through the runner that a user runs."""

import re
import shutil
import subprocess

import pytest
from runtimes.commands import ROOT

from conformance.run import REACH
from polar3lite._solvers.dispatch import METHODS

pytestmark = pytest.mark.slow


def run(*command, cwd=ROOT):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def test_every_method_on_every_runtime(command, runtime):
    status, output = run(*command(runtime), "conformance/run.py", "all")
    assert status == 0, output
    counts = dict(re.findall(r"^(\w+) +(\d+) of \2 ", output, re.M))
    assert set(counts) == set(REACH) == set(METHODS)
    assert min(map(int, counts.values())) > 100


def test_on_a_small_heap_and_with_no_file_name_as_under_mpremote(command):
    script = (ROOT / "conformance" / "run.py").read_text("utf-8")
    status, output = run(*command("micropython"), "-X", "heapsize=208K", "-c", script)
    assert status == 0, output
    assert "cases pass" in output
    assert re.search(r"^\d+ larger cases were left out", output, re.M)


def test_a_processor_that_flushes_subnormal_numbers(command, tmp_path):
    code = """
import runpy, sys
from runtimes import rounding
keep = rounding.float32
rounding.float32 = lambda x: keep(x) if not abs(x) < 2.0**-126 else 0.0
sys.argv[1:] = "float32", "conformance/run.py"
rounding.FORMATS["float32"] = rounding.float32
rounding.main()
"""
    status, output = run(*command("cpython"), "-c", "import sys; sys.path.append('tools')" + code)
    assert status == 0, output
    assert output.count("flushes subnormal numbers") == 1


def test_the_runner_reports_a_failure(command, tmp_path):
    for folder in "conformance", "polar3lite":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    with open(tmp_path / "polar3lite" / "__init__.py", "a") as source:
        source.write("nearest_rotation = nearest_orthogonal\n")
    status, output = run(*command("micropython"), "conformance/run.py", cwd=tmp_path)
    assert status == 1
    assert re.search(r"FAIL float\d+/rotation/mirror: determinant", output)


def test_the_runner_reports_an_iteration_that_does_not_converge(command, tmp_path):
    for folder in "conformance", "polar3lite":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = tmp_path / "polar3lite" / "_solvers" / "driver.py"
    path.write_text(path.read_text("utf-8").replace('ions", 200)', 'ions", 3)'), "utf-8")
    status, output = run(*command("micropython"), "conformance/run.py", "halley", cwd=tmp_path)
    assert status == 1
    assert "refused valid input" in output
    assert "Traceback" not in output
