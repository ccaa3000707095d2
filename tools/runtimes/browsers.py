"""The system's browsers, headless, for the tests and the screenshot."""

from __future__ import annotations

import base64
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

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


class Page:
    """The three methods of Playwright's page that the tests need, for a browser it cannot drive.

    `send` takes a command by its name in WebDriver, and its parameters.
    """

    def __init__(self, send: Callable[[str, Any], Any]) -> None:
        self.send = send

    def goto(self, address: str) -> None:
        self.send("url", {"url": address})

    def evaluate(self, function: str, argument: Any = None) -> Any:
        # As text, since a driver takes seconds to convert a large object.
        script = (
            f"return (async () => JSON.stringify([await ({function})(JSON.parse(arguments[0]))]))()"
        )
        return json.loads(
            self.send("execute/sync", {"script": script, "args": [json.dumps(argument)]})
        )[0]

    def screenshot(self) -> bytes:
        return base64.b64decode(self.send("screenshot", None))


_SESSION = {"timeouts": {"script": 300_000}}
_MARIONETTE = {"url": "Navigate", "execute/sync": "ExecuteScript", "screenshot": "TakeScreenshot"}


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


@contextmanager
def _serving(command: list[str], port: int, home: str, **settings: str) -> Iterator[socket.socket]:
    """Run a program, connect to its port on loopback, and then end it and its children."""
    silent, environment = subprocess.DEVNULL, {**os.environ, "HOME": home, **settings}
    with subprocess.Popen(
        command, stdout=silent, stderr=silent, env=environment, start_new_session=True
    ) as process:
        try:
            for _ in range(600):
                with suppress(ConnectionRefusedError):
                    connection = socket.create_connection(("127.0.0.1", port), 300)
                    break
                time.sleep(0.1)
            else:
                raise TimeoutError(f"{command[0]} did not start")
            with connection:
                yield connection
        finally:
            os.killpg(process.pid, signal.SIGTERM)


@contextmanager
def firefox() -> Iterator[Page]:
    """Drive Firefox by its own protocol, Marionette, since Debian has no geckodriver."""
    if not (path := find(FIREFOX)):
        raise FileNotFoundError("Firefox is not on PATH; on Debian, apt-get install firefox-esr")
    port = _free_port()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        settings = {**QUIET_FIREFOX, "marionette.port": port}
        lines = [f'user_pref("{name}", {json.dumps(x)});\n' for name, x in settings.items()]
        Path(profile, "user.js").write_text("".join(lines))
        command = [path, "--headless", "--no-remote", "--marionette", "--profile", profile]
        with _serving(command, port, profile) as connection, connection.makefile("rb") as stream:

            def receive() -> Any:
                length = b"".join(iter(lambda: stream.read(1) or b":", b":"))
                return json.loads(stream.read(int(length)))

            def send(name: str, parameters: Any) -> Any:
                text = json.dumps(
                    [0, 1, f"WebDriver:{_MARIONETTE.get(name, name)}", parameters or {}]
                )
                connection.sendall(f"{len(text)}:{text}".encode())
                _, _, error, result = receive()
                if error:
                    raise RuntimeError(error["message"])
                return result.get("value")

            receive()
            send("NewSession", _SESSION)
            yield Page(send)


@contextmanager
def webkit() -> Iterator[Page]:
    """Drive WebKitGTK's MiniBrowser, on a virtual screen."""
    port = _free_port()
    command = ["xvfb-run", "--auto-servernum", "WebKitWebDriver", f"--port={port}"]
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def call(path: str, parameters: Any) -> Any:
        data = None if parameters is None else json.dumps(parameters).encode()
        with opener.open(f"http://127.0.0.1:{port}/{path}", data, 300) as answer:
            return json.load(answer)["value"]

    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home,
        _serving(command, port, home, LIBGL_ALWAYS_SOFTWARE="1"),
    ):
        session = call("session", {"capabilities": {"alwaysMatch": _SESSION}})["sessionId"]
        yield Page(lambda name, parameters: call(f"session/{session}/{name}", parameters))
