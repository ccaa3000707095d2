"""The timer example, unchanged, on a simulated board that is busy."""

import pytest
from runtimes.commands import ROOT

from polar3lite import realtime

TIMER = (ROOT / "examples" / "timer.py").read_text("utf-8")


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
    yaw, refused, late, gaps = map(int, result.split()[1::2])
    assert abs(yaw - rate * seconds) <= 1
    assert refused == gaps == 0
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


@pytest.mark.parametrize("seconds", [0.3, 11, 540, 1000])
def test_a_gap_is_counted_and_left_out(script, seconds):
    pause = f"sleep(0.5); sys.work({round(seconds * 1e6)}); sleep(0.5)"
    example = TIMER.replace("sleep(1)", pause)
    (result,), _, _ = on_a_board(script, "micropython", example, "pyboard", 0)
    yaw, _, late, gaps = map(int, result.split()[1::2])
    assert (yaw, late, gaps) == (90, 0, 1)
