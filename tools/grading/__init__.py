"""The parts of `tools/grade.py`. They need nothing beyond the standard library."""

import sys
from pathlib import Path

# The judge lives beside the vectors, where a board can run it too.
sys.path.append(str(Path(__file__).resolve().parents[2] / "conformance"))
