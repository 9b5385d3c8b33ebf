"""What the installed library shows to the world, and what it is made of."""

import json
import re
from dataclasses import replace

import pytest
from conftest import PREFIX, ROOT
from license_expression import AND, OR, get_spdx_licensing

from bindings import baseline, fortran, header

PERMISSIVE = {"0BSD", "Apache-2.0", "Apache-2.0 WITH LLVM-exception", "BSD-2-Clause", "BSD-3-Clause", "ISC", "MIT"}
PERMISSIVE |= {"Unicode-3.0", "Unlicense", "Zlib"}
# cbindgen writes the header, and is no part of the library.
FOR_TESTS = PERMISSIVE | {"MPL-2.0"}


def exports(bench, library):
    return set(bench.run("nm", "-D", "--defined-only", "--format=just-symbols", library).split())


@pytest.mark.parametrize("library", [PREFIX / "lib/libmeshfront.so", ROOT / "target/release/libmeshfront.so"])
def test_the_library_exports_the_recorded_symbols_and_no_other(bench, library):
    recorded = set(re.findall(r"^symbol (mf_\w+):", baseline.PATH.read_text(), flags=re.M))
    assert exports(bench, library) == recorded
    assert "NODELETE" in bench.run("readelf", "-d", library)


def test_the_libraries_have_their_sonames_and_need_little(bench):
    def dynamic(name, tag):
        return re.findall(rf"\({tag}\).*\[(.*)\]", bench.run("readelf", "-d", PREFIX / "lib" / name))

    for name in ("libmeshfront.so", "libmeshfront_occt.so"):
        assert dynamic(name, "SONAME") == [f"{name}.1"]
    assert all(re.match(r"lib(c|m|dl|pthread|gcc_s)\.so|ld-", name) for name in dynamic("libmeshfront.so", "NEEDED"))
    declared = set(re.findall(r"(mf_occt_\w+)\(", (PREFIX / "include/meshfront_occt.h").read_text()))
    assert exports(bench, PREFIX / "lib/libmeshfront_occt.so") == declared


def test_the_baseline_notices_each_kind_of_break_and_takes_growth(tmp_path):
    now, copy = header.read(), tmp_path / "baseline.txt"
    recorded = baseline.PATH.read_text()
    for old, earlier in [
        ("mf_error.status at 8", "mf_error.status at 12"),
        ("mf_api.mesh_new at ", "mf_api.mesh_new at 1"),
        ("MF_BUSY = 9", "MF_BUSY = 10"),
        ("option seed", "option germ"),
        ("option elements = tri", "option elements = trias"),
        ("symbol mf_mesh_free: mf_status", "symbol mf_mesh_free: void"),
    ]:
        copy.write_text(recorded.replace(old, earlier))
        with pytest.raises(SystemExit, match=f"may only grow.*\n.*{earlier}"):
            baseline.update(now, False, copy)
    copy.write_text(recorded.replace("option seed\n", ""))
    with pytest.raises(SystemExit, match="lacks this.*\n  option seed"):
        baseline.update(now, True, copy)
    baseline.update(now, False, copy)
    assert sorted(copy.read_text().splitlines()) == sorted(recorded.splitlines())


def test_the_fortran_module_follows_a_change_of_the_header_or_refuses_it():
    now = header.read()

    def with_field(struct, declaration):
        grown = replace(now.structs[struct], fields=(*now.structs[struct].fields, header.value_of(declaration)))
        return fortran.text(replace(now, structs={**now.structs, struct: grown}))

    assert "info%weld_count = narrowed(given%weld_count)" in with_field("mf_mesh_info", "int64_t weld_count")
    for struct, declaration in [("mf_mesh_info", "int64_t weld"), ("mf_exact", "double c")]:
        with pytest.raises(ValueError, match=declaration.split()[1]):
            with_field(struct, declaration)


def is_allowed(licence, allowed):
    def holds(term):
        if isinstance(term, AND | OR):
            return (all if isinstance(term, AND) else any)(map(holds, term.args))
        return str(term) in allowed

    return bool(licence) and holds(get_spdx_licensing().parse(licence.replace("/", " OR ")))


def test_every_dependency_has_a_licence_on_the_list(bench):
    assert is_allowed("GPL-2.0-only OR MIT", PERMISSIVE) and not is_allowed("MIT AND GPL-2.0-only", PERMISSIVE)
    cargo = ["--locked", "--all-features", "--manifest-path", ROOT / "Cargo.toml"]
    packages = json.loads(bench.run("cargo", "metadata", "--format-version=1", *cargo))["packages"]
    tree = bench.run("cargo", "tree", "--edges=normal,build", "--target=all", "--prefix=none", *cargo)
    shipped = {line.split()[0] for line in tree.splitlines()}
    assert "nalgebra" in shipped and len(packages) > len(shipped)
    for package in packages:
        name, licence = package["name"], package["license"]
        assert is_allowed(licence, PERMISSIVE if name in shipped else FOR_TESTS), f"{name}: {licence}"
