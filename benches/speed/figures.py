"""What was measured, and the ratios and means that follow from it."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    elements: int
    stages: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Failed:
    reason: str


Outcome = Run | Failed


@dataclass(frozen=True)
class Case:
    """The runs on one part, by their labels. The first is set against the others."""

    part: str
    size: float | None
    runs: dict[str, Outcome]


@dataclass(frozen=True)
class Figure:
    name: str
    by_part: dict[str, float]
    # The geometric one; `None` without any part.
    mean: float | None


@dataclass(frozen=True)
class Row:
    name: str
    work: str
    cases: list[Case]
    figures: list[Figure]


Formula = Callable[[Run, Run], float]


def time_ratio(own: Run, other: Run) -> float:
    return own.seconds / other.seconds


def speed_ratio(own: Run, other: Run) -> float:
    return other.seconds / own.seconds


def memory_ratio(own: Run, other: Run) -> float:
    return own.peak_bytes / other.peak_bytes


def element_ratio(own: Run, other: Run) -> float:
    return own.elements / other.elements


def bytes_an_element(own: Run, _: Run) -> float:
    return own.peak_bytes / own.elements


def bytes_a_further_element(own: Run, other: Run) -> float:
    further = own.elements - other.elements
    return (own.peak_bytes - other.peak_bytes) / further if further > 0 else 0


def figure(name: str, formula: Formula, cases: list[Case], label: str) -> Figure:
    """Leaves out the parts on which either run failed, and values that no geometric mean can take."""
    by_part = {}
    for case in cases:
        own, other = next(iter(case.runs.values())), case.runs[label]
        if isinstance(own, Run) and isinstance(other, Run) and (value := formula(own, other)) > 0:
            by_part[case.part] = value
    return Figure(name, by_part, statistics.geometric_mean(by_part.values()) if by_part else None)
