"""For a device with no standard input: requests in a file, and the answers that came back."""

from __future__ import annotations

import json
import re
from pathlib import Path

from grading.port import Crash

_NUMBER = r"[-+]?(?:[0-9.]+(?:e[-+]?[0-9]+)?|nan(?:\(\w*\))?|inf(?:inity)?)"
_ANSWER = re.compile(rf"skip|error|{_NUMBER}(?:\s+{_NUMBER})*", re.IGNORECASE)
_HEADER = """\
/* polar3lite's conformance requests. Print one line in answer to each, in this order. */
#ifndef POLAR3LITE_REQUESTS_H
#define POLAR3LITE_REQUESTS_H

#define POLAR3LITE_REQUEST_COUNT {count}

static const char *const polar3lite_requests[POLAR3LITE_REQUEST_COUNT] = {{
{lines}}};

#endif
"""


def write_requests(path: Path, requests: list[str]) -> None:
    """Write the lines, or a C header of them if the name ends in .h."""
    if path.suffix.lower() == ".h":
        lines = "".join(f'    "{line}",\n' for line in requests)
        text = _HEADER.format(count=len(requests), lines=lines)
    else:
        text = "".join(f"{line}\n" for line in requests)
    path.write_bytes(text.encode())


class Transcript:
    """What a terminal logged, played back as a port. Too many answers raise ValueError.

    `missing` counts the requests for which the log has no well-formed answer.
    """

    def __init__(self, path: Path, requests: list[str]) -> None:
        data = path.read_bytes().lstrip(b"\0")  # A serial line often starts with these.
        text = data.decode(json.detect_encoding(data), "replace")
        echoes = {"", *requests}
        lines = [line.strip("\0\x04\x1a \t") for line in re.split("[\r\n]", text)]
        lines = [line for line in lines if line not in echoes]
        places = [k for k, line in enumerate(lines) if _ANSWER.fullmatch(line)]
        if len(places) >= len(requests):
            lines = [lines[k] for k in places]  # The rest are banners, prompts and logging.
        elif places and len(lines) != len(requests):
            # Some answer is missing or garbled, so a line between two answers counts as one.
            lines = lines[places[0] : places[0] + len(requests)]
        if len(places) > len(requests):
            raise ValueError(
                f"{path} has {len(places)} answers, but there are {len(requests)} requests: "
                "give --answers the options that --requests had"
            )
        self.answers = iter(lines)
        self.missing = len(requests) - len(places)

    def ask(self, request: str) -> str:
        line = next(self.answers, None)
        if line is None:
            raise Crash("the answers end before this case")
        return line
