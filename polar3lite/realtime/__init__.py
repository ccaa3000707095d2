"""Keep an attitude matrix orthogonal in a control loop, or in a timer interrupt.

Where MicroPython has a native emitter, `NATIVE` is True. The functions then work in integers,
and allocate nothing. Anywhere else the same calls work in floats.
"""

from ._setup import NATIVE, corrector, integrator

__all__ = ("NATIVE", "corrector", "integrator")
