"""Today's tools open the vectors of each release. Each has a form of index.json of its own."""

import json
import shutil
import subprocess
import sys

import pytest
from runtimes.commands import ROOT

from tests.support.grader import grade, planted, row

pytestmark = pytest.mark.slow
FIRST = ["format", "version", "precisions", "sets", "flags"]
FORMS = {
    "sets alone": FIRST,
    "with methods": [*FIRST, "larger_sets", "methods"],
}


@pytest.fixture(params=FORMS)
def old(request, tmp_path):
    """Return a function that runs a tool beside two released sets, under an old index."""
    for name in "conformance", "polar3lite", "tools/grading", "tools/oracle":
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("iterates_*"))
    shutil.copy(ROOT / "tools" / "grade.py", tmp_path / "tools")
    path = tmp_path / "conformance" / "v1" / "index.json"
    index = {**json.loads(path.read_text()), "sets": ["papers", "ranks"]}
    index["larger_sets"] = ["larger_graded"]
    for reach in index["methods"].values():
        reach.pop("strict_factor", None)
        reach.pop("any_rank", None)
    path.write_text(json.dumps({key: index[key] for key in FORMS[request.param]}))

    def run(*words):
        done = subprocess.run(
            [sys.executable, *words], cwd=tmp_path, capture_output=True, text=True
        )
        assert "Traceback" not in done.stderr
        return done.returncode, done.stdout + done.stderr

    run.folder = path.parent
    run.has_methods = "methods" in FORMS[request.param]
    return run


def test_the_tools_run(old):
    port = "--", sys.executable, ROOT / "tests" / "conformance" / "planted.py"
    assert old("conformance/run.py")[0] == 0
    assert old("tools/grade.py", "--random", "3", *port, "none")[0] == 0
    assert old("tools/grade.py", *port, "lost_sign")[0] == 1
    for status, output in [
        old("conformance/run.py", "qdwh"),
        old("tools/grade.py", "--method", "qdwh", "--random", "9", *port, "none"),
    ]:
        assert (status, "too old" in output) == ((0, False) if old.has_methods else (2, True))
    assert old("tools/grade.py", "--method", "qdwh", "--require", "iterates", *port, "none")[0] == 2


def test_a_stored_copy_is_graded_where_it_is(old, tmp_path):
    status, output = grade("--vectors", old.folder, "--random", "0", *planted("none"))
    assert (status, row(output, "total")) == (0, [35, 0, 0])
    assert grade("--vectors", tmp_path, *planted("none"))[0] == 2
    (old.folder / "index.json").write_text("{}")
    assert grade("--vectors", old.folder, *planted("none"))[0] == 2
