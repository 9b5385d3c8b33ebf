"""`python -m bindings` rewrites the generated files. With `--check` it fails while one is stale."""

import re
import sys

from . import baseline, fortran, header, plugin
from .fortran.records import shown


def main(checks: bool) -> None:
    declared = header.read()
    wrapper = (header.ROOT / "include/meshfront.hpp").read_text()
    host_callbacks = [field.name for field in declared.structs["mf_host"].fields if field.parameters]
    answers = [field.name for name in ("mf_face", "mf_edge", "mf_vertex") for field in shown(declared.structs[name])]
    for name in [*declared.functions, *(f"table.{name}" for name in host_callbacks), *(f"info->{n}" for n in answers)]:
        if not re.search(rf"\b{name}\b", wrapper):
            sys.exit(f"include/meshfront.hpp lacks {name}")
    for name, text in [("meshfront_plugin.h", plugin.text(declared)), ("meshfront.f90", fortran.text(declared))]:
        path = header.ROOT / "include" / name
        if not checks:
            path.write_text(text)
        elif path.read_text() != text:
            sys.exit(f"include/{name} is stale; run `make header`")
    baseline.update(declared, checks)


main("--check" in sys.argv)
