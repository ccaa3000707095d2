"""Run the tests that this machine can, and end by listing the rest. This file needs only pytest."""

import re
from collections import Counter
from importlib.util import find_spec

import grading  # noqa: F401 (The files of conformance/ need the path that this adds.)
import pytest

from tests.support import needs

# A test file that imports one of these is left out where that package is absent.
PACKAGES = (
    "hypothesis imufusion jsonschema matplotlib mpmath mypy numpy pandas pint playwright pyarrow "
    "pyglm scipy setuptools vqf"
)
reporter = None


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run the quick tests, on CPython alone")
    parser.addoption("--complete", action="store_true", help="fail a test that lacks a program")


def pytest_configure(config):
    needs.mode.update({name: config.getoption(name) for name in needs.mode})
    config.pluginmanager.import_plugin("tests.support.fixtures")


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    absent = report.failed and re.search(r"No module named '(\w+)", str(report.longrepr))
    if absent and absent[1] in PACKAGES.split() and not needs.mode["complete"]:
        reason = f"{needs.LEFT_OUT}the files that import {absent[1]}, which is not installed."
        report.outcome = "skipped"
        report.longrepr = str(collector.path), 0, reason
    return report


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow"):
        if needs.mode["quick"]:
            pytest.skip("--quick leaves out the slow tests")
        if not find_spec("scipy"):  # So that pytest alone takes only seconds.
            pytest.skip(f"{needs.LEFT_OUT}the slow tests. Run tools/check.")
    for marker in item.iter_markers("needs"):
        needs.need(*marker.args)


def pytest_report_header(config):
    global reporter
    reporter = config.pluginmanager.get_plugin("terminalreporter")


def pytest_runtest_logreport(report):
    """Name a failure at once, in case the run never reaches its summary."""
    if report.failed and reporter:
        reporter.write_line(f"\nFAILED {report.nodeid}")


def pytest_terminal_summary(terminalreporter):
    skipped = {x.nodeid: x.longrepr[2] for x in terminalreporter.stats.get("skipped", [])}
    lines = [
        f"{reason.split(needs.LEFT_OUT)[1]} ({count})"
        for reason, count in sorted(Counter(skipped.values()).items())
        if needs.LEFT_OUT in reason
    ]
    if needs.mode["quick"]:
        lines.append("the slow tests, and all other runtimes. Run tools/check without --quick.")
    if lines:
        terminalreporter.section("left out")
        for line in lines:
            terminalreporter.line(f"- {line}")
