"""Writes a C host from the header that spoils each argument of each function in turn, so that none can be missed."""

from conftest import ROOT, SANITIZED

from bindings import header

HEADER = header.read()
# By parameter, or by function and parameter. They are sound for the objects of tests/c/arguments.h.
SOUND = {
    "host": "&host", "monitor": "&monitor", "error": "&error", "callback": "no_mesher", "user": "&kernel",
    "preset": '"crash"', "toml": "\"version = 1\\ncriterion = [{ measure = 'max_length', max = 2 }]\"",
    "name": '"seed"', "value": '"1"', "path": '"out.inp"', "folder": '"stored"', "part": '"ring.inp"',
    "coordinates": "CORNERS[0]", "point": "CORNERS[0]", "centre": "CORNERS[0]", "connectivity": "QUAD",
    "count": "2", "shape": "MF_QUAD4", "base": "0", "index": "0", "candidate": "0",
    "edge": "FIRST_EDGE_ID", "face": "FACE_ID",
    "weight": "1", "size": "1", "radius": "1", "min": "1", "max": "3", "first": "2",
    ("mf_options_set_number", "value"): "1", ("mf_mesh_add_elements", "count"): "1",
    ("mf_criteria_new_from_file", "path"): '"criteria.toml"', ("mf_mesh_new_from_file", "path"): '"ring.inp"',
    ("mf_reference_edit_from_file", "path"): '"reference.toml"', ("mf_reference_write", "path"): '"lines.toml"',
    ("mf_study_add_external", "mesher"): '"mesher.toml"',
    **{(f"mf_{what}_write_drawing", "path"): '"out.svg"' for what in ("geometry", "reference", "mesh")},
    **{(f"mf_{what}_report", "path"): '"out.html"' for what in ("study_write", "study_write_stored", "check_write")},
    ("mf_mesh_new_filled", "surface"): "closed", ("mf_mesh_get_facets", "mesh"): "solid",
    **{(f"mf_mesh_get_{what}", "mesh"): "tied" for what in ("ties", "faces", "removed")},
    "kind": "MF_SET_OF_NODES", "components": "1", "values": "SIZES", "members": "QUAD", "marked": '"size"',
    ("mf_mesh_set_parts", "ids"): "QUAD",
    ("mf_mesh_set_field", "count"): "8", ("mf_mesh_set_parts", "count"): "4", ("mf_mesh_add_set", "count"): "4",
    **{(f"mf_mesh_{what}", "name"): '"size"' for what in ("get_field_values", "estimate", "new_damaged")},
    **{(f"mf_mesh_{what}", "mesh"): "sized_plate" for what in ("get_field", "get_field_values", "estimate")},
    ("mf_mesh_new_damaged", "name"): '"damage"', ("mf_mesh_new_from_patches", "geometry"): "patch",
    ("mf_mesh_new_from_sizes", "callback"): "even_size",
    **{name: "UP" for name in ("axis", "normal", "vector", "z_axis")}, "x_axis": "CORNERS[1]", "y_axis": "CORNERS[3]",
    "corner": "CORNERS[0]", "opposite": "SIZES", "factors": "SIZES", "top_radius": "0", "tube_radius": "0.5",
    "degrees": "90", "operation": "MF_UNION", "places": "SIZES + 1",
    "x": "fresh()", "y": "fresh()", "through_x": "fresh()", "through_y": "fresh()",
    **{(name, "profile"): "drawn" for name in HEADER.functions if name.startswith(("mf_profile_a", "mf_profile_s"))},
    ("mf_modes_new_from_mesh", "mesh"): "shaken", ("mf_mesh_append", "z_axis"): "(double[]){0, 0, 10}",
    ("mf_model_new_nurbs_face", "surface"): "&square", ("mf_model_new_from_file", "path"): '"model.toml"',
}  # fmt: skip
EXTREMES = ["-1", "INT64_MIN", "INT64_MAX"]
WRONG_NUMBERS = {
    "count": EXTREMES, "index": [*EXTREMES, "1000"], "candidate": [*EXTREMES, "1"], "edge": EXTREMES, "face": EXTREMES,
    "shape": ["0", "-1", "99", "INT32_MAX"], "base": ["-1", "2"], "min": ["4"], "max": ["0"], "first": ["0", "4"],
    "kind": ["0", "3", "-1"], "operation": ["0", "4"], "components": ["0", "-1", "INT32_MAX"],
}  # fmt: skip


def is_output(parameter):
    is_object = parameter.base in HEADER.handles and parameter.stars == 1
    return parameter.stars and not (parameter.is_const or is_object or parameter.name in ("error", "user"))


