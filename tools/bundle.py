"""Compile the library to .mpy files, with manifests that `mpremote mip install` takes."""

from __future__ import annotations

import argparse
import re
import shutil
import subprocess
import sys
from pathlib import Path

from runtimes.commands import ROOT, installed
from runtimes.manifests import MANIFESTS, frozen, text

INIT = "polar3lite/__init__.py"
# mip deletes nothing, and MicroPython prefers a .py to a .mpy. So the bundle's __init__ is source,
# which replaces any older one. It begins by looking for older source that would hide the bytecode.
GUARD = """\
for _name in {names}:
    try:
        open(__path__ + _name).close()
    except OSError:
        continue
    raise ImportError("older .py files hide this bytecode: remove %s, and install again" % __path__)
del _name
"""


class CompilerError(Exception):
    """The compiler failed, or printed a message. Some releases exit with 0 after an error."""


def compile_file(compiler: str, source: str, target: Path, march: str | None) -> None:
    """Compile one file of the checkout. Bytecode is the same for every architecture."""
    flags = [f"-march={march}"] if march else []
    command = [compiler, *flags, "-o", str(target), source]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace")
    message = (done.stdout + done.stderr).strip()
    if done.returncode or message:
        target.unlink(missing_ok=True)
        raise CompilerError(f"mpy-cross failed on {source}:\n{message or done.returncode}")


def bundle(folder: Path, march: str | None = None, compiler: str | None = None) -> None:
    """Write each manifest, and the files that it lists, in compiled form.

    With no architecture the native code stays source, which the board compiles for itself.
    """
    compiler = compiler or installed("mpy-cross")
    if march == "rv32imc":
        version = subprocess.run([compiler, "--version"], capture_output=True, text=True).stdout
        if re.search(r"v1\.2[45]\.", version):
            # Those from PyPI give each function a stack frame of 400 MB, and print no message.
            raise CompilerError("mpy-cross 1.24 and 1.25 write rv32imc code that crashes: upgrade")
    compiled = set(frozen(native=bool(march))) - {INIT}

    def target(source: str) -> str:
        return source.removesuffix(".py") + ".mpy" if source in compiled else source

    for name in MANIFESTS:  # If compiling fails, no manifest is left to install a broken bundle.
        (folder / name).unlink(missing_ok=True)
    for source in frozen():
        path = folder.resolve() / target(source)
        path.parent.mkdir(parents=True, exist_ok=True)
        if source not in compiled:
            shutil.copyfile(ROOT / source, path)
            continue
        compile_file(compiler, source, path, march)
    names = ["/_api.py", "/realtime/_viper.py"] if march else ["/_api.py"]
    (folder / INIT).write_text(GUARD.format(names=tuple(names)) + (ROOT / INIT).read_text("utf-8"))
    for name in MANIFESTS:
        (folder / name).write_text(text(name, target))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build" / "mpy")
    parser.add_argument(
        "--march", help="compile the native code too: armv6m, armv7emsp, xtensawin and so on"
    )
    args = parser.parse_args()
    if not shutil.which(installed("mpy-cross")):
        sys.exit("bundle.py needs mpy-cross. Install it with: python3 -m pip install mpy-cross")
    try:
        bundle(args.folder, args.march)
    except CompilerError as error:
        sys.exit(f"{error}\n`mpy-cross --help` lists the architectures for --march.")
    print(f"Wrote {args.folder}")


if __name__ == "__main__":
    main()
