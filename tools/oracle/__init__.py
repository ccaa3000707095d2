"""Hard matrices, the accuracy contract, and true answers, all found without polar3lite.

`contract` and `hard` need only Python, since the grader uses them.
"""
