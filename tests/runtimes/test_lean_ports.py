"""What we offer for boards, on a MicroPython that lacks what the smaller ports leave out.

The copy that runs has those names changed, so that any use of one fails as it would there.
"""

import re
import shutil
import subprocess

import pytest
from runtimes.commands import ROOT

ABSENT = r"\bcomplex(?=[(),\n])|(?<=\.)(?:r?partition|splitlines|center)\b|__file__"


@pytest.fixture(scope="module")
def lean(tmp_path_factory, command):
    folder = tmp_path_factory.mktemp("lean")
    for name in "polar3lite", "conformance", "examples":
        shutil.copytree(ROOT / name, folder / name)
    for path in folder.rglob("*.py"):
        source = re.sub(ABSENT, r"absent_\g<0>", path.read_text("utf-8"))
        assert "/_cli/" in path.as_posix() or not re.search(r"\dj\b", source), path
        # Nor has every port a native emitter.
        path.write_text(source.replace("@micropython.viper", "@micropython.absent"), "utf-8")

    def run(*words, cwd=folder):
        done = subprocess.run([*command("micropython"), *words], cwd=cwd, capture_output=True)
        return (done.stdout + done.stderr).decode()

    run.folder = folder
    return run


def test_the_runner_passes_on_a_lean_port(lean):
    as_mpremote = "-c", (lean.folder / "conformance" / "run.py").read_text("utf-8")
    for output in lean("conformance/run.py", "auto", "qdwh"), lean(*as_mpremote):
        assert re.match(r"auto +(\d+) of \1 ", output), output
        assert "FAIL" not in output


def test_the_example_runs_on_a_lean_port(lean, tmp_path):
    assert lean(lean.folder / "examples" / "attitude.py", "50", cwd=tmp_path).startswith("50 steps")


def test_the_library_works_on_a_lean_port(lean):
    source = """
from array import array
import polar3lite as p
from polar3lite import affine, applications as fit, realtime, reference

m = affine.from_css("transform: /* a */ rotate(30deg) scale(2, 3)")
a = [row[:3] for row in m[:3]]
affine.to_css(affine.compose(affine.decompose(affine.interpolate(m, m[:3], 0.5))))
affine.trs(affine.nearest_rigid(m))
fit.align_points(a, a), fit.align_vectors(a[0], a[1]), fit.svd(m), fit.nearest_psd(m)
p.explain(m), p.polar([a, a]), p.from_flat(range(9), "row"), reference.polar(a)
print(realtime.NATIVE, realtime.corrector(array("f", [1, 0, 0, 0, 1, 0, 0, 0, 1]))())
for bad in None, "1", [1], object():
    try:
        p.polar([[1, bad]])
    except TypeError as error:
        print(error)
"""
    first, *errors = lean("-c", source).splitlines()
    assert first == "False True"
    assert [line.split(",")[0] for line in errors] == ["a[0][1] must be a number"] * 4
