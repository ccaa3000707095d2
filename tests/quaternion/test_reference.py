import numpy as np
import pytest
from checks import assert_close
from oracle.matrices import normal
from scipy.spatial.transform import Rotation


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
