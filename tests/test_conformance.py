"""The library passes the conformance vectors. This file needs only pytest."""

import pytest

from conformance.run import REACH, results


@pytest.mark.parametrize("method", REACH)
def test_the_method_passes_every_vector_within_its_reach(method):
    found = list(results(method))
    assert [line for _, _, failures in found for line in failures] == []
    assert sum(count for _, count, _ in found) > 100
