"""The polar decomposition A = QH, in pure Python, for CPython, Pyodide and MicroPython.

See also the modules `applications`, `affine`, `attitude`, `realtime`, `web` and `reference`.
"""

from ._api import (
    explain,
    from_flat,
    iterates,
    nearest_orthogonal,
    nearest_quaternion,
    nearest_rotation,
    polar,
    reorthogonalize,
    to_flat,
)
from ._core import ConvergenceError, SingularMatrixError

__version__ = "0.3.0"
__all__ = (
    "ConvergenceError",
    "SingularMatrixError",
    "explain",
    "from_flat",
    "iterates",
    "nearest_orthogonal",
    "nearest_quaternion",
    "nearest_rotation",
    "polar",
    "reorthogonalize",
    "to_flat",
)
