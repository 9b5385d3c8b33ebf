"""Builds and runs hosts in C, C++ and Fortran against the copy that `make test-hosts` installs in target/prefix."""

import os
import shlex
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PREFIX = ROOT / "target/prefix"
WARNINGS = ["-Wall", "-Wextra", "-Werror", "-g"]
TRAPS = "-ffpe-trap=invalid,zero,overflow"
OCCT_INCLUDE = os.environ.get("OCCT_INCLUDE", "/usr/include/opencascade")
COMPILERS = {
    ".c": ["cc", "-std=c11", "-pedantic", "-O1"],
    ".cpp": ["c++", "-std=c++17", "-pedantic", "-isystem", OCCT_INCLUDE],
    ".f90": ["gfortran", "-std=f2008", "-O1", "-fcheck=all", TRAPS],
    ".f": ["gfortran", "-std=legacy", "-O1", "-fcheck=all", TRAPS],
}
# They end the program at a leak, a stray access or undefined behaviour.
SANITIZED = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
STATIC = [str(PREFIX / "lib/libmeshfront.a"), "-lpthread", "-ldl"]
VALGRIND = ["valgrind", "-q", "--error-exitcode=99", "--leak-check=full", "--fair-sched=yes"]
VALGRIND += ["--errors-for-leak-kinds=definite,indirect,possible", "--num-callers=40"]


class Bench:
    """A folder outside the checkout."""

    def __init__(self, folder):
        self.folder = folder
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MESHFRONT"))},
            "LD_LIBRARY_PATH": str(PREFIX / "lib"),
            "PKG_CONFIG_PATH": str(PREFIX / "lib/pkgconfig"),
        }

    def attempt(self, *command, **environment):
        words, environment = [str(word) for word in command], {**self.environment, **environment}
        return subprocess.run(words, cwd=self.folder, env=environment, capture_output=True, text=True, timeout=900)

    def run(self, *command, **environment):
        done = self.attempt(*command, **environment)
        assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-6000:]}"
        return done.stdout

    def flags(self, *query):
        return shlex.split(self.run("pkg-config", *query))

    def build(self, source, *extra, package="meshfront", link=None):
        """`link` takes the place of the package's libraries."""
        source = ROOT / source
        program = self.folder / source.stem
        libraries = self.flags("--libs", package) if link is None else link
        flags = [*WARNINGS, *self.flags("--cflags", package)]
        self.run(*COMPILERS[source.suffix], *flags, source, *extra, *libraries, "-lm", "-o", program)
        return program

    def valgrind(self, *command, suppressions=None):
        extra = [f"--suppressions={self.write('known.supp', suppressions)}"] if suppressions else []
        return self.run(*VALGRIND, *extra, *command)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def make_parts(self):
        self.run(ROOT / "target/release/make_parts", ".")

    def write_plate(self, name="part.stl"):
        """100 by 60."""
        facets = [[(0, 0), (100, 0), (100, 60)], [(0, 0), (100, 60), (0, 60)]]
        loops = ["".join(f"vertex {x} {y} 0\n" for x, y in facet) for facet in facets]
        body = "".join(f"facet normal 0 0 1\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
        return self.write(name, f"solid plate\n{body}endsolid plate\n")


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)
