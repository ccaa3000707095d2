"""What MicroPython's compiler knows without an import."""

from collections.abc import Callable
from typing import Any, TypeVar

_F = TypeVar("_F", bound=Callable[..., object])

def const(value: int) -> int: ...

class micropython:
    @staticmethod
    def viper(function: _F) -> _F: ...

class ptr32:
    def __init__(self, buffer: object, /) -> None: ...
    def __getitem__(self, index: int, /) -> Any: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...
