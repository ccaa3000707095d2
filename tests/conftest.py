"""Run the tests that this machine can, and end by listing the rest. This file needs only pytest."""

from collections import Counter
from importlib.util import find_spec

import needs
import pytest

PACKAGES = (
    "build hypothesis jsonschema mpmath mypy numpy pandas pint playwright pyarrow pyglm scipy"
)
ABSENT = [name for name in PACKAGES.split() if not find_spec(name)]
# Without those packages these files still run, and so do the library's doctests.
PYTEST_ALONE = "test_conformance.py", "test_pages.py"


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run the quick tests, on CPython alone")
    parser.addoption("--complete", action="store_true", help="fail a test that lacks a program")


def pytest_configure(config):
    needs.mode.update({name: config.getoption(name) for name in needs.mode})
    if not ABSENT:
        config.pluginmanager.import_plugin("shared_fixtures")
    elif needs.mode["complete"]:
        raise pytest.UsageError(f"--complete needs {', '.join(ABSENT)}")


def pytest_ignore_collect(collection_path):
    in_tests = collection_path.suffix == ".py" and collection_path.name not in PYTEST_ALONE
    return True if ABSENT and in_tests else None


def pytest_runtest_setup(item):
    if needs.mode["quick"] and item.get_closest_marker("slow"):
        pytest.skip("--quick leaves out the slow tests")
    for marker in item.iter_markers("needs"):
        needs.need(*marker.args)


def pytest_terminal_summary(terminalreporter):
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", []))
    lines = [
        f"{reason.split(needs.LEFT_OUT)[1]} ({count} tests)"
        for reason, count in sorted(reasons.items())
        if needs.LEFT_OUT in reason
    ]
    if ABSENT:
        lines.append(
            f"all tests but the vectors and the doctests, which need {', '.join(ABSENT)}. "
            "Run tools/check, which installs them."
        )
    if needs.mode["quick"]:
        lines.append("the slow tests, and all other runtimes. Run tools/check without --quick.")
    if lines:
        terminalreporter.section("left out")
        for line in lines:
            terminalreporter.line(f"- {line}")
