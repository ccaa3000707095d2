"""Iterations that take a square X₀ = A to its unitary factor. Numbers refer to the survey:

P. Zieliński and K. Ziętak, "The polar decomposition: properties, applications and
algorithms", Matematyka Stosowana 38 (1995).

A method is a function of A, a `Stop` and its own options, and returns the unitary factor.
"""
