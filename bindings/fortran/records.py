"""The header's structs as Fortran users see them: strings, logicals, default integers, and indices from 1."""

import re
from dataclasses import dataclass

from ..header import Struct, Value
from .layout import comment, indented

IDS = ("id", "edge", "face", "faces", "vertex", "vertices")
INDICES = ("body", "candidate", "index", "loop_index", "selected", "worst_element")
FLAG = re.compile(r"(has|is)_\w+|\w+_periodic|degenerate|on_front|reversed|unsorted|valid")


@dataclass(frozen=True)
class Meaning:
    type: str
    zero: str
    # Expressions, with {} for the value.
    from_c: str
    to_c: str


def meaning(value: Value) -> Meaning:
    """Of a number. An integer of 64 bits must show by its name what it is."""
    if value.base == "double":
        return Meaning("real(c_double)", "0", "{}", "{}")
    if value.base == "int32_t" and FLAG.fullmatch(value.name):
        return Meaning("logical", ".false.", "{} /= 0", "merge(1_c_int32_t, 0_c_int32_t, {})")
    if value.base == "int32_t":
        return Meaning("integer", "0", "int({})", "int({}, c_int32_t)")
    if value.name in IDS:
        return Meaning("integer(mf_id)", "0", "{}", "{}")
    if value.name in INDICES:
        return Meaning("integer", "0", "narrowed({} + 1)", "int({}, c_int64_t) - 1")
    if re.fullmatch(r"\w*count|\w+_length|genus", value.name):
        return Meaning("integer", "0", "narrowed({})", "int({}, c_int64_t)")
    raise ValueError(f"{__name__} does not know whether {value.declaration} is an id, an index or a count")


def in_fortran_terms(doc: str) -> str:
    for pattern, words in [
        (r"\(counted from 0; -1 for none\)", "(0 for none)"),
        (r", counted from 0; -1 ", "; 0 "),
        (r"; -1 if", "; 0 if"),
        (r"\b1 if (.*?)(; else 0|[,;] 0 (if|for) .*)\.", r"True if \1."),
        (r"\bNot 0\b", "True"),
        (r"\bnot 0\b", "true"),
        (r" The (first node|first|first node or element) is `base`, 0 or 1\.", ""),
        (r",? which holds `capacity`( \w+)?", ""),
        (r" Each array holds `capacity` \w+\.", ""),
        (r" The library zeroes it, sets its size, and has the host fill the rest\.", ""),
        (r"`count` ", ""),
        (r"\bNULL\b", "absent"),
    ]:
        doc = re.sub(pattern, words, doc)
    return doc


def shown(struct: Struct) -> list[Value]:
    return [field for field in struct.fields if field.name not in ("struct_size", "reserved")]


def handle(name: str, doc: str) -> list[str]:
    return [*comment(doc), f"type, public :: {name}", "  type(c_ptr) :: handle = c_null_ptr", f"end type {name}", ""]


def definition(struct: Struct) -> list[str]:
    lines = []
    for field in shown(struct):
        lines += comment(in_fortran_terms(field.doc))
        if field.base == "char":
            lines.append(f"character(len=:), allocatable :: {field.name}")
        else:
            extent = f"({field.length})" if field.length else ""
            lines.append(f"{meaning(field).type} :: {field.name}{extent} = {meaning(field).zero}")
    head = f"type, public :: {struct.name}"
    return [*comment(in_fortran_terms(struct.doc)), head, *indented(lines), f"end type {struct.name}", ""]


def from_c(struct: Struct, source: str, target: str) -> list[str]:
    return [
        f"call take_text({source}%{field.name}, {target}%{field.name})"
        if field.base == "char"
        else f"{target}%{field.name} = {meaning(field).from_c.format(f'{source}%{field.name}')}"
        for field in shown(struct)
    ]


def to_c(struct: Struct, source: str, target: str) -> list[str]:
    return [
        f"{target}%{field.name} = {meaning(field).to_c.format(f'{source}%{field.name}')}" for field in shown(struct)
    ]
