"""The system's browsers, headless, for the tests and the screenshot."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from playwright.sync_api import Browser

CHROMIUM = "chromium", "chromium-browser", "google-chrome"
FIREFOX = "firefox-esr", "firefox"
# A browser has no business beyond the page that it is given.
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
QUIET_FIREFOX = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.startup.homepage_override.mstone": "ignore",
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "toolkit.telemetry.enabled": False,
}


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


@contextmanager
def firefox(address: str) -> Iterator[None]:
    """Keep Firefox open at an address on this machine. Playwright cannot drive a stock Firefox."""
    if not (path := find(FIREFOX)):
        raise FileNotFoundError("Firefox is not on PATH; on Debian, apt-get install firefox-esr")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        lines = [f'user_pref("{name}", {json.dumps(x)});\n' for name, x in QUIET_FIREFOX.items()]
        Path(profile, "user.js").write_text("".join(lines))
        command = [path, "--headless", "--no-remote", "--profile", profile, address]
        silent = subprocess.DEVNULL
        environment = {**os.environ, "HOME": profile}
        with subprocess.Popen(command, stdout=silent, stderr=silent, env=environment) as process:
            try:
                yield
            finally:
                process.terminate()
