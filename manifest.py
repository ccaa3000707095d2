"""Freeze polar3lite into firmware. In your board's own manifest:

    include("path/to/polar3lite/manifest.py")

Add `core=True` for the real 3×3 core alone, and `native=False` if the port cannot freeze native
code.

These are the only lists of a board's files. tools/make_manifests.py writes mip's from them.
"""

CORE = (
    # What `import polar3lite` loads.
    "__init__.py",
    "_api.py",
    "_core/__init__.py",
    "_core/algorithm.py",
    "_core/factors.py",
    "_core/precision.py",
    "_core/drift.py",
    # What a real 3×3 may load later.
    "_data/__init__.py",
    "_data/flat.py",
    "_data/numbers.py",
    "_data/options.py",
    "_data/rows.py",
    "_data/sequences.py",
    "_data/stack.py",
    "_data/in_place.py",
    "_dense/__init__.py",
    "_dense/algebra.py",
    "_dense/jacobi.py",
    "_solvers/__init__.py",
    "_solvers/dispatch.py",
    "_solvers/explain.py",
    "_solvers/quaternion.py",
    "_solvers/result.py",
    "attitude.py",
    "realtime/__init__.py",
    "realtime/_floats.py",
    "realtime/_quaternion.py",
    "realtime/_setup.py",
    "reference.py",
)
# Compiled, this is machine code for one architecture.
NATIVE = ("realtime/_viper.py", "realtime/_viper_correction.py", "realtime/_viper_turn.py")
REST = (
    "_dense/elimination.py",
    "_dense/estimator.py",
    "_dense/factorizations.py",
    "_dense/norms.py",
    "_solvers/driver.py",
    "_solvers/general.py",
    "_solvers/isolated.py",
    "_solvers/iterates.py",
    "_solvers/newton.py",
    "_solvers/rational.py",
    "_solvers/rotation.py",
    "_solvers/unrolled/__init__.py",
    "_solvers/unrolled/complex_2x2.py",
    "_solvers/unrolled/complex_3x3.py",
    "_solvers/unrolled/real_2x2.py",
    "_solvers/unrolled/real_4x4.py",
    "_solvers/unrolled/real_thin.py",
    "affine/__init__.py",
    "affine/_css.py",
    "affine/_css_functions.py",
    "affine/_css_lists.py",
    "affine/_css_values.py",
    "affine/_keyframes.py",
    "affine/_parts.py",
    "affine/_path.py",
    "affine/_pencil.py",
    "affine/_pose.py",
    "affine/_transform.py",
    "affine/_turn.py",
    "applications/__init__.py",
    "applications/_align_points.py",
    "applications/_align_vectors.py",
    "applications/_input.py",
    "applications/_matrix_functions.py",
    "applications/_points_3d.py",
    "applications/_uncertainty.py",
    "applications/_wahba.py",
)

# There is no call of `metadata`, since that is an error if the including manifest has one.
options.defaults(core=False, native=True)
package(
    "polar3lite",
    files=CORE + (NATIVE if options.native else ()) + (() if options.core else REST),
)
