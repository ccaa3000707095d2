"""The manual's web pages work after its own commands: as plain pages, and with Vite."""

import json
import os
import re
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from browser import serve
from manual import blocks
from runtimes.commands import ROOT, TOOLS

from polar3lite.affine import from_css, interpolate

pytestmark = [pytest.mark.slow, pytest.mark.needs("node", "chromium")]

MANUAL = ROOT / "docs" / "browser.md"
RUNTIMES = "pyodide", "micropython"
COMMANDS = dict(zip(RUNTIMES, blocks(MANUAL, "sh")))
PAGES = dict(zip(RUNTIMES, blocks(MANUAL, "html")))
ENDS = "skewY(50deg)", "rotate(120deg) scale(0.5, 2)"
ENVIRONMENT = {
    **os.environ,
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
    "npm_config_prefer_offline": "true",
    "npm_config_audit": "false",
    "NO_COLOR": "1",
}
HALF_WAY = """(frames) => {
    const card = document.querySelector(".card");
    const animation = frames ? card.animate(frames, 2000) : card.getAnimations()[0];
    animation.pause();
    animation.currentTime = 1000;
    return getComputedStyle(card).transform;
}"""


def shell(commands, folder):
    subprocess.run(["sh", "-ec", commands], cwd=folder, env=ENVIRONMENT, check=True)


@pytest.fixture(scope="module")
def project(checkout, tmp_path_factory):
    """Return a function that gives the folder which a runtime's commands make."""
    made = {}

    def make(runtime):
        if runtime not in made:
            parent = tmp_path_factory.mktemp(runtime)
            shutil.copytree(checkout, parent / "polar3lite")
            shell(COMMANDS[runtime], parent)
            made[runtime] = parent / "my-page"
        return made[runtime]

    return make


@contextmanager
def served(folder):
    with serve.server(folder, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def assert_plays_our_path(browser, address):
    with browser.new_page() as page:
        page.goto(address)
        page.wait_for_function("document.getAnimations().length", timeout=120_000)
        ours = page.evaluate(HALF_WAY)
        plain_css = page.evaluate(HALF_WAY, [{"transform": end} for end in ENDS])
    expected = np.array(interpolate(*map(from_css, ENDS), 0.5))
    assert abs(from_css(ours) - expected).max() < 1e-4
    assert abs(from_css(plain_css) - expected).max() > 0.1


@pytest.mark.xdist_group("web pages")
@pytest.mark.parametrize("runtime", RUNTIMES)
def test_a_plain_page_plays_our_path(browser, project, runtime):
    public = project(runtime) / "public"
    (public / "index.html").write_text(PAGES[runtime], "utf-8")
    with served(public) as address:
        assert_plays_our_path(browser, address)
    (public / "index.html").unlink()


@pytest.mark.xdist_group("web pages")
@pytest.mark.parametrize("runtime", RUNTIMES)
def test_vite_serves_and_builds_the_page(browser, project, runtime):
    folder = project(runtime)
    (folder / "index.html").write_text(PAGES[runtime], "utf-8")
    (row,) = re.findall(r"^\| Vite .*", MANUAL.read_text("utf-8"), re.M)
    _, install, _, build = re.findall(r"`(.*?)`", row)
    shell(f"{install}\n{build}", folder)
    with served(folder / "dist") as address:
        assert_plays_our_path(browser, address)

    command = [folder / "node_modules" / ".bin" / "vite", "--host", "127.0.0.1"]
    options = {"cwd": folder, "env": ENVIRONMENT, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, stdin=subprocess.PIPE, **options) as vite:
        try:
            address = next(line for line in vite.stdout if "http://" in line).split()[-1]
            assert_plays_our_path(browser, address)
        finally:
            vite.terminate()


def test_the_readme_has_the_same_commands_and_page():
    assert COMMANDS["pyodide"] in blocks(ROOT / "README.md", "sh")
    assert blocks(ROOT / "README.md", "html") == [PAGES["pyodide"]]


@pytest.mark.xdist_group("web pages")
def test_the_javascript_runs_and_its_comments_are_true(browser, project):
    public = project("pyodide") / "public"
    shutil.copy(TOOLS / "node_modules" / "three" / "build" / "three.core.js", public)
    imports = json.dumps({"imports": {"three": "./three.core.js"}})
    code = "\n".join(blocks(MANUAL, "js"))
    claims = re.findall(r"^(\S.*); // Gives (.*)$", code, re.M)
    probe = f"window.found = [{', '.join(f'String({expression})' for expression, _ in claims)}];"
    html = PAGES["pyodide"].replace("</script>", f"{code}\n{probe}</script>")
    (public / "more.html").write_text(f'<script type="importmap">{imports}</script>{html}', "utf-8")
    with served(public) as address, browser.new_page() as page:
        page.goto(address + "more.html")
        found = page.wait_for_function("window.found", timeout=120_000).json_value()
    assert found == [value for _, value in claims]
