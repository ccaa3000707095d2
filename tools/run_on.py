"""Run a script on any of the runtimes, with this checkout's polar3lite importable.

.venv/bin/python tools/run_on.py pyodide conformance/run.py
"""

import subprocess
import sys

from runtimes.commands import ENVIRONMENT, commands

if __name__ == "__main__":
    known = commands()
    if len(sys.argv) < 3 or sys.argv[1] not in known:
        sys.exit(f"usage: run_on.py {{{','.join(known)}}} SCRIPT [ARGUMENT ...]")
    sys.exit(subprocess.call([*known[sys.argv[1]], *sys.argv[2:]], env=ENVIRONMENT))
