"""meshfront.f90: the template beside this file, with the parts that follow from the header filled in."""

import re
from pathlib import Path

from ..header import Header
from . import callbacks, procedures, raw, records
from .layout import comment, fitted

TEMPLATE = (Path(__file__).parent / "template.f90").read_text()
# The template converts these itself.
STRUCTS_IN_TEMPLATE = ("mf_error", "mf_monitor", "mf_exact")


def check_template(header: Header) -> None:
    for name in STRUCTS_IN_TEMPLATE:
        for field in header.structs[name].fields:
            if field.name != "reserved" and not re.search(rf"\b{name.removeprefix('mf_')}%{field.name}\b", TEMPLATE):
                raise ValueError(f"template.f90 lacks the field {field.name} of {name}")
    watchers = [field for field in header.structs["mf_monitor"].fields if field.parameters]
    for callback in [*watchers, *header.callbacks.values()]:
        name, parameters = callback.name.removeprefix("mf_"), ", ".join(p.name for p in callback.parameters or ())
        if f"on_{name}({parameters})" not in TEMPLATE:
            raise ValueError(f"template.f90 lacks on_{name}({parameters})")


def text(header: Header) -> str:
    check_template(header)
    plain = [struct for name, struct in header.structs.items() if name not in (*STRUCTS_IN_TEMPLATE, "mf_host")]
    generated = [function for name, function in header.functions.items() if f"subroutine {name}(" not in TEMPLATE]
    host = callbacks.Host(header)
    parts = {
        "public": [f"public :: {name}" for name in header.functions],
        "constants": [
            line
            for constant in header.constants
            for line in [*comment(constant.doc), f"integer, parameter, public :: {constant.name} = {constant.value}"]
        ],
        "handles": [line for name, doc in header.handles.items() for line in records.handle(name, doc)],
        "records": [line for struct in plain for line in records.definition(struct)],
        "structs": [line for struct in header.structs.values() for line in raw.struct(struct)],
        "functions": [line for function in header.functions.values() for line in raw.interface(header, function)],
        "host bindings": host.bindings(),
        "host interfaces": host.interfaces(),
        "host table": host.table(),
        "host procedures": host.procedures(),
        "procedures": [line for function in generated for line in procedures.Wrapper(header, function).lines()],
    }

    def filled(mark: re.Match[str]) -> str:
        return "\n".join(fitted(mark[1] + line) if line else "" for line in parts.pop(mark[2])).rstrip()

    module = re.sub(r"^( *)!@(.*)$", filled, TEMPLATE, flags=re.M)
    if parts:
        raise ValueError(f"template.f90 has no place for {sorted(parts)}")
    return module
