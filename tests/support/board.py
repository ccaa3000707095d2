"""A stand-in for a board's timers, which tick only as `time.sleep` lets time pass.

The rules follow the ports' sources, at the strictest of the releases from 1.23 on.
"""

import sys

_timers = []
_scheduled = []


class _Timer:
    def start(self, period_us, callback, hard):
        self.period, self.callback, self.hard, self.left = period_us, callback, hard, period_us
        _timers.append(self)

    def deinit(self):
        _timers.remove(self)

    def fire(self):
        if not self.hard:
            return self.callback(self)
        # A hard interrupt runs with the heap locked.
        _real.heap_lock()
        try:
            return self.callback(self)
        finally:
            _real.heap_unlock()


class _MachineTimer(_Timer):
    def __init__(self, id=-1, *, freq, callback):  # No port took `hard` before 1.26.
        if (id >= 0) != (_Sys.platform == "esp32"):
            raise ValueError("Timer doesn't exist")
        # stm32's software timer counts whole milliseconds.
        period = 1000 // freq * 1000 if _Sys.platform == "pyboard" else 1000000 // freq
        self.start(period, callback, False)


class _PybTimer(_Timer):
    def __init__(self, id, *, freq, callback):
        self.start(1000000 // freq, callback, _real is not None)


class _Time:
    @staticmethod
    def sleep(seconds):
        for timer in _timers:
            timer.left -= round(seconds * 1e6)
            while timer.left <= 0:
                timer.left += timer.period
                timer.fire()
                while _scheduled[0]:
                    function, _scheduled[0] = _scheduled[0], None
                    function(_scheduled[1])


class _MicroPython:
    @staticmethod
    def schedule(function, argument):
        _scheduled[0], _scheduled[1] = function, argument


class _Sys:
    platform = ""


class _Machine:
    Timer = _MachineTimer


class _Pyb:
    Timer = _PybTimer


_real = __import__("micropython") if sys.implementation.name == "micropython" else None


def install(platform):
    """Have later imports find this board's modules."""
    __import__("polar3lite.realtime")
    _Sys.platform = platform
    _scheduled[:] = [None, None]
    sys.modules.update({"machine": _Machine, "time": _Time, "micropython": _MicroPython})
    if platform == "pyboard":
        sys.modules["pyb"] = _Pyb
    sys.modules["sys"] = _Sys
