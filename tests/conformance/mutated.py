"""One of polar3lite's iterations as a port, with pieces of its source replaced.

python mutated.py METHOD [OLD NEW]...
"""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2] / "conformance"))
from run import answer  # noqa: E402

from polar3lite._solvers import driver, newton, rational  # noqa: E402

if __name__ == "__main__":
    method, *changes = sys.argv[1:]
    sources = {
        module: Path(module.__file__).read_text("utf-8") for module in (driver, newton, rational)
    }
    for old, new in zip(changes[::2], changes[1::2]):
        assert any(old in source for source in sources.values())
        sources = {module: source.replace(old, new) for module, source in sources.items()}
    for module, source in sources.items():
        exec(source, vars(module))
    for line in sys.stdin:
        op, _, cols, *words = line.split()
        try:
            numbers = answer(op, int(cols), [float(word) for word in words], method)
        except KeyError:  # It stopped before X2.
            numbers = None
        print(*numbers or ["error"], flush=True)
