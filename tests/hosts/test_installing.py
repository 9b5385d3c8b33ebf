"""The ways to get the library and the command, each used outside the checkout."""

import json
import shutil

import pytest
from conftest import PREFIX, ROOT

PROJECT = """cmake_minimum_required(VERSION 3.16)
project(host C CXX Fortran)
set(CMAKE_CXX_STANDARD 17)
find_package(meshfront 0.1 REQUIRED COMPONENTS occt fortran)
foreach(entry "shared;minimal.c;meshfront" "static;minimal.c;static" "legacy;legacy.f;meshfront"
              "solver;solver.f90;fortran" "step;step.cpp;meshfront")
  list(GET entry 0 name)
  list(GET entry 1 source)
  list(GET entry 2 library)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE meshfront::${library} m)
endforeach()
target_link_libraries(step PRIVATE meshfront::occt)
add_custom_target(command ALL meshfront::command mesh ../rounded.step --size 8 --candidates 1 -o command.bdf)
"""
STEP = """#include <iostream>
#include <meshfront_occt.hpp>
int main() { std::cout << meshfront::occt::from_file("inch.step").info().volume; }
"""


@pytest.fixture
def outsider(bench):
    del bench.environment["LD_LIBRARY_PATH"]
    for name in ("minimal.c", "legacy.f", "solver.f90"):
        shutil.copy(ROOT / "examples_c" / name, bench.folder)
    bench.make_parts()
    return bench


def test_a_cmake_project_builds_against_a_copy_that_has_been_moved(outsider):
    moved = shutil.copytree(PREFIX, outsider.folder / "moved prefix", symlinks=True)
    outsider.write("CMakeLists.txt", PROJECT)
    outsider.write("step.cpp", STEP)
    outsider.run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={moved}")
    outsider.run("cmake", "--build", "build")
    assert str(moved) in outsider.run("ldd", "build/shared")
    assert "meshfront" not in outsider.run("ldd", "build/static")
    assert outsider.run("build/shared") == outsider.run("build/static") != ""
    assert "100 ELEMENTS" in outsider.run("build/legacy") and "0 fail" in outsider.run("build/solver")
    assert outsider.run("build/step") == "6000" and "CQUAD4" in (outsider.folder / "build/command.bdf").read_text()

    outsider.write("CMakeLists.txt", PROJECT.replace("0.1", "99"))
    assert "requested version" in " ".join(outsider.attempt("cmake", "-B", "build").stderr.split())


def test_a_pkg_config_line_builds_a_host(outsider):
    line = (
        "cc minimal.c $(pkg-config --cflags --libs meshfront) -lm -Wl,-rpath,$(pkg-config --variable=libdir meshfront)"
    )
    assert outsider.run("sh", "-c", f"{line} && ./a.out").startswith("Selected")


def test_a_staged_tree_keeps_odd_names_and_can_be_removed(bench):
    prefix, stage = "/opt/a b&c'd|e", bench.folder / "stage"
    folders = [f"PREFIX={prefix}", f"LIBDIR={prefix}/lib64", f"DESTDIR={stage}"]
    bench.run("make", "-C", ROOT, "install", "FORTRAN=no", *folders)
    bench.environment["PKG_CONFIG_PATH"] = f"{stage}{prefix}/lib64/pkgconfig"
    assert bench.flags("--cflags", "--libs", "meshfront") == [f"-I{prefix}/include", f"-L{prefix}/lib64", "-lmeshfront"]
    assert list(stage.rglob("meshfront.f90")) and not list(stage.rglob("*.mod"))
    bench.run("make", "-C", ROOT, "uninstall", *folders)
    assert [path for path in stage.rglob("*") if not path.is_dir()] == []


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and ".git" not in path.relative_to(folder).parts)
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def what_cargo_builds(bench, folder):
    listing = bench.run("cargo", "metadata", "--format-version=1", "--locked", "--manifest-path", folder / "Cargo.toml")
    metadata = json.loads(listing.replace(f"{folder}/", ""))
    root = metadata["resolve"]["root"]
    (own,) = (package for package in metadata["packages"] if package["id"] == root)
    resolved = {
        "own" if node["id"] == root else node["id"]: (node["deps"], node["features"])
        for node in metadata["resolve"]["nodes"]
    }
    return sorted(own["targets"], key=lambda target: target["src_path"]), own["features"], resolved


def test_cargo_installs_a_command_that_meshes_step(outsider):
    # Unoptimised, it builds in a quarter of the time.
    cargo = {"CARGO_TARGET_DIR": str(ROOT / "target/quick"), "CARGO_PROFILE_DEV_OPT_LEVEL": "0"}
    cargo |= {"CARGO_PROFILE_DEV_DEBUG": "0", "CARGO_INCREMENTAL": "0"}
    source = shutil.copytree(ROOT, outsider.folder / "source", ignore=shutil.ignore_patterns(".git", "target"))

    def commit():
        for step in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=", "commit", "--allow-empty", "-m", "All"],
        ):
            outsider.run("git", "-C", source, *step)

    commit()
    outsider.run("cargo", "package", "--no-verify", "--locked", "--manifest-path", source / "Cargo.toml", **cargo)
    (crate,) = (ROOT / "target/quick/package").glob("meshfront-*.crate")
    outsider.run("tar", "xzf", crate)
    crate.unlink()
    unpacked = outsider.folder / crate.stem

    # One build stands for the repository and the crate: both ask cargo for the same, and it gets only what both hold.
    assert what_cargo_builds(outsider, unpacked) == what_cargo_builds(outsider, source)
    (unpacked / "Cargo.toml.orig").replace(unpacked / "Cargo.toml")
    packed = files_in(unpacked)
    for path, content in files_in(source).items():
        if packed.get(path) != content:
            (source / path).unlink()
    commit()
    outsider.run("cargo", "install", "--debug", "--locked", "--root", "first", "--git", source.as_uri(), **cargo)
    shutil.rmtree(source)
    shutil.rmtree(unpacked)
    shutil.copytree(outsider.folder / "first", outsider.folder / "second")

    mesh = "mesh inch.step --size 10 --candidates 1 --json -o box.bdf".split()
    home = {"XDG_CACHE_HOME": str(outsider.folder / "cache"), "CXXFLAGS": "-O0"}
    for lack, words in [({"OCCT_INCLUDE": "/absent"}, "headers are not in /absent"), ({"CXX": "false"}, "compiler")]:
        done = outsider.attempt("first/bin/meshfront", *mesh, **home, **lack)
        assert done.returncode == 2 and words in done.stderr and "libocct-data-exchange-dev" in done.stderr
    for root, is_first in [("first", True), ("second", False)]:
        done = outsider.attempt(f"{root}/bin/meshfront", *mesh, **home)
        assert ("building the OpenCASCADE adapter" in done.stderr) == is_first, done.stderr
        # A box of 1 by 2 by 3 sizes.
        assert json.loads(done.stdout)["candidates"][0]["elements"] == 22
