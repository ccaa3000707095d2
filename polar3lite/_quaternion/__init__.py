"""The quaternion method for a real 3×3, tuned for speed. Read `polar3lite.reference` first.

The two share no code, so that each checks the other. Numbers refer to the paper that it cites.
"""
