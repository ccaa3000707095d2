"""Split, repair and animate 3D transforms: 4×4 or 3×4 matrices, as rows, that act on columns.

The method is that of K. Shoemake and T. Duff, "Matrix animation and polar decomposition",
Graphics Interface 1992. It does not depend on the choice of axes, and takes singular matrices.
"""

# This waits for another thread that is importing `polar3lite`. The imports below could deadlock.
from .. import _api  # noqa: F401

# isort: split
from ._css import from_css, to_css
from ._keyframes import keyframes
from ._parts import compose, decompose
from ._path import interpolate, interpolator
from ._pose import nearest_rigid, trs

__all__ = (
    "compose",
    "decompose",
    "from_css",
    "interpolate",
    "interpolator",
    "keyframes",
    "nearest_rigid",
    "to_css",
    "trs",
)
