"""Compile the library to .mpy files, with manifests that `mpremote mip install` takes.

.venv/bin/python tools/bundle.py [FOLDER]
"""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

from runtimes.commands import ROOT, installed

MANIFESTS = "package.json", "package-core.json"


def bundle(folder: Path) -> None:
    """Write each manifest, and the files that it lists, in compiled form."""
    manifests = {name: json.loads((ROOT / name).read_text()) for name in MANIFESTS}
    sources = {source for manifest in manifests.values() for _, source in manifest["urls"]}
    targets = {source: source.removesuffix(".py") + ".mpy" for source in sources}
    for source, target in targets.items():
        (folder / target).parent.mkdir(parents=True, exist_ok=True)
        compiler = [installed("mpy-cross"), "-o", str(folder.resolve() / target), source]
        subprocess.run(compiler, cwd=ROOT, check=True)
    for name, manifest in manifests.items():
        urls = [[targets[source]] * 2 for _, source in manifest["urls"]]
        (folder / name).write_text(json.dumps({**manifest, "urls": urls}))


if __name__ == "__main__":
    destination = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "build" / "mpy"
    bundle(destination)
    print(f"Wrote {destination}")
