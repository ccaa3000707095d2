"""The cases of one run: the fixed ones first, and then more in the shapes that the port answers."""

from __future__ import annotations

from grading import generated, shapes
from grading.requests import (
    GROUPS,
    Case,
    Kind,
    Reach,
    is_extreme,
    is_required,
    kind_of,
    set_of,
    stored,
)


class Plan:
    """`first` holds the stored cases and the hard 3×3 matrices that the options select."""

    def __init__(
        self, precision: str, reach: Reach, count: int, seed: int, only: str, excluded: list[str]
    ) -> None:
        self.precision, self.reach, self.count, self.seed = precision, reach, count, seed
        self.only, self.excluded = only, excluded
        cases = list(stored(precision, reach))
        valid = [case for case in cases if case["result"] != "refused"]
        self.kinds = {kind_of(case) for case in valid if case["op"].startswith("polar")}
        if not reach.method or reach.shapes != "any":
            cases += generated.cases(precision, count, seed, reach)
            self.kinds = self.kinds - {("polar", 3, 3)} if not reach.method else set()
        self.first = self._selected(cases)

    def later(self, answered: set[Kind]) -> list[Case]:
        """Return the generated cases of other shapes. With --only, no shape is ruled out."""
        names = self._names(self.kinds if self.only else self.kinds & answered)
        return self._selected([shapes.case(name, self.precision, self.reach) for name in names])

    def all_cases(self) -> list[Case]:
        return self.first + self.later(self.kinds)

    def check(self, required: list[str]) -> None:
        """Raise ValueError if no case is selected, or none for one of the required names."""
        examples = self._names(self.kinds)[:1]
        cases = self.first + [shapes.case(name, self.precision, self.reach) for name in examples]
        if not cases:
            left = " that is not excluded" if self.excluded else ""
            raise ValueError(f"no {self.precision} case{left} has {self.only!r} in its id")
        for name in required:
            if not any(is_required(case, [name]) for case in cases):
                groups = [x for x in GROUPS if any(is_required(case, [x]) for case in cases)]
                known = ", ".join([*groups, *dict.fromkeys(map(set_of, cases))])
                raise ValueError(f"--require {name} selects no case. These options give {known}")

    def _names(self, kinds: set[Kind]) -> list[shapes.Name]:
        named = shapes.name_in(self.only)
        names = [named] if named else shapes.names(kinds, self.count, self.seed)
        prefix = {kind: generated.set_name(kind, self.reach) for _, kind, _ in names}
        return [x for x in names if self._selects(f"{self.precision}/{prefix[x.kind]}/{x}")]

    def _selects(self, name: str) -> bool:
        return self.only in name and not any(text in name for text in self.excluded)

    def _selected(self, cases: list[Case]) -> list[Case]:
        if "extreme" in self.excluded:
            cases = [case for case in cases if not is_extreme(case)]
        return [case for case in cases if self._selects(case["id"])]
