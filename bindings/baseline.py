"""tests/baseline.txt: what programs may rely on, one fact to a line. Lines are added, and never taken away."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from . import plugin
from .header import ROOT, Header, listed

PATH = ROOT / "tests/baseline.txt"


def layouts(header: Header) -> list[str]:
    """As the C compiler has them, on a machine of 64 bits."""
    members = [(struct.name, field.name, field.type) for struct in header.structs.values() for field in struct.fields]
    # Its room may be given a meaning.
    members = [member for member in members if member[1] != "reserved"]
    members += [("mf_api", function.name.removeprefix("mf_"), "function") for function in plugin.table(header)]
    lines = [
        f'printf("field {struct}.{name} at %zu: {kind}\\n", offsetof({struct}, {name}));'
        for struct, name, kind in members
    ]
    lines += [f'_Static_assert(sizeof({name}) % 8 == 0, "it grows by eight bytes");' for name in header.structs]
    source = "\n".join(["#include <stdio.h>", '#include "meshfront_plugin.h"', "int main(void) {", *lines, "}"])
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "layouts"
        subprocess.run(["cc", f"-I{ROOT / 'include'}", "-xc", "-", "-o", program], input=source, text=True, check=True)
        return subprocess.run([program], capture_output=True, text=True, check=True).stdout.splitlines()


def options() -> list[str]:
    """From the page that a test keeps true."""
    facts = []
    for name, values in re.findall(r"^\| `([\w.]+)` \| .*? \| (.*?) \|", (ROOT / "docs/options.md").read_text(), re.M):
        choices = values.split(", ") if re.fullmatch(r"[\w.]+(, [\w.]+)+", values) else []
        facts += [f"option {name}", *(f"option {name} = {choice}" for choice in choices)]
    return facts


def subroutines() -> list[str]:
    source = (ROOT / "src/ffi/job/mod.rs").read_text()
    return [
        f"symbol {name}: {', '.join(re.findall(r': ([^,]+)', ' '.join(parameters.split())))}"
        for name, parameters in re.findall(r'extern "C" fn (\w+)\((.*?)\)', source, re.S)
    ]


def facts(header: Header) -> list[str]:
    return [
        *(f"constant {constant.name} = {constant.value}" for constant in header.constants),
        *(f"callback {name}: {callback.type}" for name, callback in header.callbacks.items()),
        *(f"symbol {name}: {own.result.type} ({listed(own.parameters)})" for name, own in header.functions.items()),
        "symbol mf_library_get_api: const mf_api * (int32_t version)",
        *subroutines(),
        *layouts(header),
        *options(),
    ]


def update(header: Header, checks: bool, path: Path = PATH) -> None:
    recorded, current = path.read_text().splitlines(), facts(header)
    if lost := [fact for fact in recorded if fact not in current]:
        sys.exit("\n  ".join(["the interface may only grow, but this has changed or gone:", *lost]))
    if new := [fact for fact in current if fact not in recorded]:
        if checks:
            sys.exit("\n  ".join([f"{path.name} lacks this; run `make header`:", *new]))
        path.write_text("\n".join([*recorded, *new, ""]))
