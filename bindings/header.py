"""The declarations of meshfront.h, in the regular form that cbindgen gives them."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DOC = r"(?:/\*\*((?:(?!\*/).)*)\*/\s*)?"


@dataclass(frozen=True)
class Value:
    """A parameter or a field. A callback has `parameters`, and its result as its type."""

    name: str
    base: str
    is_const: bool = False
    stars: int = 0
    length: int = 0
    parameters: "tuple[Value, ...] | None" = None
    doc: str = ""

    @property
    def type(self) -> str:
        own = f"{'const ' if self.is_const else ''}{self.base}{' ' if self.stars else ''}{'*' * self.stars}"
        if self.parameters is not None:
            return f"{own} (*)({listed(self.parameters)})"
        return f"{own}[{self.length}]" if self.length else own

    @property
    def declaration(self) -> str:
        return f"{self.type}{'' if self.type.endswith('*') else ' '}{self.name}"


@dataclass(frozen=True)
class Function:
    name: str
    result: Value
    parameters: tuple[Value, ...]
    doc: str


@dataclass(frozen=True)
class Struct:
    name: str
    fields: tuple[Value, ...]
    doc: str


@dataclass(frozen=True)
class Constant:
    name: str
    value: int
    doc: str


@dataclass(frozen=True)
class Header:
    constants: list[Constant]
    handles: dict[str, str]
    structs: dict[str, Struct]
    callbacks: dict[str, Value]
    functions: dict[str, Function]

    def is_optional(self, function: Function, parameter: Value) -> bool:
        """Whether the parameter may be NULL."""
        is_setting = parameter.base in ("mf_options", "mf_criteria") and parameter.is_const
        return (
            parameter.name in ("error", "monitor", "user", "part", "marked", "outline")
            or (is_setting and not function.name.startswith(parameter.base))
            or function.name.endswith("_free")
        )


def listed(parameters: tuple[Value, ...]) -> str:
    return ", ".join(parameter.declaration for parameter in parameters) or "void"


def prose(comment: str) -> str:
    return " ".join(re.sub(r"^\s*\*", "", comment, flags=re.M).split())


def parameters_of(text: str) -> tuple[Value, ...]:
    return () if text == "void" else tuple(value_of(part) for part in text.split(","))


def value_of(text: str, comment: str = "") -> Value:
    text = " ".join(text.replace("struct ", "").split())
    if callback := re.fullmatch(r"(\w+) \(\*(\w+)\)\((.*)\)", text):
        return Value(callback[2], callback[1], parameters=parameters_of(callback[3]), doc=prose(comment))
    if plain := re.fullmatch(r"(const )?(\w+) (\**)(\w+)(?:\[(\d+)\])?", text):
        return Value(plain[4], plain[2], bool(plain[1]), len(plain[3]), int(plain[5] or 0), doc=prose(comment))
    raise ValueError(f"meshfront.h: cannot read the declaration {text!r}")


def read() -> Header:
    text = (ROOT / "include/meshfront.h").read_text()

    def find(pattern: str, within: str = text) -> list[tuple[str, ...]]:
        return re.findall(DOC + pattern, within, flags=re.S | re.M)

    functions = {}
    for doc, head, parameters in find(r"^(\w[\w ]*?[ *]mf_\w+)\(([^)]*)\);"):
        result = value_of(head)
        functions[result.name] = Function(result.name, result, parameters_of(parameters), prose(doc))
    structs = {}
    for doc, name, body in find(r"^typedef struct (\w+) \{(.*?)^\}"):
        fields = tuple(value_of(field, comment) for comment, field in find(r"(\w[^;]*);", body))
        structs[name] = Struct(name, fields, prose(doc))
    callbacks = [value_of(declaration, doc) for doc, declaration in find(r"^typedef (\w+ \(\*[^;]*);")]
    return Header(
        constants=[Constant(name, int(value), prose(doc)) for doc, name, value in find(r"^#define (\w+) (-?\d+)$")],
        handles={name: prose(doc) for doc, name in find(r"^typedef struct (\w+) \w+;")},
        structs=structs,
        callbacks={callback.name: callback for callback in callbacks},
        functions=functions,
    )
