"""polar3lite for JavaScript, under Pyodide: `const web = pyodide.pyimport("polar3lite.web")`.

A matrix is a flat column-major array or typed array, as in WebGL, three.js, gl-matrix and
DOMMatrix. A quaternion is (x, y, z, w). Results are plain JavaScript values, with no proxy to
free. Bad input throws, names the cause and the matrix, and leaves `out` as it was.
"""

import sys as _sys

if _sys.platform != "emscripten":
    raise ImportError(
        "polar3lite.web is for JavaScript, under Pyodide. In Python, see from_flat and affine"
    )

from ._functions import (
    interpolator,
    keyframes,
    nearest_quaternion,
    nearest_rigid,
    nearest_rotation,
    polar,
    trs,
)

__all__ = (
    "interpolator",
    "keyframes",
    "nearest_quaternion",
    "nearest_rigid",
    "nearest_rotation",
    "polar",
    "trs",
)
