"""The benchmarks run to their end. Their times are for people to judge."""

import subprocess

import pytest
from needs import need
from runtimes.commands import ENVIRONMENT, TOOLS

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("name", "words", "near_the_end"),
    [
        ("cpython", "bench.py speed 1", "beside stacked svd"),
        ("pyodide", "bench.py speed 1", "one frame and to_css"),
        ("micropython", "bench.py speed 1", "one frame and to_css"),
        ("micropython", "bench_attitude.py", "nearest_orthogonal"),
        ("cpython", "bench.py climb float32 50", "indefiniteness"),
        ("cpython", "bench.py shortcuts float32 20", "asymmetry"),
        ("cpython", "bench.py web 1", "a frame into an Array"),
        ("cpython", "bench.py accuracy float32 2", "scipy.linalg.polar"),
        ("cpython", "rerun_papers.py tables 2", "Table 5.6"),
        ("cpython", "rerun_papers.py survey", "qdwh"),
    ],
)
def test_the_benchmark_runs_to_its_end(command, name, words, near_the_end):
    tool, *arguments = words.split()
    if "web" in arguments:
        need("node")
    line = [*command(name), TOOLS / tool, *arguments]
    assert near_the_end in subprocess.check_output(line, env=ENVIRONMENT, text=True)
