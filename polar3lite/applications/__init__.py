"""What the polar decomposition is for, after section 2 of Zieliński and Ziętak's survey.

Matrices go in and come out as for `polar3lite.polar`, with the same errors and size limit.
"""

from ._functions import nearest_psd, sqrtm, svd
from ._points import align_points
from ._vectors import align_vectors, procrustes

__all__ = ("align_points", "align_vectors", "nearest_psd", "procrustes", "sqrtm", "svd")
