"""Rerun the papers' experiments, beside their printed figures."""

import argparse

from papers import survey, tables

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paper", choices=["tables", "survey"])
    parser.add_argument("samples", nargs="?", type=int, default=10000, help="for each table")
    args = parser.parse_args()
    if args.paper == "tables":
        tables.main(args.samples)
    else:
        survey.main()
