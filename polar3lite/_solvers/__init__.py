"""Every shape but the real 3×3, the named methods, and `explain`. Start at `dispatch.py`.

Equation numbers refer to the survey: P. Zieliński and K. Ziętak, "The polar decomposition:
properties, applications and algorithms", Matematyka Stosowana 38 (1995).
"""
