"""The mutation score itself is measured outside CI. This checks the parts that it rests on."""

import numpy as np
import pytest
from mutation import sample, search, subjects
from mutation.mutants import mutants
from mutation.trial import Bench, Setting

from polar3lite import nearest_quaternion, nearest_rotation, polar

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def bench():
    with np.errstate():
        subjects.prepare()
        yield Bench(Setting("reference", "float32", False, 300, 1))


def test_the_subject_answers_as_the_library_does_in_single_precision(bench, connect):
    for op, flat in sample.requests("float32", 100, 2)[:100]:
        if op == "polar" and all(flat):
            found = connect("float32").call("reference.polar", np.reshape(flat, (3, 3)))
            assert bench.sound((op, flat)) == np.ravel(found).tolist()


@pytest.mark.parametrize(
    ("summary", "wrong"),
    [("alpha = max(-1.0, min(alpha, 1.0)) -> pass", True), ("steps < 4 -> steps <= 4", False)],
)
def test_a_wrong_mutant_is_told_from_a_harmless_one(bench, summary, wrong):
    (mutant,) = [m for m in mutants(bench.subject.statements) if m.summary == summary]
    result = bench.run(mutant)
    assert bool(result.wrong["default"]) == result.caught["default"] == wrong
    if wrong:
        line = search.exposing_line(bench, mutant, result.wrong["default"], "default")
        assert search.is_caught(bench.subject.port(mutant), search.case_of(line), "default")


def test_the_samples_judge_tells_right_answers_from_wrong(rng):
    a = rng.normal(size=(3, 3)) @ np.diag([1, 1, 0.1])
    a *= -np.sign(np.linalg.det(a))
    q, h = polar(a)
    w, x, y, z = nearest_quaternion(a)
    right = {"polar": (q, h), "rotation": nearest_rotation(a), "quaternion": (w, x, y, z)}
    wrong = {
        "polar": np.negative((q, h)),
        "rotation": np.negative(q),
        "quaternion": (w, -x, -y, -z),
    }
    asked = [(op, tuple(a.ravel())) for op in right]
    ratios = [
        sample.excess(asked, [np.ravel(x).tolist() for x in answers.values()], "float64")
        for answers in (right, wrong)
    ]
    assert ratios[0].max() < 1 < 1e9 < ratios[1].min()
