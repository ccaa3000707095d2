"""Draw one of the pictures in docs/ again."""

import argparse
from importlib import import_module

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", choices=["shape", "accuracy", "drift", "demo"])
    # One at a time, since `drift` must be the first to import polar3lite.
    import_module("pictures." + parser.parse_args().picture).main()
