import ast
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from oracle.matrices import families, normal
from runtimes.commands import ROOT
from scipy.spatial.transform import Rotation

from polar3lite import reference
from tests.support.checks import assert_close

TREE = ast.parse(Path(reference.__file__).read_text("utf-8"))


def test_the_stages_are_those_of_the_paper(lib, rng):
    for _ in range(20):
        a = lib.round(normal(rng, 3, 3))
        report = lib.explain(a, method="quaternion_reference")
        stages, limit = report["stages"], 32 * lib.eps
        a /= np.linalg.norm(a)
        s1, s2, s3 = np.linalg.svd(a, compute_uv=False)
        eta = np.sign(np.linalg.det(a))
        b, v = np.array(stages["B"]), np.array(stages["v"])

        theorem_2_4 = eta * np.array([s1 + s2 + s3, s1 - s2 - s3, s2 - s1 - s3, s3 - s1 - s2])
        assert_close(np.linalg.eigvalsh(b), np.sort(theorem_2_4), limit)
        assert stages["det_B"] == pytest.approx(np.linalg.det(b), abs=limit)
        assert stages["det_A"] == pytest.approx(np.linalg.det(a), abs=limit)
        assert stages["lambda1"] == pytest.approx(s1 + s2 + s3, abs=limit / s2)
        assert stages["branch"] == report["branch"]
        assert_close(eta * b @ v, (s1 + s2 + s3) * v, limit)
        conjugate = Rotation.from_quat(v, scalar_first=True).inv()
        assert_close(eta * conjugate.as_matrix(), report["q"], limit)


def test_other_methods_report_no_stages(lib):
    assert "stages" not in lib.explain(np.eye(3))


def test_the_method_runs_this_file_and_the_tuned_code_agrees(each_precision, rng):
    lib = each_precision
    for draw in list(families(rng, lib.eps).values()) * 4:
        a = lib.round(draw())
        report = lib.explain(a, method="quaternion_reference")
        assert lib.call("reference.polar", a) == (report["q"], report["h"])
        assert lib.call("reference.stages", a) == report["stages"]
    for _ in range(40):
        a = lib.round(normal(rng, 3, 3))
        for name in "nearest_rotation", "nearest_quaternion":
            assert_close(lib.call(f"reference.{name}", a), lib.call(name, a), 1000 * lib.eps)


@pytest.mark.parametrize("name", ["cpython-3.9", "micropython", "float32"])
def test_copied_alone_it_passes_the_vectors_strictly(command, tmp_path, name):
    shutil.copy(reference.__file__, tmp_path)
    shutil.copytree(ROOT / "conformance", tmp_path, dirs_exist_ok=True)
    (tmp_path / "check.py").write_text(
        Path(reference.__file__).read_text("utf-8") + CHECK
        if name == "float32"
        else "from reference import *\nfrom reference import _EPS\n" + CHECK,
        "utf-8",
    )
    done = subprocess.check_output([*command(name), "check.py"], cwd=tmp_path, text=True)
    assert int(done) > 280


CHECK = """
from judge import faults
from vectors import cases, entries, index

def flat(x):
    return [x] if isinstance(x, float) else [y for item in x for y in flat(item)]

OPS = {"polar": polar, "rotation": nearest_rotation, "quaternion": nearest_quaternion}
OPS["orthogonal"] = lambda a: polar(a)[0]
count = 0
for name in index()["sets"]:
    for case in cases("float64" if _EPS < 1e-10 else "float32", name):
        op, x = case["op"], entries(case)
        if case["rows"] == case["cols"] == 3 and "_left" not in op and "complex" not in op:
            a = x[:3], x[3:6], x[6:]
            try:
                answer = flat(OPS[op](a) if op in OPS else stages(a)[op])
            except (ValueError, OverflowError):
                answer = None
            assert not faults(case, answer, "strict"), case["id"]
            count += 1
print(count)
"""


@pytest.mark.parametrize(
    ("a", "error"),
    [
        (np.eye(2), ValueError),
        (np.ones((3, 4)), ValueError),
        (np.diag([1, 1, np.nan]), ValueError),
        ([[1, 2, "3"]] * 3, TypeError),
        ([[1, 2, None]] * 3, TypeError),
        ([[1, 2, 3j]] * 3, TypeError),
    ],
)
def test_the_reference_refuses_bad_input(lib, a, error):
    with pytest.raises(error, match=r"3x3|a\[\d\]\[2\]"):
        lib.call("reference.polar", a)


def test_the_reference_uses_nothing_that_a_port_would_lack():
    nodes = list(ast.walk(TREE))
    imports = [node for node in nodes if isinstance(node, (ast.Import, ast.ImportFrom))]
    assert [ast.unparse(node).split()[1] for node in imports] == ["math"]
    conditions = {
        part
        for node in nodes
        if isinstance(node, (ast.If, ast.While, ast.IfExp))
        for part in ast.walk(node.test)
    }
    for node in nodes:
        assert not isinstance(node, ast.BoolOp) or node in conditions
        assert not isinstance(node, ast.Subscript) or not isinstance(node.slice, ast.UnaryOp)
        assert not isinstance(node, ast.Name) or node.id != "sorted"
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Tuple):
            written = {ast.unparse(target) for target in node.targets[0].elts}
            assert not written & set(map(ast.unparse, ast.walk(node.value)))
