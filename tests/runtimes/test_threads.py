"""Two threads may import different parts of the library at the same time."""

import subprocess

import pytest
from runtimes.commands import ENVIRONMENT

# Each round is a new process, which is forked to save the time of starting Python.
RACE = """
import os, sys, threading
sys.setswitchinterval(1e-6)
threading.excepthook = lambda failure: (print(repr(failure.exc_value), flush=True), os._exit(1))

def load(barrier, name):
    barrier.wait()
    __import__("polar3lite" + name)

for _ in range(50):
    if not os.fork():
        barrier = threading.Barrier(2)
        threads = [threading.Thread(target=load, args=(barrier, x)) for x in sys.argv[1:]]
        for action in threading.Thread.start, threading.Thread.join:
            for thread in threads:
                action(thread)
        os._exit(0)
    os.wait()
"""
PAIRS = [("", name) for name in (".affine", ".applications", ".realtime", ".attitude")]
PAIRS += [(".affine", ".applications"), (".attitude", ".realtime")]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["cpython", "cpython-3.9"])
@pytest.mark.parametrize("pair", PAIRS, ids=" and ".join)
def test_no_import_deadlocks(command, name, pair):
    words = [*command(name), "-S", "-c", RACE, *pair]
    assert subprocess.check_output(words, env=ENVIRONMENT, text=True, timeout=100) == ""
