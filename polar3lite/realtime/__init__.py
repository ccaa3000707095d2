"""Keep an attitude matrix orthogonal in a control loop, or in a timer interrupt.

Where MicroPython's native code loads and passes a check, `NATIVE` is True. The functions then
work in integers, and allocate nothing. Anywhere else the same calls work in floats, and
`FALLBACK_REASON` says why, and what to do about it.
"""

from ._engine import FALLBACK_REASON, NATIVE
from ._setup import corrector, integrator

__all__ = ("FALLBACK_REASON", "NATIVE", "corrector", "integrator")
