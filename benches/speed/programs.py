"""Has meshfront and its peers do one piece of work each."""

import json
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from . import child
from .figures import Failed, Outcome, Run
from .parts import Part


def mesh_run(done: child.Finished) -> Run:
    """Like the peers, meshfront is not charged for the kernel's loading of the file."""
    study = json.loads(done.output)
    seconds, selected = study["seconds"], study["candidates"][study["selected"]]
    return Run(done.seconds - seconds["read"], done.peak_bytes, selected["elements"], seconds.get("stages", {}))


def check_run(done: child.Finished) -> Run:
    return Run(done.seconds, done.peak_bytes, sum(json.loads(done.output)["counts"].values()))


def peer_run(done: child.Finished) -> Run:
    # A peer may print more, even behind its result.
    told = json.loads(next(line for line in reversed(done.output.splitlines()) if line.startswith('{"seconds"')))
    return Run(told["seconds"], done.peak_bytes, told["elements"])


class Programs:
    """Work that several rows need is done once."""

    def __init__(self, command: Path, scratch: Path, timeout: float, repeats: int) -> None:
        self.command, self.scratch, self.timeout, self.repeats = command, scratch, timeout, repeats
        self.outcomes: dict[tuple[str | Path, ...], Outcome] = {}
        self.sewn: dict[Part, Path | Failed] = {}
        self.has_meshfront_failed = False

    def fastest(self, work: str, command: Sequence[str | Path], read: Callable[[child.Finished], Run]) -> Outcome:
        key, is_own = tuple(command), command[0] == self.command
        if key not in self.outcomes:
            print(f"bench: {work}", file=sys.stderr)
            try:
                runs = [read(child.run(command, None if is_own else self.timeout)) for _ in range(self.repeats)]
                self.outcomes[key] = min(runs, key=lambda run: run.seconds)
            except child.Failure as cause:
                self.outcomes[key] = Failed(str(cause))
                self.has_meshfront_failed |= is_own
        return self.outcomes[key]

    def mesh(self, part: Part, elements: str, size: float, candidates: int, threads: int = 1) -> Outcome:
        flags = f"--elements {elements} --size {size!r} --candidates {candidates} --threads {threads}"
        command: list[str | Path] = [self.command, "mesh", part.path, *flags.split(), "--json"]
        return self.fastest(f"{part.name!r}: meshfront {flags}", [*command, "-o", self.scratch / "mesh.vtk"], mesh_run)

    def sew(self, part: Part) -> Path | Failed:
        """Both peers get the same shape, under a name that they can open."""
        link = self.scratch / f"part{len(self.sewn)}{part.path.suffix.lower()}"
        link.symlink_to(part.path)
        brep = link.with_suffix(".sewn.brep")
        try:
            child.run([*child.module("peers"), "sew", link, brep, "solid" if part.is_solid else "shell"], self.timeout)
        except child.Failure as cause:
            return Failed(f"the part cannot be sewn for it: {cause}")
        return brep

    def peer(self, name: str, part: Part, elements: str, size: float) -> Outcome:
        if part not in self.sewn:
            self.sewn[part] = self.sew(part)
        if isinstance(brep := self.sewn[part], Failed):
            return brep
        command: list[str | Path] = [*child.module("peers"), name.lower(), brep, elements, repr(size)]
        return self.fastest(f"{part.name!r}: {name}, {elements} at {size:g}", command, peer_run)

    def read_deck(self, elements: int) -> dict[str, Outcome]:
        deck = self.scratch / "grid.bdf"
        child.run([*child.module("deck"), deck, str(elements)])
        check: list[str | Path] = [self.command, "check", deck, "--set", "threads=1", "--json"]
        return {
            "meshfront": self.fastest("the deck: meshfront check", check, check_run),
            "meshio": self.fastest("the deck: meshio", [*child.module("peers"), "meshio", deck], peer_run),
        }
