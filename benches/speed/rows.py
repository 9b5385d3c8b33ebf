"""The comparisons."""

from collections.abc import Callable
from dataclasses import dataclass

from . import figures
from .figures import Case, Row, figure
from .parts import Part
from .programs import Programs

PEERS = ["Gmsh", "Netgen"]


@dataclass(frozen=True)
class Bench:
    programs: Programs
    parts: list[Part]
    candidates: int
    deck_elements: int
    peers: list[str]

    def shells(self) -> list[Part]:
        """Without any, the skins of the solids serve."""
        return [part for part in self.parts if not part.is_solid] or self.parts

    def solids(self) -> list[Part]:
        return [part for part in self.parts if part.is_solid]

    def beside_peers(self, parts: list[Part], elements: str, share: float, candidates: int) -> list[Case]:
        def case(part: Part) -> Case:
            size = share * part.size
            runs = {"meshfront": self.programs.mesh(part, elements, size, candidates)}
            return Case(
                part.name, size, runs | {peer: self.programs.peer(peer, part, elements, size) for peer in self.peers}
            )

        return [case(part) for part in parts]

    def studies(self, settings: dict[str, tuple[int, int]]) -> list[Case]:
        """Each label has its candidates and its threads."""

        def case(part: Part) -> Case:
            runs = {label: self.programs.mesh(part, "quad", part.size, *own) for label, own in settings.items()}
            return Case(part.name, part.size, runs)

        return [case(part) for part in self.shells()]

    def quad(self, name: str) -> Row:
        cases = self.beside_peers(self.shells(), "quad", 1, self.candidates)
        ratios = [
            figure(f"times as long as one mesh by {peer}", figures.time_ratio, cases, peer) for peer in self.peers
        ]
        return Row(name, f"a study of {self.candidates} quad meshes", cases, ratios)

    def one_mesh(self, name: str, work: str, parts: list[Part], elements: str) -> Row:
        cases = self.beside_peers(parts, elements, 0.5, 1)
        ratios = [figure(f"times as fast as {peer}", figures.speed_ratio, cases, peer) for peer in self.peers]
        return Row(name, work, cases, ratios)

    def tri(self, name: str) -> Row:
        return self.one_mesh(name, "one scored mesh of triangles at L/2", self.parts, "tri")

    def tet(self, name: str) -> Row:
        return self.one_mesh(name, "one scored mesh of tets at L/2", self.solids(), "tet")

    def check(self, name: str) -> Row:
        cases = [Case("a wavy grid", None, self.programs.read_deck(self.deck_elements))]
        ratio = figure("times as fast as meshio reads it", figures.speed_ratio, cases, "meshio")
        return Row(name, "`check` of a Nastran deck", cases, [ratio])

    def threads(self, name: str) -> Row:
        cases = self.studies({"two threads": (self.candidates, 2), "one thread": (self.candidates, 1)})
        ratio = figure("times as fast as on one", figures.speed_ratio, cases, "one thread")
        return Row(name, f"a study of {self.candidates} on two threads", cases, [ratio])

    def memory(self, name: str) -> Row:
        many, few = (f"{count} candidates" for count in (10 * self.candidates, self.candidates))
        cases = self.studies({many: (10 * self.candidates, 1), few: (self.candidates, 1)})
        ratio = figure(f"times the peak memory of {few}", figures.memory_ratio, cases, few)
        return Row(name, f"a study of {many}", cases, [ratio])

    def tenfold(self, name: str, parts: list[Part], elements: str, share: float, dimension: int) -> Row:
        def case(part: Part) -> Case:
            sizes = {"fine": share * part.size / 10 ** (1 / dimension), "coarse": share * part.size}
            runs = {label: self.programs.mesh(part, elements, size, 1) for label, size in sizes.items()}
            return Case(part.name, sizes["coarse"], runs)

        cases = [case(part) for part in parts]
        formulas: dict[str, figures.Formula] = {
            "times the elements": figures.element_ratio,
            "times as long": figures.time_ratio,
            "bytes an element, of the whole process": figures.bytes_an_element,
            "bytes for each further element": figures.bytes_a_further_element,
        }
        found = [figure(text, formula, cases, "coarse") for text, formula in formulas.items()]
        return Row(name, f"one mesh of ten times the {elements}s", cases, found)

    def quad_growth(self, name: str) -> Row:
        return self.tenfold(name, self.shells(), "quad", 0.5, 2)

    def tet_growth(self, name: str) -> Row:
        return self.tenfold(name, self.solids(), "tet", 1, 3)


ROWS: dict[str, Callable[[Bench, str], Row]] = {
    "quad": Bench.quad,
    "tri": Bench.tri,
    "tet": Bench.tet,
    "check": Bench.check,
    "threads": Bench.threads,
    "quad-growth": Bench.quad_growth,
    "tet-growth": Bench.tet_growth,
    "memory": Bench.memory,
}
