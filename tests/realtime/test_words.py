"""No intermediate of the native code leaves 32 bits, and so a board gets the Unix port's bits."""

import ast
import itertools
import json
import re
from array import array

import numpy as np
import pytest
from oracle.matrices import normal, orthogonal

from tests.support import words32

LARGEST_TURN = [(65535, 0.5 / 65535), (1, 0.5), (65535, 2.0**-18 * (1 + 2.0**-12 + 2.0**-27))]


def extremes(rng):
    """Yield matrices at the edge of what is let in, with their low halves at both ends too."""
    edge = [1.25, 1.25 - 2.0**-15, 1.25 - 2.0**-15 - 2.0**-23]
    for signs in itertools.product([1, -1], repeat=6):
        for size in edge:
            yield size * np.array([*signs, *signs[:3]])
    for _ in range(600):
        yield (orthogonal(rng) + normal(rng, 3, 3) * 10 ** rng.uniform(-7, -0.3)).ravel()
        yield (orthogonal(rng) * rng.uniform(0.6, 1.5, 3) @ orthogonal(rng)).ravel()
    yield from rng.integers(2**32, size=(200, 9), dtype=np.uint32).view(np.float32)


def run(engine, rng):
    for values in extremes(rng):
        count, scale = LARGEST_TURN[rng.integers(3)]
        counts = (count * rng.integers(-1, 2, 3)).tolist()
        m, n = array("f", values.tolist()), array("f", values.tolist())
        engine.corrector(m)()
        engine.count_integrator(n, scale * int(rng.choice([1, -1])), count)(*counts)
        turn = rng.choice([0.5, -0.5, rng.normal() * 10 ** rng.uniform(-20, 0)], 3)
        engine.float_integrator(array("f", values.tolist()), 0.5)(*turn)


def test_no_value_leaves_32_bits(rng):
    run(words32.load(), rng)


def test_a_planted_overflow_is_caught(rng):
    source = words32.SOURCE.replace("const(5 << 27)", "const(7 << 27)")
    with pytest.raises(OverflowError, match="leaves 32 bits"):
        run(words32.load(source.replace("size >= _ONE >> 2", "size < 0")), rng)


def test_64_bit_words_give_the_same_bits(script, rng):
    counts = (rng.normal(size=(400, 3)) * 10 ** rng.uniform(0, 4, (400, 1))).astype(int).tolist()
    start = orthogonal(rng).astype(np.float32).ravel().tolist()
    source = f"""
        from array import array
        from polar3lite.realtime import integrator
        m = array("f", {start})
        step = integrator(m, 3 * 2.0**-19)
        for counts in {counts}:
            step(*counts)
            print(list(bytes(m)))
    """
    m = array("f", start)
    step = words32.load().count_integrator(m, 3 * 2.0**-19, 65535)
    for line, each in zip(script("micropython", source).splitlines(), counts, strict=True):
        assert step(*each)
        assert json.loads(line) == list(bytes(m))


def test_a_constant_has_one_value_in_all_files():
    definitions = set(re.findall(r"^(\w+) = (const\(.*?\))(?:  #|$)", words32.SOURCE, re.M))
    assert len(definitions) == len(dict(definitions)) > 15


def test_no_store_has_a_constant_index():
    """mpy-cross 1.25.0 gets those wrong for Xtensa. `floats` is an array, and not a pointer."""
    functions = [f for f in ast.parse(words32.SOURCE).body if getattr(f, "decorator_list", None)]
    stores = [
        ast.unparse(node)
        for function in functions
        for node in ast.walk(function)
        if isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Store)
    ]
    assert stores
    assert all(re.search(r"\bk\b|^floats", store) for store in stores)
