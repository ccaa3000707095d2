"""Run a benchmark. `speed` runs on any runtime, through tools/run_on.py."""

import sys

ARGUMENTS = {
    "speed": "[ROUNDS]",
    "calls": "[SEED [ROUNDS]]",
    "accuracy": "[{float64,float32} [MATRICES_A_FAMILY]]",
    "climb": "[{float64,float32} [STEPS]]",
    "shortcuts": "[{float64,float32} [STEPS]]",
    "bits": "[MATRICES]",
    "footprint": "",
    "web": "[ROUNDS]",
    "attitude": "FOLDER_OF_BROAD",
}

if __name__ == "__main__":
    name, *words = sys.argv[1:] or ["speed"]
    if name not in ARGUMENTS:
        sys.exit("\n".join(["usage: bench.py %s %s" % pair for pair in ARGUMENTS.items()]))
    benchmark = getattr(__import__("benchmarks." + name), name)
    benchmark.main(*[int(word) if word.isdigit() else word for word in words])
