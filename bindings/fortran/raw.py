"""The header's structs and functions as they are, through iso_c_binding. The module keeps them private."""

from ..header import Function, Header, Struct, Value
from .layout import indented

KINDS = {
    "char": "character(kind=c_char)",
    "double": "real(c_double)",
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
    "mf_status": "integer(c_int32_t)",
    "uint64_t": "integer(c_int64_t)",
}
# Pointers to one number. Any other is to an array.
SCALARS = ("count", "edge", "face", "reversed", "t")


def name_of(c_name: str) -> str:
    return "c_" + c_name.removeprefix("mf_")


def struct(declared: Struct) -> list[str]:
    def component(field: Value) -> str:
        name = f"{field.name}({field.length})" if field.length else field.name
        if field.parameters is not None:
            return f"type(c_funptr) :: {name} = c_null_funptr"
        if field.stars:
            return f"type(c_ptr) :: {name} = c_null_ptr"
        return f"{KINDS[field.base]} :: {name}{' = 0' if field.name == 'reserved' else ''}"

    name = name_of(declared.name)
    return [f"type, bind(C) :: {name}", *indented(list(map(component, declared.fields))), f"end type {name}", ""]


def dummy(header: Header, parameter: Value, is_optional: bool = False) -> str:
    name, base, intent = parameter.name, parameter.base, "in" if parameter.is_const else "inout"
    if base in header.callbacks:
        return f"type(c_funptr), value :: {name}"
    if parameter.stars == 2:
        return f"type(c_ptr), intent(inout) :: {name}"
    if base in header.handles or base in ("void", "mf_host") or (base == "char" and is_optional):
        return f"type(c_ptr), value :: {name}"
    if base in header.structs:
        return f"type({name_of(base)}), intent({intent}) :: {name}"
    if not parameter.stars:
        return f"{KINDS[base]}, value :: {name}"
    return f"{KINDS[base]}, intent({intent}) :: {name}{'' if name in SCALARS else '(*)'}"


def interface(header: Header, function: Function) -> list[str]:
    name, parameters = name_of(function.name), function.parameters
    result = "type(c_ptr)" if function.result.stars else KINDS[function.result.base]
    dummies = [dummy(header, parameter, header.is_optional(function, parameter)) for parameter in parameters]
    return [
        f"function {name}({', '.join(parameter.name for parameter in parameters)}) bind(C, name='{function.name}')",
        *indented(["import", *dummies, f"{result} :: {name}"]),
        f"end function {name}",
        "",
    ]
