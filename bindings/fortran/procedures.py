"""A subroutine for each function of the header."""

from ..header import Function, Header, Value
from . import raw, records
from .layout import comment, indented

# For each function that fills arrays: the call that tells their sizes, and the field of it for each capacity.
NODES, ELEMENTS = {"capacity": "node_count"}, {"capacity": "element_count"}
SIZES = {
    "mf_check_get_element_scores": ("mf_check_get_info", ELEMENTS),
    "mf_check_get_failure_elements": ("mf_check_get_failure", ELEMENTS),
    "mf_mesh_get_element_labels": ("mf_mesh_get_info", ELEMENTS),
    "mf_mesh_get_elements": (
        "mf_mesh_get_info",
        {"shape_capacity": "element_count", "connectivity_capacity": "connectivity_length"},
    ),
    "mf_mesh_get_facets": ("mf_mesh_get_info", {"capacity": "facet_count"}),
    "mf_mesh_get_faces": ("mf_mesh_get_info", ELEMENTS),
    "mf_mesh_get_node_ids": ("mf_mesh_get_info", NODES),
    "mf_mesh_get_nodes": ("mf_mesh_get_info", NODES),
    "mf_mesh_get_set_members": ("mf_mesh_get_set", {"capacity": "member_count"}),
    "mf_mesh_get_ties": ("mf_mesh_get_info", NODES),
    "mf_modes_get_frequencies": ("mf_modes_get_info", {"capacity": "mode_count"}),
    "mf_reference_get_points": ("mf_reference_get_line", {"capacity": "point_count"}),
    "mf_study_get_element_scores": ("mf_study_get_candidate", ELEMENTS),
}
# The numbers for each item of an array, where they are more than one.
ROWS = {"coordinates": 3, "parameters": 2, "places": 2}
# What the integers of 64 bits in an array are. Those that `base` governs already count from 1.
ARRAYS = {
    "ids": "id",
    "faces": "id",
    "parts": "index",
    "connectivity": "count",
    "elements": "count",
    "members": "count",
}
POINTS = ("point", "centre", "corner", "opposite", "vector", "factors", "normal", "axis", "x_axis", "y_axis", "z_axis")


def allocation(array: str) -> list[str]:
    return [f"allocate ({array}, stat=shortage)", "if (lacks_memory(shortage, status, message)) return"]


