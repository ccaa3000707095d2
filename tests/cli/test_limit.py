import subprocess
import sys

import pytest
from runtimes.commands import ENVIRONMENT

from polar3lite._cli import main

pytestmark = pytest.mark.slow

# A process inherits its parent's peak, and pytest's can be 1 GB. So a small process is the parent.
PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def run(tmp_path, text):
    """Return the output, the message, and the peak memory in MB."""
    (tmp_path / "input").write_text(text)
    command = [sys.executable, "-c", PEAK_MEMORY, sys.executable, "-m", "polar3lite", "input"]
    done = subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True)
    peak = int(done.stdout.split()[-1]) / (1e6 if sys.platform == "darwin" else 1e3)
    return done.stdout, done.stderr, peak


@pytest.mark.parametrize("filler", ["# a comment, 1 2 3\n", " /* a comment, 1 2 3 */\n"])
def test_60_mb_around_a_small_matrix_takes_little_memory(tmp_path, filler):
    output, _, peak = run(tmp_path, filler * (60_000_000 // len(filler)) + "1 2\n3 4")
    assert output.startswith("A =")
    assert peak < 600


@pytest.mark.parametrize(
    ("line", "count"), [("0.5,1.25\n", 600_000), ("#\n", 30_000_000), ("1 ", 3_000_000)]
)
def test_too_much_is_refused_in_little_memory(tmp_path, line, count):
    _, message, peak = run(tmp_path, line * count)
    assert "size limit" in message
    assert peak < 200


@pytest.mark.parametrize(
    "word", ["a", "1", "1.", " ", "a.", "a:", "(", "[", "/*", "#", "-", ",", "1 "]
)
def test_no_step_is_quadratic_in_a_long_word(word, tmp_path):
    """At this size, one quadratic step would outlast the test run."""
    long = word * (200_000 // len(word))
    for text in f"# {long}", f"x{long}", f"x {long} y", long:
        for matrix in "1 2\n3 4", "[[1, 2], [3, 4]]":
            (tmp_path / "input").write_text(f"{text}\n{matrix}\n{text}")
            assert main([str(tmp_path / "input")]) in ([0] if text[:2] == "# " else [0, 2])
