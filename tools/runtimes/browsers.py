"""The system's browsers, headless, for the tests and the screenshot."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Browser

CHROMIUM = "chromium", "chromium-browser", "google-chrome"
FIREFOX = "firefox-esr", "firefox"
# A browser has no business beyond the page that it is given.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def find(names: tuple[str, ...]) -> str | None:
    """Return the path of the first of these programs that is on PATH."""
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    from playwright.sync_api import sync_playwright

    if not (path := find(CHROMIUM)):
        raise FileNotFoundError("Chromium is not on PATH; on Debian, apt-get install chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield browser
        browser.close()
