"""The manual's programs and commands run as a user would paste them."""

import doctest
import re
import subprocess

import pytest
from runtimes.commands import ROOT

from tests.support.manual import examples
from tests.support.needs import need


@examples("python")
def test_the_manuals_programs_run(script, runtime, text):
    assert script(runtime, f"{text}print('done')").endswith("done\n")


def test_the_advice_for_writing_m_allocates_nothing(script):
    page = (ROOT / "docs" / "microcontrollers.md").read_text("utf-8")
    statement = re.search(r"write with `(.+?)`", page)[1]
    source = f"""
        import micropython, struct
        from array import array
        m, new = array("f", [0] * 9), array("f", range(1, 10))
        micropython.heap_lock()
        {statement}
        micropython.heap_unlock()
        print(bytes(m) == bytes(new))
    """
    assert script("micropython", source) == "True\n"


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