class Wrapper:
    def __init__(self, header: Header, function: Function) -> None:
        self.header, self.function = header, function
        self.required: list[str] = []
        self.optional: list[str] = []
        self.dummies: list[str] = []
        self.locals = ["type(c_error) :: error", "integer(c_int32_t) :: code"]
        self.before = ["call begin(error)"]
        self.after: list[str] = []
        self.actuals: dict[str, str] = {}
        self.capacity = ""
        for parameter in function.parameters:
            self.actuals[parameter.name] = self.actual(parameter)

    def declare(self, kind: str, parameter: Value, extent: str = "") -> None:
        is_optional = self.header.is_optional(self.function, parameter) and not self.function.name.endswith("_free")
        (self.optional if is_optional else self.required).append(parameter.name)
        self.dummies.append(f"{kind}{', optional' if is_optional else ''} :: {parameter.name}{extent}")

    def actual(self, parameter: Value) -> str:
        """Declares a parameter, and returns what C gets for it."""
        name, base = parameter.name, parameter.base
        if base == "mf_error":
            return "error"
        if base == "mf_monitor":
            self.declare("class(mf_monitor), intent(inout), target", parameter)
            self.locals.append("type(monitor_link), target :: link")
            return "monitor_table(monitor, link)"
        if base in self.header.handles:
            return self.handle(parameter)
        if base in self.header.structs:
            self.declare(f"type({base}), intent(out)", parameter)
            self.locals.append(f"type({raw.name_of(base)}) :: given")
            self.before.append("given%struct_size = c_sizeof(given)")
            self.after += records.from_c(self.header.structs[base], "given", name)
            return "given"
        if base == "char":
            return self.text(parameter)
        if parameter.stars and name not in raw.SCALARS:
            return self.input_array(parameter) if parameter.is_const else self.output_array(parameter)
        return self.number(parameter)

    def handle(self, parameter: Value) -> str:
        name, is_freed = parameter.name, self.function.name.endswith("_free")
        intent = "out" if parameter.stars == 2 else "inout" if is_freed else "in"
        self.declare(f"type({parameter.base}), intent({intent})", parameter)
        if is_freed:
            self.after.append(f"{name}%handle = c_null_ptr")
        if name not in self.optional:
            return f"{name}%handle"
        self.locals.append(f"type({parameter.base}) :: own_{name}")
        self.before.append(f"if (present({name})) own_{name} = {name}")
        return f"own_{name}%handle"

    def text(self, parameter: Value) -> str:
        name = parameter.name
        self.declare("character(len=*), intent(in)", parameter)
        if name not in self.optional:
            return f"trim({name}) // c_null_char"
        self.locals.append(f"character(kind=c_char), allocatable, target :: own_{name}(:)")
        return f"optional_text({name}, own_{name})"

    def number(self, parameter: Value) -> str:
        name = parameter.name
        if name == "base":
            return "1_c_int32_t"
        if name.endswith("capacity"):
            self.capacity = self.sizes(name)
            return self.capacity
        if name == "count" and not parameter.stars:
            counted = next(other.name for other in self.function.parameters if other.name in ROWS)
            self.capacity = f"ubound({counted}, 2, c_int64_t)"
            return self.capacity
        meaning = records.meaning(parameter)
        self.declare(f"{meaning.type}, intent({'out' if parameter.stars else 'in'})", parameter)
        if not parameter.stars:
            return meaning.to_c.format(name)
        self.locals.append(f"{raw.KINDS[parameter.base]} :: given")
        self.before += ["given = 0", f"{name} = {meaning.zero}"]
        self.after.append(f"{name} = {meaning.from_c.format('given')}")
        return "given"

    def sizes(self, capacity: str) -> str:
        name, fields = SIZES[self.function.name]
        if not self.capacity:
            *same, info, _ = self.header.functions[name].parameters
            actuals = ", ".join(self.actuals[parameter.name] for parameter in same)
            self.locals.append(f"type({raw.name_of(info.base)}) :: sizes")
            self.before += [
                "sizes%struct_size = c_sizeof(sizes)",
                f"if (failed({raw.name_of(name)}({actuals}, sizes, error), error, status, message)) return",
            ]
        return f"sizes%{fields[capacity]}"

    def input_array(self, parameter: Value) -> str:
        name = parameter.name
        self.declare("real(c_double), intent(in)", parameter, "(3)" if name in POINTS else "(:, :)")
        if name not in POINTS:
            self.before.append(
                f"if (has_other_rows('{name}', ubound({name}, 1), {ROWS[name]}, status, message)) return"
            )
        return name

    def output_array(self, parameter: Value) -> str:
        name = parameter.name
        meaning = records.meaning(Value(ARRAYS[name], "int64_t") if parameter.base == "int64_t" else parameter)
        extent, rank = (f"{ROWS[name]}, {self.capacity}", "(:, :)") if name in ROWS else (self.capacity, "(:)")
        self.declare(f"{meaning.type}, allocatable, intent(out)", parameter, rank)
        self.locals.append(f"{raw.KINDS[parameter.base]}, allocatable :: own_{name}{rank}")
        if not any("shortage" in line for line in self.locals):
            self.locals.append("integer :: shortage")
        self.before += allocation(f"own_{name}({extent})")
        if meaning.from_c == "{}":
            self.after.append(f"call move_alloc(own_{name}, {name})")
        else:
            self.after += [*allocation(f"{name}({extent})"), f"{name}{rank} = {meaning.from_c.format(f'own_{name}')}"]
        return f"own_{name}"

    def lines(self) -> list[str]:
        name = self.function.name
        body = [*self.dummies, "integer, intent(out), optional :: status"]
        body += ["character(len=*), intent(out), optional :: message", *self.locals, *self.before]
        body.append(f"code = {raw.name_of(name)}({', '.join(self.actuals.values())})")
        body += ["if (failed(code, error, status, message)) return", *self.after]
        return [
            *comment(records.in_fortran_terms(self.function.doc)),
            f"recursive subroutine {name}({', '.join([*self.required, *self.optional, 'status', 'message'])})",
            *indented(body),
            f"end subroutine {name}",
            "",
        ]
