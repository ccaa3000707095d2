"""What a test may need beyond Python, how to find it, and how to install it."""

import os
import shutil
import subprocess
from functools import cache, partial
from importlib.util import find_spec

import pytest
from runtimes.browsers import CHROMIUM, FIREFOX, find
from runtimes.commands import ROOT, TOOLS, commands, installed

LEFT_OUT = "left out: "
# conftest.py sets these from pytest's options of the same names.
mode = {"quick": False, "complete": False}


@cache
def oldest_python():
    """Return the path of CPython 3.9, from PATH or from pyenv, or None."""
    if not shutil.which("python3.9"):
        return None
    found = subprocess.run(
        ["python3.9", "-c", "import sys; print(sys.executable)"],
        env={**os.environ, "PYENV_VERSION": "3.9"},
        capture_output=True,
        text=True,
    )
    return found.stdout.strip() or None


RELEASES = (TOOLS / "runtimes" / "mpy-cross-releases.txt").read_text().split()


def old_compiler(release):
    """Return the path of this release's mpy-cross, which tools/check installs, or None."""
    return shutil.which("mpy-cross", path=ROOT / ".venv" / "mpy-cross" / release / "mpy_cross")


def _has_node():
    return shutil.which("node") and (TOOLS / "node_modules").is_dir()


_NEEDS = {
    "node": (_has_node, "Node 20 or later with npm, and then run tools/check again"),
    "chromium": (
        lambda: find(CHROMIUM) and find_spec("playwright"),
        "Chromium (on Debian: apt-get install chromium), and the package playwright",
    ),
    "firefox": (
        lambda: find(FIREFOX) and shutil.which("geckodriver") and find_spec("selenium"),
        "Firefox, geckodriver (from conda-forge), and the package selenium",
    ),
    "webkit": (
        lambda: shutil.which("WebKitWebDriver") and shutil.which("Xvfb") and find_spec("selenium"),
        "WebKit (on Debian: apt-get install webkit2gtk-driver xvfb libgl1-mesa-dri), and selenium",
    ),
    **{
        name: (partial(find_spec, name), f"{name}, by running tools/check")
        for name in ("build", "mypy", "mpremote")
    },
    "cc": (lambda: shutil.which("cc"), "a C compiler, as cc (on Debian: apt-get install gcc)"),
    "git": (lambda: shutil.which("git"), "Git"),
    "python3.9": (oldest_python, "Python 3.9, as python3.9 or in pyenv"),
    "micropython": (
        lambda: shutil.which(commands()["micropython"][0]),
        "MicroPython's Unix port, and name it in POLAR3LITE_MICROPYTHON",
    ),
    "mpy-cross": (lambda: shutil.which(installed("mpy-cross")), "mpy-cross, from PyPI"),
    "old compilers": (
        lambda: all(map(old_compiler, RELEASES)),
        "each release in tools/runtimes/mpy-cross-releases.txt, by running tools/check",
    ),
}


def need(*names):
    """Skip the running test unless all of these are here. With --complete, fail it instead."""
    for name in names:
        if mode["quick"]:
            pytest.skip("--quick runs on CPython alone")
        is_here, remedy = _NEEDS[name]
        if not is_here():
            stop = pytest.fail if mode["complete"] else pytest.skip
            stop(f"{LEFT_OUT}the tests that need {name}. Install {remedy}.")
