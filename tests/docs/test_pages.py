"""The manual's doctests pass, and its links lead somewhere. This file needs only pytest."""

import doctest
import re

import pytest
from runtimes.commands import ROOT

from tests.support.manual import PAGES, examples


@examples("pycon")
def test_the_manuals_doctests_pass(text):
    test = doctest.DocTestParser().get_doctest(text, {}, "page", None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_the_paths_in_commands(page):
    text = page.read_text("utf-8")
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w ]", "", h).lower().replace(" ", "-") for h in headings]
    for path in re.findall(r"\b(?:tools|examples|conformance)/[\w/]+\.(?:py|mjs)", text):
        assert (ROOT / path).exists()
