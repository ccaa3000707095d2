"""Build in a new folder each time. The settings are in setup.cfg.

setuptools would reuse `build/`, and put the modules of an earlier build into the wheel.
"""

from tempfile import TemporaryDirectory

from setuptools import setup

with TemporaryDirectory() as folder:
    setup(options={"build": {"build_base": folder}})
