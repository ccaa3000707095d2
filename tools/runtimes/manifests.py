"""mip's manifests, from the lists in the freezing manifest."""

from __future__ import annotations

import json
import re
import runpy
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from runtimes.commands import ROOT

(VERSION,) = re.findall(r'__version__ = "(.*)"', (ROOT / "polar3lite/__init__.py").read_text())
MANIFESTS = {"package.json": False, "package-core.json": True}


def frozen(core: bool = False, native: bool = True) -> list[str]:
    """Return the paths that manifest.py freezes with these options."""
    found: dict[str, Any] = {}
    names = {
        "options": SimpleNamespace(core=core, native=native, defaults=dict),
        "package": lambda name, files: found.update(paths=[f"{name}/{file}" for file in files]),
    }
    runpy.run_path(str(ROOT / "manifest.py"), names)
    return sorted(found["paths"])


def text(name: str, renamed: Callable[[str], str] = str) -> str:
    """Return one of MANIFESTS, with a line for each file."""
    paths = frozen(core=MANIFESTS[name])
    urls = ",\n".join(f"    {json.dumps([renamed(path)] * 2)}" for path in paths)
    return f'{{\n  "version": "{VERSION}",\n  "urls": [\n{urls}\n  ]\n}}\n'
