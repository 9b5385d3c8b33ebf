"""The table mf_host as the procedures of a Fortran type, and the functions through which C reaches them."""

from ..header import Header, Value
from . import raw, records
from .layout import comment, indented

EXTENTS = {"point": 3, "du": 3, "dv": 3, "dt": 3, "uv": 2}
# The callbacks that every host has. The template answers describe_failure.
REQUIRED = "body_count face_count face_id face use_count edge_use edge surface_point curve_point".split()


def parameters(callback: Value) -> tuple[Value, ...]:
    """Without the user pointer."""
    return (callback.parameters or ())[1:]


class Host:
    def __init__(self, header: Header) -> None:
        self.header = header
        self.all = [field for field in header.structs["mf_host"].fields if field.parameters]
        self.answered = [callback for callback in self.all if callback.base == "mf_status"]

    def bindings(self) -> list[str]:
        lines = []
        for callback in self.answered:
            name = callback.name
            lines += comment(records.in_fortran_terms(callback.doc).replace("be absent", "be left out"))
            lines.append(
                f"procedure(host_{name}), deferred :: {name}"
                if name in REQUIRED
                else f"procedure :: {name} => no_{name}"
            )
        return lines

    def table(self) -> list[str]:
        return [f"table%{callback.name} = c_funloc(on_{callback.name})" for callback in self.all]

    def dummy(self, callback: Value, parameter: Value) -> str:
        is_guess = callback.name.endswith("_closest")
        intent = "in" if parameter.is_const or not parameter.stars else "inout" if is_guess else "out"
        kind = f"type({parameter.base})" if parameter.base in self.header.structs else records.meaning(parameter).type
        extent = f"({EXTENTS[parameter.name]})" if parameter.name in EXTENTS else ""
        return f"{kind}, intent({intent}) :: {parameter.name}{extent}"

    def subroutine(self, name: str, callback: Value, first: list[str], body: list[str]) -> list[str]:
        own = parameters(callback)
        dummies = ["class(mf_host), intent(inout) :: self", *(self.dummy(callback, parameter) for parameter in own)]
        head = f"subroutine {name}({', '.join(['self', *(parameter.name for parameter in own)])})"
        return [head, *indented([*first, *dummies, *body]), f"end subroutine {name}", ""]

    def interfaces(self) -> list[str]:
        required = [callback for callback in self.answered if callback.name in REQUIRED]
        return [line for own in required for line in self.subroutine(f"host_{own.name}", own, ["import"], [])]

    def default(self, callback: Value) -> list[str]:
        body = ["call self%no_answer()"]
        for parameter in parameters(callback):
            if "intent(out)" not in self.dummy(callback, parameter):
                body.append(f"call ignore(storage_size({parameter.name}))")
            else:
                zero = f"{parameter.base}()" if parameter.base in self.header.structs else "0"
                body.append(f"{parameter.name} = {zero}")
        return self.subroutine(f"no_{callback.name}", callback, [], body)

    def trampoline(self, callback: Value) -> list[str]:
        own, declared, actuals, after = parameters(callback), [], [], []
        for parameter in own:
            name = parameter.name
            if parameter.base == "mf_exact":
                actuals.append("link%exact")
                after.append("call give_exact(link, exact)")
            elif parameter.base in self.header.structs:
                declared.append(f"type({parameter.base}) :: own_{name}")
                actuals.append(f"own_{name}")
                after += records.to_c(self.header.structs[parameter.base], f"own_{name}", name)
            elif records.meaning(parameter).from_c == "{}" or not parameter.stars:
                actuals.append(records.meaning(parameter).from_c.format(name))
            else:
                declared.append(f"{records.meaning(parameter).type} :: own_{name}")
                actuals.append(f"own_{name}")
                after.append(f"{name} = {records.meaning(parameter).to_c.format(f'own_{name}')}")
        name, c_parameters = f"on_{callback.name}", callback.parameters or ()
        body = [raw.dummy(self.header, parameter) for parameter in c_parameters]
        body += ["integer(c_int32_t) :: code", "type(host_link), pointer :: link", *declared]
        body += ["link => host_link_at(user)", f"call link%host%{callback.name}({', '.join(actuals)})"]
        body += ["code = link%code", "if (code /= MF_OK) return", *after] if after else ["code = link%code"]
        head = f"recursive function {name}({', '.join(p.name for p in c_parameters)}) result(code) bind(C, name='')"
        return [head, *indented(body), f"end function {name}", ""]

    def procedures(self) -> list[str]:
        defaults = [self.default(callback) for callback in self.answered if callback.name not in REQUIRED]
        return [line for lines in [*defaults, *map(self.trampoline, self.answered)] for line in lines]
