"""Type-check against MicroPython's stubs, so that `math.hypot` and its like are errors.

.venv/bin/python tools/runtimes/board_types.py polar3lite
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import mypy

STUBS = Path(__file__).resolve().parents[2] / ".venv" / "micropython-stubs"


def main(paths: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        # mypy finds `math` only in a typeshed, so the port's own modules must be moved into one.
        typeshed = Path(folder)
        shutil.copytree(STUBS / "stdlib", typeshed / "stdlib")
        shutil.copytree(STUBS / "_mpy_shed", typeshed / "stdlib" / "_mpy_shed")
        shutil.copytree(Path(mypy.__file__).parent / "typeshed" / "stubs", typeshed / "stubs")
        shutil.copy(STUBS / "math.pyi", typeshed / "stdlib")
        with open(typeshed / "stdlib" / "VERSIONS", "a") as versions:
            versions.write("\nmath: 3.0-\n_mpy_shed: 3.0-\n")
        options = ["--custom-typeshed-dir", folder, "--no-site-packages", "--no-incremental"]
        command_line = ["--exclude", r"/_cli/|/web/|__main__", "--no-warn-unused-ignores"]
        return subprocess.call([sys.executable, "-m", "mypy", *options, *command_line, *paths])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
