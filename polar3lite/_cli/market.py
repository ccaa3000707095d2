"""Matrix Market files, in both their coordinate and their array form."""

import re

from .cells import Found, ReadError, Rows, check_size, quoted, to_number
from .lines import Line

_BANNER = re.compile(r"^\s*%+ *MatrixMarket +(matrix .*|vector .*)", re.IGNORECASE | re.MULTILINE)
_VALUES = {"real": 1, "double": 1, "integer": 1, "unsigned-integer": 1, "complex": 2, "pattern": 0}
# The factor of the entry across the diagonal, which in a Hermitian matrix is also conjugated.
_ACROSS = {"general": 0, "symmetric": 1, "skew-symmetric": -1, "hermitian": 1}


def banner(text: str) -> list[str]:
    """Return the words of the banner, if this is such a file."""
    found = _BANNER.search(text[:1000])
    return found[1].lower().split() if found else []


def read_market(words: list[str], lines: list[Line]) -> Found:
    """Return the matrix, from the banner's words and the lines that are no comments."""
    kind, form, field, symmetry = (words + [""] * 4)[:4]
    sparse = form == "coordinate"
    known = kind == "matrix" and field in _VALUES and symmetry in _ACROSS
    if not (known and (sparse or (form == "array" and field != "pattern"))):
        raise ReadError(1, f"{quoted(' '.join(words))} is no Matrix Market form of a matrix")
    if not lines:
        raise ReadError(1, "the line with the size is missing")
    (number, line), *entries = lines
    m, n, *count = (_whole(cell, number) for cell in _fields(number, line, 3 if sparse else 2))
    check_size(number, m * n, min(m, n))
    across = _ACROSS[symmetry]
    if not (m and n) or (across and m != n):
        raise ReadError(number, f"a {symmetry} matrix cannot be {m}x{n}")
    # An array lists its entries by columns. With a symmetry, it lists only the lower triangle.
    below = 1 if across < 0 else 0
    tops = [] if sparse else [j + below if across else 0 for j in range(n)]
    places = [(i, j) for j, top in enumerate(tops) for i in range(top, m)]
    expected = count[0] if sparse else len(places)
    if len(entries) != expected:
        raise ReadError(number, f"this promises {expected} entries, but {len(entries)} follow")

    a: Rows = [[0j if field == "complex" else 0.0] * n for _ in range(m)]
    indices = 2 if sparse else 0
    for k, (number, line) in enumerate(entries):
        cells = _fields(number, line, indices + _VALUES[field])
        i, j = (_whole(cell, number) - 1 for cell in cells[:2]) if sparse else places[k]
        if not (0 <= i < m and 0 <= j < n):
            raise ReadError(number, f"({i + 1}, {j + 1}) is outside a {m}x{n} matrix")
        parts = [to_number(cell, number) for cell in cells[indices:]] or [1.0]
        x = complex(*parts) if field == "complex" else parts[0]
        a[i][j] += x  # Repeated entries add up, as in SciPy and MATLAB.
        if across and i != j:
            a[j][i] += across * (x.conjugate() if symmetry == "hermitian" else x)
    return Found(a, lines[0].number, lines[-1].number, False)


def _fields(number: int, line: str, count: int) -> list[str]:
    if len(cells := line.split()) != count:
        raise ReadError(number, f"this line needs {count} numbers, not {len(cells)}")
    return cells


def _whole(cell: str, number: int) -> int:
    if not re.fullmatch("[0-9]{1,9}", cell):
        raise ReadError(number, f"{quoted(cell)} is not a size or an index")
    return int(cell)
