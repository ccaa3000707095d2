"""The stored vectors: fresh, well formed, and as wide as they claim to be."""

import hashlib
import json
import subprocess
import sys

import numpy as np
import pytest
from jsonschema import Draft202012Validator
from runtimes.commands import TOOLS
from vectorgen.files import FOLDER, files

from conformance.vectors import cases, entries, index

STORED = {path.relative_to(FOLDER).as_posix(): path for path in FOLDER.rglob("*.json")}
# Each released set, and how many of its cases were released, in float64 and in float32.
RELEASED = {
    "papers": (20, 20),
    "branches": (55, 55),
    "thresholds": (60, 60),
    "mirrors": (15, 15),
    "ranks": (15, 15),
    "ties": (25, 25),
    "half_turns": (15, 15),
    "scales": (52, 52),
    "sparse": (97, 97),
    "drift": (36, 32),
    "rotation": (97, 102),
    "quaternion": (100, 100),
    "stage_1_B": (18, 18),
    "stage_2_det_B": (9, 9),
    "stage_3_det_A": (35, 37),
    "stage_4_lambda1": (41, 41),
    "stage_5_v": (34, 39),
    "left": (17, 17),
    "shapes": (14, 14),
    "complex": (14, 14),
    "deficient": (12, 12),
    "refused": (50, 50),
    "faults": (60, 84),
    "larger_survey": (17, 17),
    "larger_growth": (3, 3),
    "larger_graded": (8, 8),
    "larger_rectangles": (10, 10),
    "larger_spectra": (25, 25),
    "larger_sweeps": (76, 20),
    "iterates_newton": (12, 12),
    "iterates_frobenius": (12, 12),
    "iterates_hybrid": (14, 14),
    "iterates_newton_gram": (12, 12),
    "iterates_qdwh": (8, 8),
    "iterates_halley": (8, 8),
    "iterates_gander": (8, 8),
    "iterates_pade": (8, 8),
    "iterates_bjorck_bowie": (8, 8),
}
SCHEMA = json.loads(STORED.pop("schema.json").read_text())


@pytest.mark.slow
def test_the_vectors_are_what_the_generator_writes():
    fresh = {name: text.encode() for name, text in files().items()}
    stored = {name: path.read_bytes() for name, path in STORED.items()}
    assert [name for name in {*fresh, *stored} if fresh.get(name) != stored.get(name)] == []


def test_the_generator_does_not_use_the_library():
    code = "import sys, vectorgen.files; sys.exit('polar3lite' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", code], cwd=TOOLS) == 0


@pytest.mark.slow
def test_the_vectors_are_strict_json_that_fits_the_schema():
    Draft202012Validator.check_schema(SCHEMA)
    for name, path in STORED.items():
        document = json.loads(path.read_text("ascii"), parse_constant=pytest.fail)
        Draft202012Validator(SCHEMA).validate(document)
        if name != "index.json":
            assert document["cases"] == list(cases(document["precision"], document["set"]))


@pytest.mark.parametrize(
    "damage",
    [{"op": "svd"}, {"bits": ["3ff"]}, {"flags": []}, {"result": "not_unique"}, {"extra": 1}],
)
def test_the_schema_refuses_a_damaged_case(damage):
    document = json.loads(STORED["float64/papers.json"].read_text())
    document["cases"][0].update(damage)
    assert not Draft202012Validator(SCHEMA).is_valid(document)


def test_the_vectors_are_small_enough_for_a_board():
    assert sum(path.stat().st_size for path in STORED.values()) < 3.4e6
    ordinary = [path for name, path in STORED.items() if "larger" not in name]
    assert max(len(x) for path in ordinary for x in path.read_text().split("\n")) < 4096


def test_ids_are_unique_flags_are_explained_and_bits_match():
    sets = index()["sets"] + index()["larger_sets"] + list(index()["iterate_sets"].values())
    found = [case for p in index()["precisions"] for s in sets for case in cases(p, s)]
    assert len({case["id"] for case in found}) == len(found)
    assert {flag for case in found for flag in case["flags"]} == set(index()["flags"])
    for case in found:
        precision = case["id"].split("/")[0]
        assert np.array_equal(np.array(case["a"], precision), entries(case), equal_nan=True)


def test_the_vectors_reach_both_sides_of_each_threshold(each_precision):
    lib = each_precision
    branch = {
        case["id"].split("/")[2]: lib.explain(np.reshape(entries(case), (3, 3)))["branch"]
        for name in ("thresholds", "ranks")
        for case in cases("float32" if lib.single else "float64", name)
    }
    assert branch["0"] == "zero"
    for name, below, above in [
        ("tau1-ours-{}", "newton", "main"),
        ("tau2-ours-{}-flat", "inverse_iteration", "main"),
        ("tau2-ours-{}-round-mirror", "inverse_iteration", "main"),
        ("u22-ours-{}", "subspace_iteration", "inverse_iteration"),
    ]:
        assert (branch[name.format("below")], branch[name.format("above")]) == (below, above)


def test_every_released_case_is_kept_as_it_was():
    """The checksum is of the cases in the last release, so ports keep their verdicts on them."""
    digest = hashlib.sha256()
    for k, precision in enumerate(["float64", "float32"]):
        for name, counts in RELEASED.items():
            digest.update(json.dumps(list(cases(precision, name))[: counts[k]]).encode())
    assert sum(map(sum, RELEASED.values())) == 2216
    assert digest.hexdigest()[:16] == "394f03447ccafd49"
