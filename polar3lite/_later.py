"""The modules that load on first use: `later._plane` imports `_plane`, once.

`_later.pyi` lists them, so that a call through here keeps its types.
"""

# One string, since a board would keep each name of a tuple for good.
_NAMES = """_auto _flat _forms _general _iterative _methods _plane _quaternion _report _stack
_storage reference"""


def __getattr__(name: str) -> object:
    # Tools probe every module for attributes of their own.
    if name.split(".")[0] not in _NAMES.split():
        raise AttributeError(name)
    try:
        module = globals()[name] = __import__(name, globals(), None, ("__name__",), 1)
    except ImportError:
        raise ImportError("this is the real 3x3 core of polar3lite: install the full package")
    return module
