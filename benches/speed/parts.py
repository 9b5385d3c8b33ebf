"""Finds the parts, with their kinds and target sizes."""

import csv
import json
import math
from dataclasses import dataclass
from pathlib import Path

from . import child

SUFFIXES = [".step", ".stp", ".iges", ".igs", ".brep"]


class BadInput(Exception):
    """The user has to change an argument or a file."""


@dataclass(frozen=True)
class Part:
    name: str
    path: Path
    size: float
    is_solid: bool


def positive(text: str) -> float:
    value = float(text)
    if not 0 < value < math.inf:
        raise ValueError(text)
    return value


def read_sizes(table: Path) -> dict[Path, float]:
    """From the columns `file`, which is relative to the table, and `size`. Tabs, semicolons or commas part them."""
    try:
        lines = table.read_text(encoding="utf-8-sig", errors="surrogateescape").splitlines(keepends=True)
    except OSError as cause:
        raise BadInput(f"{table}: cannot be read: {cause.strerror}") from cause
    rows = csv.reader(lines, delimiter=next((mark for mark in "\t;" if mark in "".join(lines[:1])), ","))
    header, sizes = [name.strip().lower() for name in next(rows, [])], {}
    if not {"file", "size"} <= {*header}:
        raise BadInput(f"{table}: line 1: expected the columns file and size")
    for row in rows:
        fields, place = dict(zip(header, row, strict=False)), f"{table}: line {rows.line_num}"
        path, size = table.parent / fields.get("file", ""), fields.get("size", "")
        if not size.strip():
            continue
        if not path.is_file():
            raise BadInput(f"{place}: there is no file {str(path)!r}")
        try:
            sizes[path.resolve()] = positive(size)
        except ValueError:
            raise BadInput(f"{place}: expected a size above 0, found {size!r}") from None
    return sizes


def find(
    folder: Path, sizes: dict[Path, float], size: float | None, scale: float, command: Path
) -> tuple[list[Part], dict[str, str]]:
    """The parts in and below a folder, and why meshfront cannot read the others.

    A part that is not in `sizes` takes `size`, or else meshfront's default.
    """
    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() in SUFFIXES and path.is_file())
    if not paths:
        raise BadInput(f"{folder}: is no folder with a file that ends in {', '.join(SUFFIXES)}")
    parts, unread = [], {}
    for path in paths:
        name = str(path.relative_to(folder))
        try:
            info = json.loads(child.run([command, "info", path.absolute(), "--json"]).output)
        except child.Failure as cause:
            unread[name] = str(cause)
            continue
        own_size = sizes.get(path.resolve()) or size or info["size"]
        parts.append(Part(name, path.absolute(), scale * own_size, bool(info["volume"])))
    return parts, unread
