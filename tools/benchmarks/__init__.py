"""Measurements of speed, accuracy and memory. `tools/bench.py` runs them."""
