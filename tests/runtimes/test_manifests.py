"""The lists of a board's files, and the version. These tests need no MicroPython."""

import json
import re
import runpy
from types import SimpleNamespace

import pytest
from runtimes.commands import ROOT
from runtimes.manifests import MANIFESTS, frozen, text

import polar3lite


def test_the_manifest_lists_all_that_a_board_can_run():
    library = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("polar3lite/**/*.py")}
    for_boards = {name for name in library if not re.search("/_cli/|/web/|__main__", name)}
    assert set(frozen()) == for_boards


@pytest.mark.parametrize("manifest", MANIFESTS)
def test_mips_manifests_follow_the_freezing_one(manifest):
    assert (ROOT / manifest).read_text() == text(manifest)


@pytest.mark.parametrize("manifest", MANIFESTS)
def test_a_manifest_has_the_packages_version(manifest):
    assert json.loads((ROOT / manifest).read_text())["version"] == polar3lite.__version__


def test_the_manual_names_the_wheel_of_this_version():
    pages = "".join(page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")])
    assert set(re.findall(r"polar3lite-([\d.]+)-py3", pages)) == {polar3lite.__version__}


@pytest.mark.parametrize("board_has_metadata", [False, True])
def test_a_boards_manifest_can_include_ours(board_has_metadata):
    """In MicroPython, `include` shares the caller's metadata, which may be set only once."""
    calls, found = [{}] * board_has_metadata, []

    def metadata(**values):
        assert not calls, "Duplicate call to metadata()."
        calls.append(values)

    options = SimpleNamespace()
    options.defaults = vars(options).update
    names = {
        "metadata": metadata,
        "options": options,
        "package": lambda _, files: found.extend(files),
    }
    runpy.run_path(str(ROOT / "manifest.py"), names)
    if not board_has_metadata:
        metadata(version="1.0")  # The board may also call it afterwards.
    assert "realtime/_viper.py" in found
