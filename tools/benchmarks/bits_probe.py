"""On any runtime: print a digest of each result's bits, for matrices that are the same on all."""

import struct
import sys

from polar3lite import nearest_quaternion, nearest_rotation, polar
from polar3lite.applications import svd

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

state = 1


def uniform() -> float:
    """Return a number between −1 and 1, by Lehmer's generator."""
    global state
    state = state * 48271 % 2147483647
    return state / 1073741824 - 1.0


def digest(x: "Any") -> int:
    if isinstance(x, complex):
        x = x.real, x.imag
    if isinstance(x, float):
        return int(struct.unpack("<Q", struct.pack("<d", x))[0])
    total = 0
    for item in x:
        total = (total * 1000003 + digest(item)) % (2**61 - 1)
    return total


CALLS: "list[tuple[str, Any, int, int]]" = [
    ("polar 2x2", polar, 2, 2),
    ("polar 3x3", polar, 3, 3),
    ("nearest_rotation 3x3", nearest_rotation, 3, 3),
    ("nearest_quaternion 3x3", nearest_quaternion, 3, 3),
    ("svd 3x3", svd, 3, 3),
    ("polar 3x3 by svd", lambda a: polar(a, method="svd"), 3, 3),
    ("polar 4x4", polar, 4, 4),
    ("polar 4x3", polar, 4, 3),
    ("polar 6x6", polar, 6, 6),
    ("polar complex 3x3", lambda a: polar([[x + uniform() * 1j for x in r] for r in a]), 3, 3),
]

if __name__ == "__main__":
    for name, function, m, n in CALLS:
        count = int(sys.argv[1])
        matrices = ([[uniform() for _ in range(n)] for _ in range(m)] for _ in range(count))
        print(name + ":", *[digest(function(a)) for a in matrices])
