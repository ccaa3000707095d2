"""The parts of `tools/mutate.py`."""

import grading  # noqa: F401 (It puts the judge on the path.)
