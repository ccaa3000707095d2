"""What `import polar3lite` costs on MicroPython, with every 3×3 function and branch used, and
what the first call for another shape adds.

.venv/bin/python tools/bench.py footprint
"""

from __future__ import annotations

import subprocess
import tempfile
from pathlib import Path

from bundle import bundle
from runtimes.commands import ROOT, commands

LIMITS_IN_KIB = {
    ".mpy files loaded": 14,
    "heap kept, from .mpy": 28,
    "heap kept, from source": 28,
    "heap needed, from .mpy": 56,
    "heap needed, from source": 112,
    # These match 6, 24 and 24 KiB on a 32-bit board, where most objects are half as large.
    "first 2x2, from source": 10,
    "first 4x4, from source": 32,
    "first 6x6, from source": 32,
}


def probe(library: Path, heap_in_kib: int = 1024, *arguments: str) -> list[str]:
    """Return the words that footprint_probe.py prints, or none if it fails."""
    heap = ["-X", f"heapsize={heap_in_kib}K"]
    script = str(Path(__file__).with_name("footprint_probe.py"))
    done = subprocess.run(
        [*commands()["micropython"], *heap, script, *arguments],
        env={"MICROPYPATH": str(library)},
        capture_output=True,
        text=True,
    )
    return [] if done.returncode else done.stdout.split()


def heap_needed(library: Path) -> int:
    """Return the heap in bytes from which every larger one works, as fragmentation varies."""
    return 1024 * next(kib + 1 for kib in range(160, 0, -1) if not probe(library, kib))


def measure() -> dict[str, int]:
    """Return the figures of LIMITS_IN_KIB, in bytes."""
    with tempfile.TemporaryDirectory() as name:
        compiled = Path(name)
        bundle(compiled)
        kept, *modules = probe(compiled)
        paths = [compiled / module.replace(".", "/") for module in modules]
        files = [p / "__init__.mpy" if p.is_dir() else p.with_suffix(".mpy") for p in paths]
        figures = (
            sum(file.stat().st_size for file in files if file.exists()),
            int(kept),
            int(probe(ROOT)[0]),
            heap_needed(compiled),
            heap_needed(ROOT),
            *(int(probe(ROOT, 1024, order)[0]) for order in "246"),
        )
    return dict(zip(LIMITS_IN_KIB, figures))


def main() -> None:
    for what, size in measure().items():
        print(f"{what:26} {size / 1024:5.1f} KiB, of at most {LIMITS_IN_KIB[what]}")
