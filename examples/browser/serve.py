"""Build the demo as a static site in build/site, and serve it on this machine alone.

    python3 examples/browser/serve.py [PORT]

The first run installs Pyodide and Chart.js with npm. The pages then load nothing from elsewhere.
"""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PACKAGES = HERE / "node_modules"
ARCHIVES = {
    "polar3lite.zip": ["polar3lite/**/*.py"],
    "conformance.zip": ["conformance/*.py", "conformance/v1/*.json", "conformance/v1/float64/*"],
}


class Handler(SimpleHTTPRequestHandler):
    # A browser refuses these under any other type, and some systems know no better.
    extensions_map = {
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def log_message(self, format: str, *args: object) -> None:
        pass


def build(site: Path) -> None:
    """Put the pages, Pyodide, Chart.js, the package and the vectors in one folder."""
    if not PACKAGES.is_dir():
        npm = shutil.which("npm") or sys.exit("the demo needs npm, to install Pyodide")
        print("Installing Pyodide and Chart.js with npm.", flush=True)
        subprocess.run([npm, "ci", "--no-audit", "--no-fund"], cwd=HERE, check=True)
    shutil.copytree(HERE / "page", site, dirs_exist_ok=True)
    shutil.copytree(PACKAGES / "pyodide", site / "pyodide", dirs_exist_ok=True)
    shutil.copyfile(PACKAGES / "chart.js" / "dist" / "chart.umd.min.js", site / "chart.js")
    for name, patterns in ARCHIVES.items():
        with ZipFile(site / name, "w", ZIP_DEFLATED) as archive:
            for pattern in patterns:
                for path in ROOT.glob(pattern):
                    archive.write(path, path.relative_to(ROOT))


def server(site: Path, port: int) -> ThreadingHTTPServer:
    """Return a server of the folder on loopback. Port 0 takes any free one."""
    return ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=str(site)))


def main() -> None:
    parser = argparse.ArgumentParser(description="Serve the polar3lite demo on 127.0.0.1.")
    parser.add_argument("port", nargs="?", type=int, default=8000, help="0 takes any free port")
    port = parser.parse_args().port
    site = ROOT / "build" / "site"
    build(site)
    try:
        started = server(site, port)
    except (OSError, OverflowError) as error:
        parser.error(f"cannot serve on port {port} ({error}); name another")
    with started, suppress(KeyboardInterrupt):
        print(f"Open http://127.0.0.1:{started.server_port}/ (Ctrl-C stops it)", flush=True)
        started.serve_forever()


if __name__ == "__main__":
    main()
