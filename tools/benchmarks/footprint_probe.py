"""On MicroPython: use every 3×3 function and branch, then print the heap kept and the modules."""

import gc
import sys
from array import array


def exercise() -> None:
    import polar3lite as p

    loaded, branches = len(sys.modules), set()
    for x, y in (0.5, -0.25), (1.0, 1.0), (0.0, 0.0), (0.04, 0.01), (1e-4, 0.0):
        for scale in 1, 0, 1e30:
            a = [[0, scale * x, 0], [scale, 0, 0], [0, 0, scale * y]]
            for method in "auto", "quaternion", "quaternion_reference":
                p.polar(a, "left", method=method)
                branches.add(p.explain(a, method=method)["branch"])
            for function in p.polar, p.nearest_orthogonal, p.nearest_rotation, p.nearest_quaternion:
                function(a)
            p.reorthogonalize(array("f", a[0] + a[1] + a[2]))
    assert len(branches) == 5
    assert len(sys.modules) == loaded


def in_use() -> int:
    gc.collect()
    return int(gc.mem_alloc())  # type: ignore[attr-defined]


if __name__ == "__main__":
    before = in_use()
    exercise()
    print(in_use() - before, *[name for name in sys.modules if name.startswith("polar3lite")])
