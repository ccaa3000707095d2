"""What the polar decomposition is for, after section 2 of Zieliński and Ziętak's survey.

Matrices go in and come out as for `polar3lite.polar`, with the same errors and size limit.
"""

# This waits for another thread that is importing `polar3lite`. The imports below could deadlock.
from .. import _api  # noqa: F401

# isort: split
from ._align_points import align_points
from ._align_vectors import align_vectors, procrustes
from ._matrix_functions import nearest_psd, sqrtm, svd

__all__ = ("align_points", "align_vectors", "nearest_psd", "procrustes", "sqrtm", "svd")
