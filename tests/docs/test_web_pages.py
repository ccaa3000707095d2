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
from runtimes.commands import ROOT, TOOLS

from examples.browser import serve
from polar3lite.affine import from_css, interpolate
from tests.support.manual import blocks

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
# This follows the manual's blocks, and reads the card in three poses and under GSAP.
SHOWN = """
    tween.pause();
    function shownBy(animations, move) {
        card.getAnimations().forEach((each) => each.cancel());
        animations.forEach((each) => each.pause());
        move();
        return getComputedStyle(card).transform;
    }
    const at = (animations, time) =>
        shownBy(animations, () => animations.forEach((each) => (each.currentTime = time)));
    window.shown = [
        at(segments, 400), at(segments, 1400),
        shownBy([paused], () => tween.progress(0.5)),
    ];
"""
WHEN_DONE = """async () => {
    while (!window.found) {
        if (performance.now() > 60000) throw new Error("the manual's code did not finish");
        await new Promise(requestAnimationFrame);
    }
    return [window.found, window.shown];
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


def assert_works(browser, address, runtime):
    """The page for Pyodide prints H, and the page for MicroPython plays our path."""
    with browser.new_page() as page:
        page.goto(address)
        if runtime == "pyodide":
            page.get_by_text("H = ((3.0, 0.0), (0.0, 2.0))").wait_for(timeout=120_000)
            return
        page.wait_for_function("document.getAnimations().length", timeout=120_000)
        ours = page.evaluate(HALF_WAY)
        plain_css = page.evaluate(HALF_WAY, [{"transform": end} for end in ENDS])
    expected = np.array(interpolate(*map(from_css, ENDS), 0.5))
    assert abs(from_css(ours) - expected).max() < 1e-4
    assert abs(from_css(plain_css) - expected).max() > 0.1


@pytest.mark.xdist_group("web pages")
@pytest.mark.parametrize("runtime", RUNTIMES)
def test_a_plain_page_works(browser, project, runtime):
    public = project(runtime) / "public"
    (public / "index.html").write_text(PAGES[runtime], "utf-8")
    with served(public) as address:
        assert_works(browser, address, runtime)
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
        assert_works(browser, address, runtime)

    command = [folder / "node_modules" / ".bin" / "vite", "--host", "127.0.0.1"]
    options = {"cwd": folder, "env": ENVIRONMENT, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, stdin=subprocess.PIPE, **options) as vite:
        try:
            address = next(line for line in vite.stdout if "http://" in line).split()[-1]
            assert_works(browser, address, runtime)
        finally:
            vite.terminate()


@pytest.mark.xdist_group("web pages")
def test_the_javascript_runs_and_its_comments_are_true(each_engine, project):
    public = project("pyodide") / "public"
    shutil.copytree(TOOLS / "node_modules" / "gsap", public / "gsap", dirs_exist_ok=True)
    imports = json.dumps({"imports": {"gsap": "./gsap/index.js"}})
    code = "\n".join(blocks(MANUAL, "js"))
    claims = re.findall(r"^(\S.*); // Gives (.*)$", code, re.M)
    probe = f"window.found = [{', '.join(f'String({expression})' for expression, _ in claims)}];"
    html = PAGES["pyodide"].replace("</script>", f"{code}\n{SHOWN}\n{probe}</script>")
    (public / "more.html").write_text(f'<script type="importmap">{imports}</script>{html}', "utf-8")
    with served(public) as address:
        each_engine.goto(address + "more.html")
        found, shown = each_engine.evaluate(WHEN_DONE)
    assert found == [value for _, value in claims]
    expected = [
        interpolate("none", ENDS[0], 0.4),
        interpolate(*map(from_css, ENDS), 0.4),
        interpolate(*map(from_css, ENDS), 0.5),
    ]
    assert abs(np.array(list(map(from_css, shown))) - expected).max() < 1e-4


@pytest.mark.xdist_group("web pages")
@pytest.mark.parametrize(("kind", "runtime"), [("py", "pyodide"), ("mpy", "micropython")])
def test_pyscript_loads_the_wheel(browser, project, kind, runtime):
    public = project("pyodide") / "public"
    shell(
        "npm install @pyscript/core@0.7.31 && cp -r node_modules/@pyscript/core/dist public/",
        public.parent,
    )
    if not (public / runtime).exists():
        shutil.copytree(project(runtime) / "public" / runtime, public / runtime)
    (files,) = re.findall(r'`({"files".*)`', MANUAL.read_text("utf-8"))
    config = {**json.loads(files), "interpreter": f"/{runtime}/{runtime}.mjs"}
    (public / "pyscript.html").write_text(
        f"""<script type="module" src="dist/core.js"></script>
<script type="{kind}" config='{json.dumps(config)}'>
from pyscript import document
from polar3lite import polar
document.title = str(polar([[0, -2], [3, 0]])[1])
</script>"""
    )
    with served(public) as address, browser.new_page() as page:
        page.goto(address + "pyscript.html")
        page.wait_for_function("document.title", timeout=120_000)
        assert page.title() == "((3.0, 0.0), (0.0, 2.0))"


def test_the_computed_transform_of_a_hidden_element(each_engine, request):
    shown = each_engine.evaluate("""() => {
        document.body.innerHTML = `<div style="display: none">
            <p style="width: 100px; transform: translateX(50%) scale(2)"></p></div>`;
        return getComputedStyle(document.querySelector("p")).transform;
    }""")
    assert shown == ("matrix(2, 0, 0, 2, 0, 0)" if "firefox" in request.node.name else "none")
