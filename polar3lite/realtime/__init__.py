"""Keep an attitude matrix orthogonal in a control loop, or in a timer interrupt.

If `NATIVE` is True, the corrector and the integrator run as native code, and allocate nothing.
Otherwise they work in floats, and `FALLBACK_REASON` says why, and what to do about it.
"""

import sys as _sys

if _sys.implementation.name == "micropython":
    __import__("gc").collect()  # Compiling the native code needs a heap that is in one piece.
else:  # Wait for another thread that is importing `polar3lite`, or the imports could deadlock.
    from .. import _api  # noqa: F401
from ._setup import FALLBACK_REASON, NATIVE, corrector, integrator

# isort: split
from ._quaternion import quaternion

__all__ = ("FALLBACK_REASON", "NATIVE", "corrector", "integrator", "quaternion")
