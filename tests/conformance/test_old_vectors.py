"""Today's tools open the vectors of each release. Each has a form of index.json of its own."""

import json
import shutil
import subprocess
import sys

import pytest
from runtimes.commands import ROOT

pytestmark = pytest.mark.slow
FIRST = ["format", "version", "precisions", "sets", "flags"]
FORMS = {"44053f5 to 0f609b3": FIRST, "92ef08b": [*FIRST, "larger_sets", "methods"]}


@pytest.fixture(params=FORMS)
def old(request, tmp_path):
    """Return a function that runs a tool beside two released sets, under an old index."""
    for name in "conformance", "polar3lite", "tools/grading", "tools/oracle":
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("iterates_*"))
    shutil.copy(ROOT / "tools" / "grade.py", tmp_path / "tools")
    path = tmp_path / "conformance" / "v1" / "index.json"
    index = {**json.loads(path.read_text()), "sets": ["papers", "ranks"]}
    index["larger_sets"] = ["larger_graded"]
    path.write_text(json.dumps({key: index[key] for key in FORMS[request.param]}))

    def run(*words):
        done = subprocess.run(
            [sys.executable, *words], cwd=tmp_path, capture_output=True, text=True
        )
        assert "Traceback" not in done.stderr
        return done.returncode, done.stdout + done.stderr

    run.has_methods = "methods" in FORMS[request.param]
    return run


def test_the_tools_run(old):
    port = "--", sys.executable, ROOT / "tests" / "conformance" / "planted.py"
    assert old("conformance/run.py")[0] == 0
    assert old("tools/grade.py", "--random", "3", *port, "none")[0] == 0
    assert old("tools/grade.py", *port, "lost_sign")[0] == 1
    for status, output in [
        old("conformance/run.py", "qdwh"),
        old("tools/grade.py", "--method", "qdwh", *port, "none"),
    ]:
        assert (status, "too old" in output) == ((0, False) if old.has_methods else (2, True))
    assert old("tools/grade.py", "--method", "qdwh", "--require", "iterates", *port, "none")[0] == 2
