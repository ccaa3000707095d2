"""A port under test: a process that answers each line with a line, and may do anything else."""

from __future__ import annotations

import os
import queue
import re
import signal
import subprocess
import tempfile
import threading
from contextlib import suppress

# The longest answer to any case is about 40,000 bytes.
_MAX_LINE = 1 << 18
# The frames of a stack trace are indented, and the line that names the error is not.
_ERROR = re.compile(r"(?!\s).*(panicked|panic:|error|exception|assert)", re.IGNORECASE)


class Crash(Exception):
    """The port ended without answering."""


class Hang(Exception):
    """The port did not answer in time."""


class Port:
    """The process starts at the first request, and again at the first after a `stop`."""

    def __init__(self, command: list[str], timeout: float, show_stderr: bool) -> None:
        self.command, self.timeout = command, timeout
        self.stderr = None if show_stderr else tempfile.TemporaryFile()  # noqa: SIM115
        self.process: subprocess.Popen[bytes] | None = None
        self.requests: queue.SimpleQueue[str] = queue.SimpleQueue()
        self.answers: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def ask(self, request: str) -> str:
        """Return the answer, or raise Crash or Hang. OSError means that it cannot be started."""
        process = self.process = self.process or self._start()
        self.requests.put(request)
        try:
            line = self.answers.get(timeout=self.timeout)
        except queue.Empty:
            self.stop()
            raise Hang(
                f"no answer in {self.timeout:g} s: it hangs, or does not flush after each line"
            ) from None
        if line:
            return line.decode(errors="replace").strip()
        with suppress(subprocess.TimeoutExpired):
            process.wait(1)
        self.stop()
        status = process.returncode
        how = f"signal {-status}" if status < 0 else f"status {status}"
        raise Crash(f"crashed: it ended with {how} and no answer{self._last_words()}")

    def stop(self, grace: float = 0) -> None:
        """End the process and its children, after so many seconds to leave by itself."""
        process, self.process = self.process, None
        if process is None:
            return
        self.requests.put("")
        assert process.stdin
        if grace:
            with suppress(OSError, subprocess.TimeoutExpired):
                process.stdin.close()
                process.wait(grace)
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL) if os.name == "posix" else process.kill()
        process.wait()
        with suppress(OSError):
            process.stdin.close()

    def close(self) -> None:
        self.stop(grace=1)
        if self.stderr:
            self.stderr.close()

    def _start(self) -> subprocess.Popen[bytes]:
        if self.stderr:
            self.stderr.seek(0)
            self.stderr.truncate()
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            self.command, stdin=pipe, stdout=pipe, stderr=self.stderr, start_new_session=True
        )
        # Writing can block as well as reading, so a thread does both, with queues of its own.
        self.requests, self.answers = queue.SimpleQueue(), queue.SimpleQueue()
        queues = self.requests, self.answers
        threading.Thread(target=_exchange, args=(process, *queues), daemon=True).start()
        return process

    def _last_words(self) -> str:
        if not self.stderr:
            return ""
        self.stderr.seek(max(0, self.stderr.seek(0, os.SEEK_END) - _MAX_LINE))
        message = error_message(self.stderr.read().decode(errors="replace"))
        return f", saying {message[:300]!r}" if message else ""


def error_message(stderr: str) -> str:
    """Pick the error from a runtime's last words, which mostly end in a stack trace or advice."""
    lines = [line for line in stderr.splitlines() if line.strip()]
    for k in reversed(range(len(lines))):
        if _ERROR.match(lines[k]):
            following = "".join(lines[k + 1 : k + 2]).strip()
            # Rust puts the message under the place. Node and Java put the place under the message.
            belongs = lines[k].endswith(":") or following.startswith("at ")
            return f"{lines[k]} {following}".strip() if belongs else lines[k]
    return lines[-1].strip() if lines else ""


def _exchange(
    process: subprocess.Popen[bytes],
    requests: queue.SimpleQueue[str],
    answers: queue.SimpleQueue[bytes],
) -> None:
    assert process.stdin
    assert process.stdout
    try:
        while request := requests.get():
            os.write(process.stdin.fileno(), f"{request}\n".encode())
            answers.put(process.stdout.readline(_MAX_LINE))
    except (OSError, ValueError):
        answers.put(b"")
    finally:
        process.stdout.close()