def sound_arguments(function):
    outputs = [parameter for parameter in function.parameters if is_output(parameter)]

    def sound(parameter):
        if (function.name, parameter.name) in SOUND:
            return SOUND[function.name, parameter.name]
        if parameter in outputs and parameter.base in HEADER.structs:
            return f"sized(0, sizeof({parameter.base}))"
        if parameter in outputs:
            return f"(void *)outputs[{outputs.index(parameter)}]"
        if parameter.base in HEADER.handles:
            return "sized_plate" if parameter.name in ("source", "background") else parameter.base.removeprefix("mf_")
        return "ROOM" if parameter.name.endswith("capacity") else SOUND[parameter.name]

    return {parameter.name: sound(parameter) for parameter in function.parameters}


def other_handles(parameter):
    return [f"(void *){kind.removeprefix('mf_')}" for kind in HEADER.handles if kind != parameter.base]


def faults(function, parameter):
    """Wrong values, each with words that the message must hold."""
    name, base = parameter.name, parameter.base
    if (parameter.stars or base in HEADER.callbacks) and not HEADER.is_optional(function, parameter):
        yield "NULL", f"{name} is null"
    if base in HEADER.handles and parameter.stars == 1:
        yield from ((other, f"is no {base}") for other in other_handles(parameter))
    elif base in HEADER.structs and name != "error":
        yield from ((f"sized(0, {size})", "struct_size") for size in (0, 8, 20))
    elif base == "char" and parameter.is_const and name in ("name", "value", "preset", "toml", "marked"):
        yield '"\\xff"', "UTF-8"
    elif name == "ids" and parameter.is_const:
        yield from ((f"(int64_t[]){{0, 1, 2, {wrong}}}", "part") for wrong in EXTREMES[:2])
    # A field may hold any number, and what uses it checks it.
    elif base == "double" and parameter.is_const and name != "values":
        yield from ((f"(double[]){{0, {wrong}, 0, 1, 1, 0}}", "") for wrong in ("NAN", "INFINITY", "1e300"))
    elif base == "int64_t" and parameter.is_const:
        yield from ((f"(int64_t[]){{0, 1, 2, {wrong}}}", "names node") for wrong in [*EXTREMES, "8"])
    elif base == "double" and not parameter.stars:
        yield from ((wrong, "") for wrong in ("NAN", "INFINITY", "-INFINITY"))
    elif name.endswith("capacity"):
        yield from ((wrong, "are needed") for wrong in ("0", "-1", "INT64_MIN"))
    elif base.startswith("int") and not parameter.stars:
        yield from ((wrong, "") for wrong in WRONG_NUMBERS[name])


def checks(function):
    sound = sound_arguments(function)

    def call(**changed):
        return f"{function.name}({', '.join({**sound, **changed}.values())})"

    yield f"CHECK(api->{function.name.removeprefix('mf_')} == {function.name});"
    if function.name.endswith("_free"):
        (handle,) = function.parameters
        yield f"CHECK({function.name}(NULL) == MF_OK);"
        yield from (f"CHECK({function.name}({other}) == MF_BAD_ARGUMENT);" for other in other_handles(handle))
        return
    if function.result.stars:
        return
    for parameter in function.parameters:
        for wrong, words in faults(function, parameter):
            yield f'SPOILED({call(**{parameter.name: wrong})}, "{words}");'
    # The sound call shows that nothing else was wrong, and that every object is still good.
    optional = [parameter.name for parameter in function.parameters if HEADER.is_optional(function, parameter)]
    for changed in [{}, *({name: "NULL"} for name in optional)]:
        yield f"CHECK({call(**changed)} == MF_OK);"
        yield from (f"CHECK(!{own.base}_free(made()));" for own in function.parameters if own.stars == 2)
    for info in function.parameters:
        if info.name == "info":
            shorter = call(info="fenced(0, outputs[1], size)")
            yield f"for (size_t size = 16; size <= sizeof({info.base}); size += 8) OK({shorter});"


def test_each_wrong_argument_of_each_function_is_refused_and_changes_nothing(bench):
    lines = ['#include "arguments.h"', "int main(void) {", "const mf_api *api = mf_library_get_api(MF_API_VERSION);"]
    lines += ["set_up_once();", "tear_down();"]
    for function in HEADER.functions.values():
        lines += ["set_up();", *checks(function), "tear_down();"]
    source = bench.write("arguments.c", "\n".join([*lines, "}\n"]))
    bench.run(bench.build(source, f"-I{ROOT / 'tests/c'}", "-O0", *SANITIZED))
    print(len(HEADER.functions), "functions,", sum("SPOILED" in line or "BAD" in line for line in lines), "wrong calls")
