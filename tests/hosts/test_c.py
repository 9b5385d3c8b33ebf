"""The C hosts of tests/c."""

import math

import pytest
from conftest import PREFIX, SANITIZED, STATIC


@pytest.mark.parametrize("name", ["interface", "decks", "callbacks", "threads", "older"])
def test_a_host_passes_its_checks_and_leaks_nothing(bench, name):
    print(bench.run(bench.build(f"tests/c/{name}.c", *SANITIZED, "-pthread")))


@pytest.mark.parametrize("link", [None, STATIC], ids=["shared", "static"])
def test_a_panic_is_a_status_and_prints_nothing(bench, link):
    program = bench.build("tests/c/panic.c", "-pthread", link=link)
    done = bench.attempt(program, RUST_BACKTRACE="1")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    if link is None:
        bench.valgrind(program)


def test_loading_and_unloading_100_times_leaves_nothing(bench):
    program = bench.build("tests/c/reload.c", "-pthread", link=["-ldl"])
    # Without its caches, the C library counts exactly what is in use.
    growth = bench.run(program, PREFIX / "lib/libmeshfront.so.1", GLIBC_TUNABLES="glibc.malloc.tcache_count=0")
    assert int(growth) < 8 * 1024
    bench.run(bench.build("tests/c/reload.c", "-pthread", *SANITIZED[:1], link=["-ldl"]), "libmeshfront.so.1")


def test_a_decimal_comma_changes_no_result(bench):
    bench.run("localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./de_DE")
    bench.make_parts()
    program = bench.build("tests/c/locale.c", package="meshfront-occt")
    parts = ["rounded.step", "rounded.iges", "cone.brep"]
    # A box of 10 by 20 by 30 with fillets of 2, and a cone of radius 9 and height 12.
    rounded = 2 * (6 * 16 + 6 * 26 + 16 * 26) + 4 * math.pi * (6 + 16 + 26) + 16 * math.pi
    files = {}
    for locale, half in [("C", "0.5"), ("de_DE", "0,5")]:
        first, *areas, last = bench.run(program, *parts, LOCPATH=str(bench.folder), LC_ALL=locale).split()
        assert (first, last) == (half, half)
        assert list(map(float, areas)) == pytest.approx([rounded, rounded, math.pi * 9 * 24], abs=1)
        files[locale] = {
            path.name: path.read_bytes() for path in [*bench.folder.glob("a.*"), bench.folder / "lines.toml"]
        }
    assert files["C"] == files["de_DE"] and len(files["C"]) == 9


def test_the_adapter_gives_the_parts_of_an_assembly(bench):
    bench.make_parts()
    bench.run(bench.build("tests/c/parts.c", package="meshfront-occt"))


def test_memory_is_steady_while_a_crack_grows(bench):
    print(bench.run(bench.build("tests/c/crack.c")))
