"""The manual's programs and commands run as a user would paste them."""

import doctest
import re
import subprocess

import pytest
from manual import blocks, examples
from needs import need
from runtimes.commands import ROOT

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
