"""Times meshfront beside Gmsh, Netgen and meshio, and prints Markdown. docs/measurements.md has the method."""

import argparse
import dataclasses
import importlib.metadata
import json
import os
import sys
import tempfile
from pathlib import Path

from . import child, markdown, parts
from .parts import BadInput, positive
from .programs import Programs
from .rows import PEERS, ROWS, Bench

PACKAGES = {"Gmsh": "gmsh", "Netgen": "netgen-mesher", "meshio": "meshio"}


def count(text: str) -> int:
    return int(positive(str(int(text))))


def row_names(text: str) -> list[str]:
    names = text.replace(",", " ").split()
    if not names or not {*names} <= {*ROWS}:
        raise argparse.ArgumentTypeError(f"expected some of {', '.join(ROWS)}, found {text!r}")
    return list(dict.fromkeys(names))


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    add = parser.add_argument
    add("--parts", type=Path, help="a folder of STEP, IGES and BREP files [default: four parts made here]")
    add("--sizes", type=Path, help="a table with the columns file and size")
    add("--size", type=positive, help="of the parts that no table gives one [default: meshfront's]")
    add("--scale", type=positive, default=1.0, help="a factor on all sizes")
    add("--only", type=row_names, default=list(ROWS), help=f"some of {', '.join(ROWS)}")
    add("--peers", nargs="+", choices=PEERS, default=PEERS, help="the meshers to run beside it [default: all]")
    add("--json", type=Path, help="writes all results to this file too")
    add("--repeat", type=count, default=1, help="takes the fastest of so many runs")
    add("--timeout", type=positive, default=150.0, help="seconds for one run of a peer [default: 150]")
    add("--candidates", type=count, default=30, help="in a study [default: 30]")
    add("--deck-elements", type=count, default=1_000_000, help="in the deck to check [default: a million]")
    add("--command", type=Path, default=child.ROOT / "target/release/meshfront", help="the meshfront to measure")
    return parser.parse_args()


def find_parts(arguments: argparse.Namespace, command: Path, scratch: Path) -> tuple[list[parts.Part], dict[str, str]]:
    folder, table = arguments.parts, arguments.sizes
    if folder is None:
        folder = scratch / "parts"
        folder.mkdir()
        child.run([*child.module("shapes"), folder])
        table = table or (None if arguments.size else folder / "sizes.tsv")
    return parts.find(folder, parts.read_sizes(table) if table else {}, arguments.size, arguments.scale, command)


def measure(arguments: argparse.Namespace, scratch: Path) -> bool:
    """Whether meshfront did all that it was asked."""
    if arguments.json and (arguments.json.is_dir() or not os.access(arguments.json.parent, os.W_OK)):
        raise BadInput(f"{arguments.json}: cannot be written")
    command = arguments.command.absolute()
    versions = {"meshfront": child.run([command, "--version"]).output.split()[-1]}
    versions |= {name: importlib.metadata.version(package) for name, package in PACKAGES.items()}
    found, unread = ([], {}) if arguments.only == ["check"] else find_parts(arguments, command, scratch)
    programs = Programs(command, scratch, arguments.timeout, arguments.repeat)
    bench, rows = Bench(programs, found, arguments.candidates, arguments.deck_elements, arguments.peers), []
    if unread:
        print(markdown.unread(unread), end="\n\n")
    for name in arguments.only:
        rows.append(ROWS[name](bench, name))
        print(markdown.details(rows[-1]), end="\n\n", flush=True)
    setting = ", ".join(f"{name} {version}" for name, version in versions.items())
    print(f"### Summary\n\n{setting}; {len(os.sched_getaffinity(0))} cores.\n\n{markdown.summary(rows)}")
    if arguments.json:
        results = {"versions": versions, "unread": unread, "rows": [dataclasses.asdict(row) for row in rows]}
        arguments.json.write_text(json.dumps(results, indent=1) + "\n")
    return not unread and not programs.has_meshfront_failed


def main() -> int:
    arguments = read_arguments()
    try:
        with tempfile.TemporaryDirectory(prefix="meshfront-bench-") as scratch:
            return 0 if measure(arguments, Path(scratch)) else 1
    except (BadInput, child.Failure) as cause:
        print(f"bench: error: {cause}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
