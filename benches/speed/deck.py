"""Writes a wavy, uneven grid of quads as a Nastran deck in small fields: `deck FILE ELEMENTS`."""

import math
import sys
from collections.abc import Iterator

EDGE = 4.0


def lines(side: int) -> Iterator[str]:
    row = side + 1
    yield "CEND\nBEGIN BULK\nPSHELL         1       1     1.2\n"
    for node in range(row * row):
        i, j = divmod(node, row)
        x, y = EDGE * (i + 0.08 * math.sin(0.7 * j)), EDGE * (j + 0.08 * math.cos(0.9 * i))
        z = 20 * math.sin(0.02 * i) * math.cos(0.03 * j)
        yield f"GRID    {node + 1:8}        {f'{x:.6f}':.8}{f'{y:.6f}':.8}{f'{z:.6f}':.8}\n"
    for element in range(side * side):
        first = element + element // side + 1
        yield f"CQUAD4  {element + 1:8}       1{first:8}{first + row:8}{first + row + 1:8}{first + 1:8}\n"
    yield "ENDDATA\n"


if __name__ == "__main__":
    with open(sys.argv[1], "w") as deck:
        deck.writelines(lines(math.isqrt(int(sys.argv[2]))))
