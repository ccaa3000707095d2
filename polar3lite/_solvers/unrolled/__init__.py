"""A solver for each small shape. It takes checked rows, and returns None to hand over to `general`.

A core install lacks this package, and that is how `dispatch` recognizes one. So keep it empty.
"""
