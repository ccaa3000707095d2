"""Installing with pip, and what an import loads."""

import json
import os
import subprocess
import sys
import tarfile
from zipfile import ZipFile

import numpy as np
import pytest
from needs import need
from runtimes.commands import ROOT

import polar3lite

pytestmark = pytest.mark.slow


@pytest.fixture
def git_url(checkout):
    need("git")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in ["init", "-q"], ["add", "."], ["commit", "-qm", "Test", "--no-gpg-sign"]:
        subprocess.run([*git, *words], cwd=checkout, check=True)
    return f"git+{checkout.as_uri()}"


@pytest.mark.parametrize("source", ["wheel", "git_url"])
def test_the_package_installs_and_runs_outside_the_checkout(request, source, tmp_path):
    target = tmp_path / "installed"
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", target, request.getfixturevalue(source)], check=True)
    # Without `site`, the interpreter sees nothing but the standard library and that folder.
    output = subprocess.check_output(
        [sys.executable, "-S", target / "bin" / "polar3lite", "--json", "[0 -2; 3 0]"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(target)},
    )
    np.testing.assert_allclose(json.loads(output)["h"], [[3, 0], [0, 2]])


def test_the_wheel_holds_the_package_and_its_types_alone(wheel):
    with ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info" not in name}
        metadata = archive.read(f"polar3lite-{polar3lite.__version__}.dist-info/METADATA").decode()
    sources = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("polar3lite/**/*.py*")}
    sources = {name for name in sources if not name.endswith(".pyc")}
    assert names == sources | {"polar3lite/py.typed", "polar3lite/web/web.d.ts"}
    assert all("extra ==" in line for line in metadata.splitlines() if "Requires-Dist" in line)


def test_the_library_imports_only_math_array_and_itself(script):
    source = """
        import array, math, sys
        before = set(sys.modules)
        import polar3lite.affine, polar3lite.applications, polar3lite.realtime
        polar3lite.polar([[1j]])
        print(*{name.split(".")[0] for name in set(sys.modules) - before})
    """
    assert script("cpython-3.9", source).split() == ["polar3lite"]


def test_the_sdist_builds_the_wheel_and_has_no_tests(checkout, tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path]
    subprocess.run(build, cwd=checkout, check=True)
    (path,) = tmp_path.glob("*.tar.gz")
    with tarfile.open(path) as archive:
        assert not [name for name in archive.getnames() if "/tests" in name]
