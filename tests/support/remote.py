"""polar3lite as it runs on another interpreter, behind the same calls."""

import builtins
import json
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
from runtimes.commands import ENVIRONMENT

import polar3lite
from tests.support import wire


class Remote:
    """`lib.polar(a)` and `lib.affine.compose(p)` return or raise what the other side did."""

    def __init__(self, command):
        self.process = subprocess.Popen(
            [*command, str(Path(wire.__file__))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=ENVIRONMENT,
            text=True,
        )
        # Found apart from the library's own measurement, which is under test.
        powers = [2.0**-k for k in range(60)]
        self.eps = min(p for p, x in zip(powers, self.echo([1 + p for p in powers])) if x > 1)
        self.single = self.eps > 1e-10
        self.limits = np.finfo(np.float32 if self.single else np.float64)
        self.affine = _Module(self, "affine")
        self.applications = _Module(self, "applications")

    def __getattr__(self, name):
        return partial(self.call, name)

    def call(self, name, /, *args, **kwargs):
        args = [x.tolist() if isinstance(x, np.ndarray) else x for x in args]
        print(json.dumps(wire.encode([name, args, kwargs])), file=self.process.stdin, flush=True)
        error, value = wire.decode(json.loads(self.process.stdout.readline()))
        if error:
            raise (getattr(builtins, error, None) or getattr(polar3lite, error))(value)
        return value

    def round(self, a):
        """Return the array that the other side sees when it is sent this one."""
        return np.array(self.echo(np.asarray(a) * 1.0)) if self.single else np.asarray(a) * 1.0

    def close(self):
        self.process.communicate(timeout=60)


class _Module:
    def __init__(self, remote, name):
        self.remote, self.name = remote, name

    def __getattr__(self, function):
        return partial(self.remote.call, f"{self.name}.{function}")
