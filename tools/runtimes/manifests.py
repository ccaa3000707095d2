"""mip's manifests, from the lists in the freezing manifest."""

from __future__ import annotations

import json
import runpy
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from runtimes.commands import ROOT

MANIFESTS = {"package.json": False, "package-core.json": True}


def frozen(core: bool = False, native: bool = True) -> tuple[str, list[str]]:
    """Return the version, and the paths that manifest.py freezes with these options."""
    found: dict[str, Any] = {}
    names = {
        "metadata": found.update,
        "options": SimpleNamespace(core=core, native=native, defaults=dict),
        "package": lambda name, files: found.update(paths=[f"{name}/{file}" for file in files]),
    }
    runpy.run_path(str(ROOT / "manifest.py"), names)
    return found["version"], sorted(found["paths"])


def text(name: str, renamed: Callable[[str], str] = str) -> str:
    """Return one of MANIFESTS, with a line for each file."""
    version, paths = frozen(core=MANIFESTS[name])
    urls = ",\n".join(f"    {json.dumps([renamed(path)] * 2)}" for path in paths)
    return f'{{\n  "version": "{version}",\n  "urls": [\n{urls}\n  ]\n}}\n'
