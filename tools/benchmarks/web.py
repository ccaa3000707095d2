"""Time `polar3lite.web` from JavaScript, beside the same work inside Python. See web.mjs."""

import subprocess
from pathlib import Path


def main(rounds: int = 20) -> None:
    subprocess.run(["node", Path(__file__).with_suffix(".mjs"), str(rounds)], check=True)
