"""On MicroPython: use every 3×3 function and branch, then print the heap kept and the modules.

With an order as its argument, print only the heap that the first `polar` of that order keeps.
"""

import gc
import sys
from array import array


def exercise() -> None:
    import polar3lite as p

    loaded = len(sys.modules)
    # These reach each branch, in either precision. The small entry mixes the axes.
    for x, y in (0.5, -0.25), (1.0, -1.0), (0.0, 0.0), (0.04, 0.01), (1e-4, 0.0), (1e-9, 0.0):
        for scale, mix in (1, 0), (1, 1e-9), (0, 0), (1e30, 1e-9):
            a = [[0, scale * x, mix * x], [scale, 0, mix], [0, 0, scale * y]]
            for method in "auto", "quaternion":
                p.polar(a, "left", method=method)
            for function in p.polar, p.nearest_orthogonal, p.nearest_rotation, p.nearest_quaternion:
                function(a)
            p.reorthogonalize(array("f", a[0] + a[1] + a[2]))
            p.reorthogonalize(a)
    assert len(sys.modules) == loaded


def in_use() -> int:
    gc.collect()
    return int(gc.mem_alloc())  # type: ignore[attr-defined]


def first_call(n: int) -> int:
    from polar3lite import polar

    # The large constant makes one singular value dominate, so a 4×4 loads `general` as well.
    a = [[500.0 + (7 * i * i + 3 * j**3 + i * j) % 11 for j in range(n)] for i in range(n)]
    before = in_use()
    polar(a)
    return in_use() - before


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(first_call(int(sys.argv[1])))
    else:
        before = in_use()
        exercise()
        print(in_use() - before, *[name for name in sys.modules if name.startswith("polar3lite")])
