"""What a control loop needs: the quaternion method for a real 3×3, tuned for speed.

Read `polar3lite.reference` first. The two share no code, so that each checks the other. Numbers
refer to the paper that it cites. `import polar3lite` loads all of this folder.

The two errors stand here because a module of their own would cost a board 600 bytes of heap.
"""


class SingularMatrixError(ValueError):
    """The matrix is too near singular for the named method. The message names one that works."""

    __module__ = "polar3lite"


class ConvergenceError(ArithmeticError):
    """The named method did not reach a true decomposition. The message names one that works."""

    __module__ = "polar3lite"
