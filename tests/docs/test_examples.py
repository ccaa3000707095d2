"""The manual's programs and commands run as a user would paste them."""

import doctest
import re
import subprocess

import pytest
from manual import blocks, examples
from needs import need
from runtimes.commands import ROOT

from polar3lite import realtime

TIMER, *_ = blocks(ROOT / "docs" / "microcontrollers.md", "python")


@examples("python")
def test_the_manuals_programs_run(script, runtime, text):
    assert script(runtime, f"{text.replace(TIMER, '')}print('done')").endswith("done\n")


def on_a_board(script, name, example, platform, collection_every_us):
    """Return the example's lines, the seconds for which its timer ran, and the calls lost."""
    board = (ROOT / "tests" / "support" / "board.py").read_text("utf-8")
    source = f"{board}\ninstall({platform!r}, {collection_every_us})\nexec({example!r}, {{}})\n"
    source += "print((board.stopped - board.started) / 1e6, board.lost)"
    *lines, last = script(name, source).splitlines()
    return lines, *map(float, last.split())


@pytest.mark.parametrize("name", ["micropython", "cpython"])
@pytest.mark.parametrize("platform", ["rp2", "pyboard", "esp32"])
@pytest.mark.parametrize("collection_every_us", [0, 60_000])
@pytest.mark.parametrize(("count", "rate"), [(r"\x2e\x14", 90), (r"\xd1\xec", -90)])
def test_the_timer_example_reads_the_true_angle(
    script, name, platform, collection_every_us, count, rate
):
    example = TIMER.replace(r"\x2e\x14", count)
    (*warnings, result), seconds, _ = on_a_board(
        script, name, example, platform, collection_every_us
    )
    yaw, refused, late = map(int, result.split()[1::2])
    assert abs(yaw - rate * seconds) <= 1
    assert refused == 0
    assert bool(late) == bool(collection_every_us)
    if name == "micropython":
        assert not warnings
    else:
        assert warnings[0].endswith(realtime.FALLBACK_REASON)
        assert "cannot keep up" in warnings[1]


def test_the_simulated_board_loses_the_turns_of_a_program_that_counts_calls(script):
    example = TIMER.replace("in range(periods)", "in range(1)")
    (result,), _, lost = on_a_board(script, "micropython", example, "rp2", 60_000)
    assert lost
    assert int(result.split()[1]) < 87


def test_the_advice_for_writing_m_allocates_nothing(script):
    page = (ROOT / "docs" / "microcontrollers.md").read_text("utf-8")
    statement = re.search(r"Write m\*\* with one statement: `(.+?)`", page)[1]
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
