"""The manual's pages, and their blocks of code."""

import re

import pytest
from runtimes.commands import ROOT

PAGES = [
    *sorted(ROOT.glob("*.md")),
    ROOT / "conformance" / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def examples(language):
    """Run a test on each page's blocks in this language, joined."""
    found = {str(page.relative_to(ROOT)): "\n".join(blocks(page, language)) for page in PAGES}
    found = {name: text for name, text in found.items() if text}
    return pytest.mark.parametrize("text", found.values(), ids=list(found))
