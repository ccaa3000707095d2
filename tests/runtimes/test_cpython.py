"""Installing with pip, and what an import loads."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import venv
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pytest
import setuptools
from runtimes.commands import ROOT

import polar3lite
from tests.support.needs import need

pytestmark = [pytest.mark.slow, pytest.mark.needs("build")]


def commit(folder):
    need("git")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in ["init", "-q"], ["add", "."], ["commit", "-qm", "Test", "--no-gpg-sign"]:
        subprocess.run([*git, *words], cwd=folder, check=True)
    return f"git+{folder.as_uri()}"


@pytest.fixture
def git_url(checkout):
    return commit(checkout)


@pytest.fixture
def clone(checkout, tmp_path):
    litter = shutil.ignore_patterns(".*", "dist", "*.egg-info")
    return shutil.copytree(checkout, tmp_path / "clone", ignore=litter)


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


def test_an_upgrade_replaces_the_code(clone, tmp_path):
    """pip upgrades from a Git URL only if the version differs."""
    venv.create(tmp_path / "env")
    python = str(tmp_path / "env" / "bin" / "python")
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--upgrade", "--no-index"]
    # The new environment has no setuptools, so it borrows this one.
    tools = tmp_path / "tools"
    tools.mkdir()
    for path in Path(setuptools.__path__[0]).parent.glob("*"):
        if path.name.startswith(("setuptools", "_distutils_hack")):
            (tools / path.name).symlink_to(path)
    env = {**os.environ, "PYTHONPATH": str(tools)}

    def installed_module(name):
        subprocess.run([*pip, "--no-build-isolation", commit(clone)], env=env, check=True)
        probe = [python, "-I", "-c", f"import polar3lite.{name}"]
        return subprocess.run(probe, capture_output=True).returncode == 0

    init, retired = clone / "polar3lite" / "__init__.py", clone / "polar3lite" / "retired.py"
    today = init.read_text()
    init.write_text(today.replace(polar3lite.__version__, "0.0.1"))
    retired.touch()
    assert installed_module("retired")
    init.write_text(today)
    retired.rename(retired.with_name("added.py"))
    assert installed_module("added")
    assert not list((tmp_path / "env").glob("**/polar3lite/retired.py"))


def test_a_stale_build_folder_adds_nothing_to_the_wheel(clone):
    stale = clone / "build" / "lib" / "polar3lite" / "retired.py"
    stale.parent.mkdir(parents=True)
    stale.touch()
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    subprocess.run(build, cwd=clone, check=True)
    with ZipFile(next(clone.glob("dist/*.whl"))) as archive:
        assert "polar3lite/_api.py" in archive.namelist()
        assert "polar3lite/retired.py" not in archive.namelist()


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
        import polar3lite.affine, polar3lite.applications, polar3lite.attitude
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
