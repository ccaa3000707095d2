"""Try one mutant: on the vectors, and on the sample. Only what reaches its line is asked."""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from grading.requests import Case, stored
from judge import faults
from vectorgen.cases import STAGES
from vectors import entries

from mutation import sample
from mutation.mutants import Mutant
from mutation.subjects import SOURCES, Answer, Request, Subject

LEVELS = "default", "strict"
Port = Callable[[Request], Answer]


class Setting(NamedTuple):
    source: str
    precision: str
    shortcut: bool
    matrices: int
    seed: int


class Result(NamedTuple):
    """By level: the sample's requests that the mutant gets wrong, and the vectors' verdict."""

    wrong: dict[str, list[Request]]
    caught: dict[str, bool]
    by_a_stage: bool


def request_of(case: Case) -> Request:
    return case["op"], tuple(entries(case))


class Bench:
    """A subject, with its own answers, and the requests that reach each of its lines."""

    def __init__(self, setting: Setting) -> None:
        self.precision = setting.precision
        self.subject = Subject(SOURCES[setting.source], setting.precision, setting.shortcut)
        self.sound = self.subject.port()
        ops = {"polar", "orthogonal", "rotation", "quaternion"}
        self.has_stages = setting.source == "reference"
        ops |= set(STAGES) if self.has_stages else set()
        cases = [
            case
            for case in stored(setting.precision)
            if case["op"] in ops and case["rows"] == case["cols"] == 3
        ]
        self.answers: dict[Request, Answer] = {}
        self.cases = self._by_line(cases, request_of)
        asked = sample.requests(setting.precision, setting.matrices, setting.seed)
        self.sample = self._by_line(asked, lambda request: request)
        assert not any(faults(c, self.sound(request_of(c)), "strict") for c in cases)
        assert sample.excess(asked, [self.answers[x] for x in asked], self.precision).max() <= 1

    def _by_line(self, items: list[Any], request: Callable[[Any], Request]) -> dict[int, list[Any]]:
        """Line 0 gets every item, and stands for the lines that run as the subject is loaded."""
        found: dict[int, list[Any]] = defaultdict(list)
        lines: set[int] = set()

        def trace(frame: Any, event: str, _: Any) -> Any:
            lines.add(frame.f_lineno)
            return trace

        for item in items:
            lines.clear()
            sys.settrace(lambda f, *_: trace if f.f_code.co_filename == "subject" else None)
            self.answers[request(item)] = self.sound(request(item))
            sys.settrace(None)
            for line in lines | {0}:
                found[line].append(item)
        return found

    def reaching(self, mutant: Mutant, items: dict[int, list[Any]]) -> list[Any]:
        """Return the items that run the mutant's statement, which may span several lines."""
        top = self.subject.statements[mutant.statement]
        return items[mutant.line if hasattr(top, "name") else 0]

    def run(self, mutant: Mutant) -> Result:
        port = self.subject.port(mutant)
        cases = self.reaching(mutant, self.cases)
        # A port need not offer the stages, so they do not count toward catching it.
        levels = self._failed_levels(port, [case for case in cases if case["op"] not in STAGES])
        stages = self._failed_levels(port, [case for case in cases if case["op"] in STAGES])
        wrong: dict[str, list[Request]] = {level: [] for level in LEVELS}
        for request, ratios in self.errors(port, self.reaching(mutant, self.sample)):
            for level, ratio in zip(LEVELS, ratios):
                if ratio > 1 and len(wrong[level]) < 12:
                    wrong[level].append(request)
            if len(wrong["default"]) >= (1 if "default" in levels else 12):
                break
        return Result(wrong, {level: level in levels for level in LEVELS}, "default" in stages)

    def _failed_levels(self, port: Port, cases: list[Case]) -> set[str]:
        levels: set[str] = set()
        for case in cases:
            answer = port(request := request_of(case))
            if answer != self.answers.get(request) and faults(case, answer, "strict"):
                levels.add("strict")
                if faults(case, answer, "default"):
                    return set(LEVELS)
        return levels

    def errors(self, port: Port, asked: list[Request]) -> Iterator[tuple[Request, Any]]:
        """Yield the requests whose answers exceed the strict limit, with their `excess`."""
        start, size = 0, 4
        while batch := asked[start : start + size]:
            start, size = start + size, min(2 * size, 512)
            changed = [(x, answer) for x in batch if (answer := port(x)) != self.answers[x]]
            if changed:
                some, answers = zip(*changed)
                ratios = sample.excess(some, answers, self.precision)
                yield from ((some[k], ratios[k]) for k in np.flatnonzero(ratios[:, 1] > 1))


bench = cache(Bench)
