"""The command line. It is for CPython, and stays out of a board's install."""

from .command import main

__all__ = ("main",)
