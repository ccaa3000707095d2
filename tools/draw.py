"""Draw one of the pictures in docs/ again."""

import argparse
from importlib import import_module

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "picture", choices=["shape", "accuracy", "drift", "attitude", "convergence", "demo"]
    )
    parser.add_argument("data", nargs="*", help="for `attitude`, one of BROAD's .mat files")
    args = parser.parse_args()
    # One at a time, since `drift` must be the first to import polar3lite.
    import_module("pictures." + args.picture).main(*args.data)
