"""Holds what `meshfront check` reads in real decks against their table: decks.py COMMAND FOLDER."""

import csv
import json
import subprocess
import sys
from pathlib import Path

SHAPES = ["tri", "quad", "tet", "hex", "wedge", "pyramid"]


def fault(command: str, folder: Path, row: dict[str, str]) -> str | None:
    done = subprocess.run(
        [command, "check", folder / row["file"], "--json"], capture_output=True, text=True, check=False
    )
    if done.returncode:
        return done.stderr.strip()
    read = json.loads(done.stdout)
    counts = [read["nodes"], *(read["counts"][shape] for shape in SHAPES)]
    if counts != [int(row[key]) for key in ["nodes", *SHAPES]]:
        return f"the counts are {counts}"
    box = [float(word) for word in f"{row['bbox_min']} {row['bbox_max']}".split()]
    found = [*read["bbox"][0], *read["bbox"][1]]
    if max(abs(a - b) for a, b in zip(box, found, strict=True)) > 1e-7 * max(map(abs, box)):
        return f"the box is {found}"
    return None


def main(command: str, folder: Path) -> bool:
    rows = list(csv.DictReader((folder / "decks.tsv").read_text().splitlines(), delimiter="\t"))
    faults = [f"{row['file']}: {found}" for row in rows if (found := fault(command, folder, row))]
    print(*faults, f"decks: {len(rows) - len(faults)} passed, {len(faults)} failed", sep="\n")
    return bool(rows) and not faults


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1], Path(sys.argv[2])))
