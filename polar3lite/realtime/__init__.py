"""Keep an attitude matrix orthogonal in a control loop, or in a timer interrupt.

Where MicroPython's native code loads and passes a check, `NATIVE` is True. The functions then
work in integers, and allocate nothing. Anywhere else the same calls work in floats, and
`FALLBACK_REASON` says why, and what to do about it.
"""

import gc as _gc

_gc.collect()  # Compiling the native code needs large blocks, so the heap must be in one piece.
from ._setup import FALLBACK_REASON, NATIVE, corrector, integrator  # noqa: E402

__all__ = ("FALLBACK_REASON", "NATIVE", "corrector", "integrator")
