"""Every shape but the real 3×3, the named methods, and `explain`.

`routes.py` is the way in. In the iterations, numbers refer to the survey: P. Zieliński and
K. Ziętak, "The polar decomposition: properties, applications and algorithms", Matematyka
Stosowana 38 (1995).
"""
