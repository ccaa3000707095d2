"""The system's browsers, headless, for the tests and the screenshots."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from playwright.sync_api import Browser
    from selenium.webdriver.remote.webdriver import WebDriver

CHROMIUM = "chromium", "chromium-browser", "google-chrome"
FIREFOX = "firefox-esr", "firefox"
# A browser has no business beyond the page that it is given.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
QUIET_FIREFOX = {"network.dns.disabled": True, "network.trr.mode": 5}


def find(names: tuple[str, ...]) -> str | None:
    """Return the path of the first of these programs that is on PATH."""
    return next(filter(None, map(shutil.which, names)), None)


def _required(*names: str) -> str:
    if not (path := find(names)):
        raise FileNotFoundError(f"{names[0]} is not on PATH")
    return path


@contextmanager
def chromium() -> Iterator[Browser]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=_required(*CHROMIUM), args=QUIET)
        yield browser
        browser.close()


class Page:
    """The three methods of Playwright's page that the tests need, for a browser of Selenium's."""

    def __init__(self, driver: WebDriver) -> None:
        driver.set_script_timeout(110)
        self.driver, self.goto, self.screenshot = driver, driver.get, driver.get_screenshot_as_png

    def evaluate(self, function: str, argument: Any = None) -> Any:
        # As text, since a driver takes seconds to convert a large object.
        call = f"JSON.stringify([await ({function})(JSON.parse(arguments[0]))])"
        text = self.driver.execute_script(f"return (async () => {call})()", json.dumps(argument))
        return json.loads(text)[0]


@contextmanager
def firefox() -> Iterator[Page]:
    from selenium.webdriver import Firefox, FirefoxOptions, FirefoxService

    options = FirefoxOptions()
    options.binary_location = _required(*FIREFOX)
    options.add_argument("--headless")
    options.preferences.update(QUIET_FIREFOX)
    with Firefox(options, FirefoxService(_required("geckodriver"))) as driver:
        yield Page(driver)


@contextmanager
def webkit() -> Iterator[Page]:
    """Drive WebKitGTK's MiniBrowser, on a virtual screen."""
    from selenium.webdriver import WebKitGTK, WebKitGTKOptions, WebKitGTKService

    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            assert screen.stdout
            settings = {
                "DISPLAY": f":{int(screen.stdout.readline())}",
                "LIBGL_ALWAYS_SOFTWARE": "1",
            }
            service = WebKitGTKService(_required("WebKitWebDriver"), env={**os.environ, **settings})
            with WebKitGTK(WebKitGTKOptions(), service) as driver:
                yield Page(driver)
        finally:
            screen.terminate()
