import subprocess
import sys

import pytest
from runtimes.commands import ENVIRONMENT

from polar3lite._cli.clean import check_count

ROWS = [
    ("1.5 2.5\n", 2),
    ("1.5,2.5\r\n", 2),
    ("1,5;2,5\r", 2),
    ("name 1 + 2i 3 - 4i # 5 6 7\n", 2),
    ("[1, 2, 3, 4], ", 4),
    ("  [\n    1,\n    2\n  ],\n", 2),
    ("| 1 | 2 |\n", 2),
    ("1 ", 1),
]


@pytest.mark.slow
@pytest.mark.parametrize(("row", "entries"), ROWS)
def test_a_million_entries_are_let_through_and_three_million_are_refused(row, entries):
    check_count(row * (10**6 // entries), entry_a_line=False)
    with pytest.raises(ValueError, match=r"line \d+: .* size limit"):
        check_count(row * (3 * 10**6 // entries), entry_a_line=False)


# A process inherits its parent's peak, and pytest's can be 1 GB. So a small process is the parent.
PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@pytest.mark.slow
@pytest.mark.parametrize("filler", ["# a comment, 1 2 3\n", " /* a comment, 1 2 3 */\n"])
def test_60_mb_around_a_small_matrix_takes_little_memory(tmp_path, filler):
    (tmp_path / "input").write_text(filler * (60_000_000 // len(filler)) + "1 2\n3 4")
    command = [sys.executable, "-c", PEAK_MEMORY, sys.executable, "-m", "polar3lite", "input"]
    output = subprocess.check_output(command, cwd=tmp_path, env=ENVIRONMENT)
    assert output.startswith(b"A =")
    assert int(output.split()[-1]) < 600_000 * (1024 if sys.platform == "darwin" else 1)
