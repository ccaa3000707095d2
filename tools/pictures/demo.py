"""Take the docs' pictures of the two pages of the browser demo.

.venv/bin/python tools/draw.py demo
"""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from runtimes.browsers import chromium
from runtimes.commands import ROOT


@contextmanager
def demo() -> Iterator[str]:
    """Serve the demo as a user does, and yield its address."""
    command = [sys.executable, str(ROOT / "examples" / "browser" / "serve.py"), "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield next(line for line in server.stdout if line.startswith("Open ")).split()[1]
        finally:
            server.terminate()


def main() -> None:
    with demo() as address, chromium() as browser:
        page = browser.new_page(
            viewport={"width": 1200, "height": 800},
            device_scale_factor=1.5,
            reduced_motion="reduce",
        )
        page.goto(address)
        page.click("#check", timeout=120_000)
        page.get_by_text("cases pass").wait_for(timeout=120_000)
        page.mouse.move(0, 0)
        page.screenshot(path=ROOT / "docs" / "demo.png", full_page=True)
        page.goto(address + "explore.html")
        page.locator("#methods tr").first.wait_for(timeout=120_000)
        box = page.locator(".panels").bounding_box()
        assert box
        page.set_viewport_size({"width": 1200, "height": round(box["y"] + box["height"] + 14)})
        page.screenshot(path=ROOT / "docs" / "explorer.png")
