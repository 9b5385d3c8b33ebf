"""The results as tables."""

import math
import re

from .figures import Case, Failed, Outcome, Row, Run


def literal(text: str) -> str:
    """A name or a message that neither Markdown nor a terminal acts on."""
    visible = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
    return re.sub(r"[\\`*|<>\[\]&~$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", visible)


def grouped(count: int) -> str:
    return f"{count:,}".replace(",", " ") if count >= 10_000 else str(count)


def number(value: float | None) -> str:
    """Three digits, without an exponent."""
    if not value:
        return "" if value is None else "0"
    rounded = float(f"{value:.3g}")
    decimals = 2 - math.floor(math.log10(abs(rounded)))
    return f"{rounded:.{decimals}f}" if decimals > 0 else grouped(round(rounded))


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in [header, *rows]]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def summary(rows: list[Row]) -> str:
    lines = []
    for row in rows:
        for index, figure in enumerate(row.figures):
            values = figure.by_part.values()
            spread = f"{number(min(values))} to {number(max(values))}" if len(values) > 1 else ""
            parts = f"{len(values)} of {len(row.cases)}"
            lines.append(["" if index else row.work, number(figure.mean) or "none", figure.name, spread, parts])
    return table(["work", "geometric mean", "figure", "range", "parts"], lines)


def cells(outcome: Outcome) -> list[str]:
    if isinstance(outcome, Failed):
        return ["", f"failed: {literal(outcome.reason)}", ""]
    return [grouped(outcome.elements), f"{number(outcome.seconds)} s", f"{number(outcome.peak_bytes / 1e6)} MB"]


def runs(cases: list[Case]) -> str:
    lines = [
        [literal(case.part), number(case.size), label, *cells(outcome)]
        for case in cases
        for label, outcome in case.runs.items()
    ]
    return table(["part", "size", "run", "elements", "time", "peak memory"], lines)


def ratios(row: Row) -> str:
    names = [case.part for case in row.cases]
    lines = [[literal(name), *(number(figure.by_part.get(name)) for figure in row.figures)] for name in names]
    return table(["part", *(figure.name for figure in row.figures)], lines)


def stages(cases: list[Case]) -> str:
    """Empty if no run tells of any."""
    staged = [
        (case.part, label, run.stages)
        for case in cases
        for label, run in case.runs.items()
        if isinstance(run, Run) and run.stages
    ]
    names = list(dict.fromkeys(name for *_, own in staged for name in own))
    lines = [[literal(part), label, *(number(own.get(name)) for name in names)] for part, label, own in staged]
    return table(["seconds by stage", "run", *map(literal, names)], lines) if staged else ""


def details(row: Row) -> str:
    blocks = [ratios(row), runs(row.cases), stages(row.cases)] if row.cases else ["No part suits it."]
    return "\n\n".join([f"### {row.name}: {row.work}", *filter(None, blocks)])


def unread(reasons: dict[str, str]) -> str:
    return table(["part that meshfront cannot read", "why"], [[*map(literal, entry)] for entry in reasons.items()])
