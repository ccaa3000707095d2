"""The manual's programs, commands and scripts run as a user would paste them."""

import doctest
import json
import re
import subprocess
import threading

import pytest
from browser import serve
from manual import blocks, examples
from needs import need
from runtimes.commands import ROOT, TOOLS

TIMER, *_ = blocks(ROOT / "docs" / "microcontrollers.md", "python")


@examples("python")
def test_the_manuals_programs_run(script, runtime, text):
    assert script(runtime, f"{text.replace(TIMER, '')}print('done')").endswith("done\n")


@pytest.mark.parametrize("name", ["micropython", "cpython"])
@pytest.mark.parametrize("platform", ["rp2", "pyboard", "esp32"])
@pytest.mark.parametrize(("count", "yaw"), [(r"\x2e\x14", 90), (r"\xd1\xec", -90)])
def test_the_timer_example_reads_the_true_angle(script, name, platform, count, yaw):
    board = (ROOT / "tests" / "support" / "board.py").read_text("utf-8")
    example = TIMER.replace(r"\x2e\x14", count)
    source = f"{board}\ninstall({platform!r})\nexec({example!r}, {{}})"
    assert script(name, source) == f"yaw {yaw} refused 0\n"


@pytest.mark.slow
@examples("console")
def test_the_manuals_commands_print_what_it_shows(text):
    def comparable(output):
        # Rounding errors differ with the C library's cosine.
        return re.sub(r"\d\.\de-1[6-9]", "eps", output.strip())

    for example in re.split(r"^\$ ", text, flags=re.M)[1:]:
        command, shown = example.split("\n", 1)
        if "node " in command:
            need("node")
        output = subprocess.check_output(
            command, shell=True, cwd=ROOT, stderr=subprocess.STDOUT, text=True
        )
        check = doctest.OutputChecker().check_output
        assert check(comparable(shown), comparable(output), doctest.ELLIPSIS), output


@pytest.fixture(scope="module")
def address(wheel, tmp_path_factory):
    """Serve a page that has the manual's imports, its wheel and an element."""
    site = tmp_path_factory.mktemp("manual")
    for name in "pyodide", "three":
        (site / name).symlink_to(TOOLS / "node_modules" / name)
    (site / "dist").symlink_to(wheel.parent)
    imports = {"pyodide": "./pyodide/pyodide.mjs", "three": "./three/build/three.core.js"}
    (site / "index.html").write_text(
        f'<script type="importmap">{json.dumps({"imports": imports})}</script><p class="card">'
    )
    with serve.server(site, 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@examples("js")
def test_the_javascript_runs_and_its_comments_are_true(text, browser, address):
    claims = re.findall(r"^(\S.*); // Gives (.*)$", text, re.M)
    probe = f"[{', '.join(f'String({expression})' for expression, _ in claims)}]"
    with browser.new_page() as page:
        page.goto(address)
        found, animations = page.evaluate(
            """async (text) => {
                const url = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
                return [(await import(url)).default, document.getAnimations().length];
            }""",
            f"{text}\nexport default {probe};",
        )
    assert found == [value for _, value in claims]
    assert animations == 1
