"""A stand-in for a busy board's clock and timers. Time passes only where this file says so.

The rules follow the ports' sources, at the strictest of the releases from 1.23 on. The durations
are those of a Pico.
"""

import sys

QUEUE_LENGTH = 8
COLLECTION_US = 25000
WRAP = 1 << 30


class Board:
    """The modules `time` and `sys`, and the scheduler."""

    def __init__(self, platform, collection_every_us):
        self.platform = platform
        self.now = WRAP - 300000  # The clock wraps during the run.
        self.timers, self.queue, self.lost = [], [], 0
        self.collection_every = collection_every_us
        self.next_collection = self.now + collection_every_us
        self.started = self.stopped = None

    def ticks_us(self):
        return self.now % WRAP

    def ticks_add(self, ticks, delta):
        return (ticks + delta) % WRAP

    def ticks_diff(self, end, start):
        return (end - start + WRAP // 2) % WRAP - WRAP // 2

    def work(self, us):
        """Let time pass, while no callback can run."""
        self.now += us
        for timer in self.timers:
            calls = (self.now - timer.due) // timer.period + 1
            timer.due += calls * timer.period
            queued = min(calls, QUEUE_LENGTH - len(self.queue))
            self.queue += [timer] * queued
            self.lost += calls - queued

    def allocate(self):
        if self.collection_every and self.now >= self.next_collection:
            self.work(COLLECTION_US)
            self.next_collection = self.now + self.collection_every

    def sleep(self, seconds):
        """Run a main loop that allocates."""
        end = self.now + round(seconds * 1e6)
        while self.now < end:
            self.work(50)
            self.allocate()
            if self.queue:
                timer = self.queue.pop(0)
                timer.callback(timer)


class Timer:
    def __init__(self, id=-1, *, period, callback):  # No port took `hard` before 1.26.
        if (id >= 0) != (board.platform == "esp32"):
            raise ValueError("Timer doesn't exist")
        self.period = 1000 * period
        self.callback, self.due = callback, board.now + self.period
        board.timers.append(self)
        board.started = board.now

    def deinit(self):
        board.timers.remove(self)
        board.stopped = board.now


class Machine:
    Timer = Timer


def install(platform, collection_every_us=0):
    """Have later imports find this board's modules, and make each step take time."""
    global board
    from polar3lite import realtime

    board = Board(platform, collection_every_us)
    integrator = realtime.integrator

    def slow_integrator(*arguments):
        step = integrator(*arguments)

        def slow_step(x, y, z):
            board.work(121 if realtime.NATIVE else 2600)
            if not realtime.NATIVE:
                board.allocate()
            return step(x, y, z)

        return slow_step

    realtime.integrator = slow_integrator
    sys.modules.update({"machine": Machine, "time": board, "sys": board})
