"""Carry calls to another interpreter and back, bit for bit. Run as a script, it serves them."""

import json
import struct
import sys
from array import array
from binascii import hexlify, unhexlify


def encode(x):
    if isinstance(x, float):
        return {"float": hexlify(struct.pack("<d", x)).decode()}
    if isinstance(x, complex):
        return {"complex": encode([x.real, x.imag])}
    if isinstance(x, tuple):
        return {"tuple": encode(list(x))}
    if isinstance(x, dict):
        return {"dict": encode([[key, value] for key, value in x.items()])}
    return [encode(item) for item in x] if isinstance(x, list) else x


def decode(x):
    if isinstance(x, dict):
        ((kind, value),) = x.items()
        if kind == "float":
            return struct.unpack("<d", unhexlify(value))[0]
        value = decode(value)
        return complex(*value) if kind == "complex" else {"tuple": tuple, "dict": dict}[kind](value)
    return [decode(item) for item in x] if isinstance(x, list) else x


def reorthogonalized(values, typecode=None):
    """Return what is in the storage after `reorthogonalize`, and the name of any error."""
    m = array(typecode, values) if typecode else list(values)
    try:
        assert resolve("reorthogonalize")(m) is None
    except (ValueError, TypeError) as error:
        return list(m), type(error).__name__
    return list(m), None


HELPERS = {
    "echo": lambda x: x,
    "reorthogonalized": reorthogonalized,
    "reprinted": lambda a: [[float(repr(x)) for x in row] for row in a],
}


def resolve(name):
    if name in HELPERS:
        return HELPERS[name]
    module, _, function = ("polar3lite." + name).rpartition(".")
    __import__(module)
    return getattr(sys.modules[module], function)


def serve():
    while line := sys.stdin.readline():
        name, args, kwargs = decode(json.loads(line))
        try:
            answer = [None, resolve(name)(*args, **kwargs)]
        except Exception as error:
            answer = [type(error).__name__, str(error)]
        print(json.dumps(encode(answer)))
        if sys.implementation.name == "cpython":
            sys.stdout.flush()


if __name__ == "__main__":
    serve()
