"""Counts the results of `analyse`, and holds them against the best known ones."""

import csv
import math
import statistics
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tool import Line


@dataclass(frozen=True)
class Bounds:
    """Degrees. No lower bound is 0, and one beyond all polynomials, or no upper bound, is inf."""

    lower: float = 0
    upper: float = math.inf
    terminating: bool | None = None

    def has_degree(self) -> bool:
        return self.upper < math.inf

    def is_tight(self) -> bool:
        return self.has_degree() and self.lower == self.upper


def degree(value: str | int | None, absent: float) -> float:
    if value is None or value == "":
        return absent
    return math.inf if value in ("non-polynomial", "exponential", "infinite") else int(value)


def read_known(table: Path) -> dict[str, Bounds]:
    """The columns are `problem`, and any of `best_lower`, `best_upper` and `terminates`."""
    with table.open(encoding="utf-8", newline="") as file:
        return {
            row["problem"]: Bounds(
                degree(row.get("best_lower"), 0),
                degree(row.get("best_upper"), math.inf),
                {"yes": True, "no": False}.get(row.get("terminates", "")),
            )
            for row in csv.DictReader(file)
        }


def proved(line: Line) -> Bounds:
    lower, upper = degree(line.get("lower"), 0), degree(line.get("degree"), math.inf)
    return Bounds(lower, upper, line.get("terminating"))


def contradictions(lines: list[Line], known: dict[str, Bounds]) -> list[str]:
    """The table's `terminates` is about full rewriting, which may loop where ours does not."""
    faults = []
    for line in lines:
        ours, best = proved(line), known.get(line["problem"], Bounds())
        if max(ours.lower, best.lower) > min(ours.upper, best.upper) or (
            best.terminating and (ours.terminating is False or line.get("lower") == "infinite")
        ):
            faults.append(f"{line['problem']}: CONTRADICTION: proved {ours}, known {best}")
    return faults


Test = Callable[[Bounds, Bounds], bool]
OWN_COUNTS: dict[str, Test] = {
    "a degree": lambda ours, _: ours.has_degree(),
    "a lower bound": lambda ours, _: ours.lower > 0,
    "not polynomial": lambda ours, _: ours.lower == math.inf,
    "tight, O(1) included": lambda ours, _: ours.is_tight(),
    "terminating": lambda ours, _: ours.terminating is True,
    "not terminating": lambda ours, _: ours.terminating is False,
}
COMPARISONS: dict[str, Test] = {
    "a degree where one is known": lambda ours, best: ours.has_degree() and best.has_degree(),
    "  as low as the best known": lambda ours, best: ours.upper <= best.upper < math.inf,
    "  lower than the best known": lambda ours, best: ours.upper < best.upper < math.inf,
    "  higher than the best known": lambda ours, best: best.upper < ours.upper < math.inf,
    "the first degree": lambda ours, best: ours.has_degree() and not best.has_degree(),
    "a known degree missed": lambda ours, best: best.has_degree() and not ours.has_degree(),
    "the first lower bound": lambda ours, best: ours.lower > best.lower == 0,
    "a better lower bound": lambda ours, best: ours.lower > best.lower > 0,
    "a weaker lower bound, or none": lambda ours, best: ours.lower < best.lower,
}
TERMINATION_COMPARISONS: dict[str, Test] = {
    "known termination missed": lambda ours, best: bool(best.terminating and not ours.terminating),
    "terminating, not known to": lambda ours, best: bool(ours.terminating and not best.terminating),
}


def report(lines: list[Line], known: dict[str, Bounds], with_names: bool) -> None:
    verdicts = Counter(line["verdict"] for line in lines)
    print(f"{len(lines)} problems: {dict(verdicts.most_common())}")
    comparisons: dict[str, Test] = {}
    if any(best.lower > 0 or best.has_degree() for best in known.values()):
        comparisons |= COMPARISONS
    if any(best.terminating is not None for best in known.values()):
        comparisons |= TERMINATION_COMPARISONS
    pairs = [(line, proved(line), known.get(line["problem"], Bounds())) for line in lines]
    for title, holds in (OWN_COUNTS | comparisons).items():
        names = [line["problem"] for line, ours, best in pairs if holds(ours, best)]
        listed = f": {' '.join(names)}" if with_names and names and title in comparisons else ""
        print(f"{len(names):5}  {title}{listed}")
    for field in ("degree", "lower"):
        values = Counter(str(line[field]) for line in lines if line.get(field) is not None)
        print(f"{field}: {dict(sorted(values.items()))}")
    for side in ("upper", "lower"):
        techniques = (line.get("techniques", {}).get(side) for line in lines)
        print(f"techniques for {side} bounds: {dict(Counter(filter(None, techniques)))}")
    if tight := [line["seconds"] for line, ours, _ in pairs if ours.is_tight()]:
        print(f"median time to a tight answer: {statistics.median(tight):.3f} s")
    print(f"longest run: {max(line['seconds'] for line in lines):.2f} s", flush=True)
