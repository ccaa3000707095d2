"""Freeze polar3lite into firmware. In your board's own manifest:

    include("path/to/polar3lite/manifest.py")

`core=True` takes the real 3×3 core alone. `native=False` is for a port with no native emitter.

These are the only lists of a board's files. tools/make_manifests.py writes mip's from them.
"""

CORE = (
    # What `import polar3lite` loads.
    "__init__.py",
    "_api.py",
    "_drift.py",
    "_input.py",
    "_later.py",
    "_precision.py",
    "_quaternion/__init__.py",
    "_quaternion/algebra.py",
    "_quaternion/algorithm.py",
    "_quaternion/factors.py",
    # What a real 3×3 may load later.
    "_dense/__init__.py",
    "_dense/algebra.py",
    "_dense/jacobi.py",
    "_flat.py",
    "_forms.py",
    "_methods.py",
    "_quaternion/methods.py",
    "_report.py",
    "_run.py",
    "_stack.py",
    "_storage.py",
    "realtime/__init__.py",
    "realtime/_floats.py",
    "realtime/_setup.py",
    "reference.py",
)
# Compiled, this is machine code for one architecture.
NATIVE = ("realtime/_viper.py",)
REST = (
    "_auto.py",
    "_dense/estimator.py",
    "_dense/factorizations.py",
    "_dense/symmetric.py",
    "_general.py",
    "_iterative/__init__.py",
    "_iterative/any_rank.py",
    "_iterative/newton.py",
    "_iterative/planned.py",
    "_iterative/rational.py",
    "_iterative/stop.py",
    "_plane.py",
    "_quaternion/eig.py",
    "_small.py",
    "affine/__init__.py",
    "affine/_css.py",
    "affine/_css_values.py",
    "affine/_parts.py",
    "affine/_path.py",
    "affine/_pose.py",
    "affine/_transform.py",
    "affine/_turn.py",
    "applications/__init__.py",
    "applications/_alignment.py",
    "applications/_functions.py",
    "applications/_wahba.py",
)

metadata(version="0.1.0", description="The polar decomposition A = QH, in pure Python")
options.defaults(core=False, native=True)
package(
    "polar3lite",
    files=CORE + (NATIVE if options.native else ()) + (() if options.core else REST),
)
