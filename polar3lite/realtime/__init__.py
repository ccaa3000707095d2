"""Keep an attitude matrix orthogonal in a control loop, or in a timer interrupt.

Where MicroPython's native code loads and passes a check, `NATIVE` is True. The functions then
work in integers, and allocate nothing. Anywhere else the same calls work in floats.
"""

from ._engine import NATIVE
from ._setup import corrector, integrator

__all__ = ("NATIVE", "corrector", "integrator")
