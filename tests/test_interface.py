"""The public surface: what was released stays, and an editor sees true types."""

import inspect
import json
import pickle
import subprocess
import sys
import traceback
from importlib import import_module

import pytest
from runtimes.commands import ROOT, TOOLS

import polar3lite
from polar3lite._solvers.dispatch import METHODS
from tests.support.needs import need

SIGNATURES = {
    "polar3lite": [
        "polar(a, side='right', *, method='auto', **options)",
        "explain(a, side='right', *, method='auto', **options)",
        "iterates(a, method, **options)",
        "nearest_orthogonal(a)",
        "nearest_rotation(a)",
        "nearest_quaternion(a, *, scalar_first=True)",
        "reorthogonalize(m)",
        "from_flat(values, order, shape=None)",
        "to_flat(m, order)",
    ],
    "polar3lite.applications": [
        "procrustes(a, b, *, rotation=False)",
        "align_vectors(a, b, weights=None)",
        "align_points(a, b, weights=None, *, scale=False, uncertainty=False)",
        "sqrtm(a)",
        "nearest_psd(a)",
        "svd(a)",
    ],
    "polar3lite.affine": [
        "decompose(m)",
        "compose(parts, *, scalar_first=None)",
        "interpolate(m0, m1, t, *, size=None)",
        "interpolator(m0, m1, *, size=None)",
        "keyframes(m0, m1, steps=None, *, size=None)",
        "from_css(text, size=None)",
        "to_css(m)",
        "nearest_rigid(m)",
        "trs(m, *, scalar_first=True, mirror_axis=None)",
    ],
    "polar3lite.reference": [
        "polar(a)",
        "nearest_rotation(a)",
        "nearest_quaternion(a)",
        "stages(a)",
    ],
    "polar3lite.attitude": ["Filter(*, tilt_time=2.4, heading_time=25.0)"],
    "polar3lite.realtime": ["corrector(m)", "integrator(m, scale=None)", "quaternion(m)"],
}
OTHERS = {"SingularMatrixError", "ConvergenceError", "FALLBACK_REASON", "NATIVE"}


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_public_signatures_are_the_released_ones(name):
    module = import_module(name)
    found = []
    for public in set(module.__all__) - OTHERS:
        parameters = inspect.signature(getattr(module, public)).parameters.values()
        bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
        found.append(f"{public}{inspect.Signature(bare)}")
    assert sorted(found) == sorted(SIGNATURES[name])


@pytest.mark.parametrize(
    ("name", "base"), [("SingularMatrixError", ValueError), ("ConvergenceError", ArithmeticError)]
)
def test_an_error_shows_its_public_name(name, base):
    error = pickle.loads(pickle.dumps(getattr(polar3lite, name)("why")))
    assert isinstance(error, base)
    assert traceback.format_exception_only(error) == [f"polar3lite.{name}: why\n"]


def test_the_help_of_polar_names_every_method():
    assert all(f'"{name}"' in polar3lite.polar.__doc__ for name in METHODS)


USER = """
from typing import Hashable, Iterator, assert_type
from array import array
import numpy as np
import polar3lite as p
from polar3lite.attitude import Filter
from polar3lite import affine, applications, realtime, reference

a = [[1.0, 2.0], [3.0, 4.0]]
assert_type(p.polar(a)[0][0][0], float)
assert_type(p.polar([[1, 2]], "left", method="newton", tol=1e-9)[1][0][0], float)
assert_type(p.polar([[1j]])[0][0][0], complex)
assert_type(p.polar([a, a])[0][1][0][0], float)
assert_type(p.nearest_orthogonal(a)[0][0], float)
assert_type(p.nearest_rotation(iter(a))[0][0], float)
assert_type(p.nearest_quaternion(a)[0], float)
assert_type(p.explain(a)["q"][0][0], float)
assert_type(p.explain(a)["iterations"], int)
assert_type(p.from_flat([1, 2], "row", (1, 2))[0][0], float)
assert_type(reference.stages(a)["lambda1"], float)
assert_type(affine.decompose(a)["stretch"][0][0], float)
assert_type(affine.trs(a)["residual"], float)
assert_type(affine.trs([a, a])[1]["scale"][0], float)
assert_type(affine.interpolator(a, a)(0.5)[0][0], float)
assert_type(applications.align_points(a, a)["rmsd"], float)
assert_type(applications.svd(a)[1][0], float)
assert_type(realtime.integrator(array("f"), 1.0)(1, 2, 3), bool)
p.reorthogonalize(array("f"))
assert_type(p.polar([[1j, 2], [3, 4]])[0][0][0], complex)
assert_type(applications.svd([[1j, 2], [3, 4]])[0][0][0], complex)
assert_type(p.polar([[[1.5, 0], [0, 1]]])[0][0][0][0], float)
assert_type(p.nearest_rotation([[[1.5, 0], [0, 1]]])[0][0][0], float)
assert_type(p.iterates([[1, 2.5], [3, 4]], "halley", scaling="none")[0][0][0], float)
assert_type(Filter().angles()[0], float)
affine.keyframes("none", [[1, 0, 0.5], [0, 1, 0]], size=(1, 2))
applications.sqrtm([[2, 1j], [-1j, 2]])
p.nearest_orthogonal([[[1j, 0], [0, 1]]])
p.to_flat([[1j, 0], [0, 1]], "row")
for method in ["newton", "qdwh"]:
    p.explain([[1j, 2], [3, 4]], method=method)
p.polar(np.ones((2, 3, 3)))[0][1][2][2]
p.nearest_quaternion(np.ones((2, 3, 3)))[1][3]
p.nearest_rotation(np.ones((2, 3, 3)))[1][2][2]
assert p.nearest_orthogonal(np.eye(3))[1][2] < 1
affine.trs(np.ones((2, 3, 4)))[1]["scale"]
affine.trs(np.eye(4))["scale"]
class Frame:  # As the stubs of pandas describe a DataFrame.
    shape = 2, 2
    def __iter__(self) -> Iterator[Hashable]: return iter("xy")
assert p.polar(Frame())[0][0][0] < 1
assert applications.svd(Frame())[0][0][0] < 1
assert applications.procrustes(Frame(), a)[0][0] < 1
applications.align_points(Frame(), a)
affine.decompose(Frame())
p.polar(a, "up")  # wrong
p.explain(a)["speed"]  # wrong
"""


@pytest.mark.parametrize("checker", ["mypy", "pyright"])
@pytest.mark.slow
def test_a_users_program_gets_true_types(tmp_path, checker):
    (tmp_path / "user.py").write_text(USER)
    (tmp_path / "polar3lite").symlink_to(ROOT / "polar3lite")
    if checker == "mypy":
        need("mypy")
        command = [sys.executable, "-m", "mypy", "-Ojson", "--follow-imports=silent", "user.py"]
    else:
        need("node")
        command = [TOOLS / "node_modules" / ".bin" / "pyright", "--outputjson", "user.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    if checker == "mypy":
        lines = {json.loads(line)["line"] - 1 for line in output.splitlines()}
    else:
        lines = {x["range"]["start"]["line"] for x in json.loads(output)["generalDiagnostics"]}
    assert lines == {k for k, line in enumerate(USER.split("\n")) if "# wrong" in line}, output
