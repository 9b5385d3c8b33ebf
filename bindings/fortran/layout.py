"""Free-form Fortran as text."""

import textwrap

WIDTH = 120


def comment(words: str) -> list[str]:
    return [f"! {line}" for line in textwrap.wrap(words, WIDTH - 8)]


def indented(lines: list[str]) -> list[str]:
    return [f"  {line}" for line in lines]


def fitted(line: str) -> str:
    """Continues a long statement after a comma."""
    if len(line) <= WIDTH:
        return line
    cut = line.rindex(", ", 0, WIDTH - 2) + 1
    margin = " " * (len(line) - len(line.lstrip()) + 4)
    return f"{line[:cut]} &\n{fitted(margin + line[cut + 1 :])}"
