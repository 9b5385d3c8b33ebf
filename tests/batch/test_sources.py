"""Folders and lists. A plate of a by b has a b / L² square elements."""

import codecs
import gzip
import json
import os

import pytest
from conftest import by_name, statuses

BOX = "version = 1\nshape = [{ box = { from = [0, 0, 0], to = [10, 20, 30] } }]\n"
LIST = """version = 1
# Für alle
[defaults]
size = 5
elements = "tri"

[[part]]
file = 'parts\\a.off'

[[part]]
file = "parts"
name = "rest"
size = 15
criteria = "strict.toml"

[[rule]]
match = "REST/*"
elements = "quad"

[[rule]]
match = "*/b"
size = 7.5
criteria = "crash"
set.write.fields = "wide"

[[rule]]
match = "rest/c"
skip = true

[[rule]]
match = "rest/bb"
size = 1
"""


def test_a_folder_gives_the_meshes_of_the_command_mesh_and_a_broken_file_costs_only_itself(shop):
    shop.plate("parts/a.off")
    shop.plate("parts/deep/a.off", 40, 20)
    shop.write("parts/packed.off.gz", gzip.compress(b"OFF\n4 1 0\n0 0 0\n20 0 0\n20 20 0\n0 20 0\n4 0 1 2 3\n"))
    shop.write("parts/box.toml", BOX)
    shop.write("parts/broken.step", "ISO-10303-21;\nDATA;\n#1 = NEXT_ASSEMBLY_USAGE_OCCURRENCE(")
    shop.write("parts/cut.off", "OFF\n4 1 0\n0 0 0\n")
    shop.write("parts/criteria.toml", "version = 1\n")
    shop.plate("parts/.hidden.off")
    os.mkfifo(shop / "parts/pipe.stl")
    (shop / "parts/gone.stl").symlink_to("nowhere")
    (shop / "parts/deep/circle").symlink_to("..")
    for _ in range(2):
        batch = shop.batch("parts", "--into", "parts/out", "--format", "k", status=1)
    parts = by_name(batch)
    counts = {name: part["mesh"]["elements"] for name, part in parts.items() if part["mesh"]}
    assert counts == {"a": 18, "deep/a": 8, "packed": 4, "box": 22}
    assert [part["name"] for part in batch["parts"][:4]] == ["broken", "cut", "gone", "pipe"]
    assert "broken.step: it is no whole STEP" in parts["broken"]["reason"] and "cut.off" in parts["cut"]["reason"]
    assert "no mesh for 4 parts: broken, cut, gone, pipe" in shop.said
    assert batch["notices"] == ["parts: passed over 1 other file: criteria.toml"]
    assert batch["counts"] == {"meshed": 4, "failed": 4, "waiting": 0}
    assert batch == json.loads((shop / "parts/out/summary.json").read_text())
    shop.run("mesh", "parts/deep/a.off", "--size", "10", "--candidates", "1", "-o", "alone.k")
    assert shop.decks("parts/out")["deep_a.k"] == (shop / "alone.k").read_bytes()
    assert list((shop / ".tmp").iterdir()) == []


@pytest.mark.parametrize(
    "saved",
    [LIST.encode(), LIST.replace("\n", "\r\n").encode("latin-1"), codecs.BOM_UTF16_LE + LIST.encode("utf-16-le")],
)
def test_the_narrower_setting_wins(shop, saved):
    for name, length in [("a", 60), ("b", 30), ("c", 90)]:
        shop.plate(f"lists/parts/{name}.off", length)
    shop.write("lists/strict.toml", "version = 1\ncriterion = [{ measure = 'min_angle', min = 91 }]\n")
    shop.write("lists/all.toml", saved)
    batch = shop.batch("lists/all.toml")
    meshes = {part["name"]: part["mesh"] for part in batch["parts"]}
    assert {name: mesh["size"] for name, mesh in meshes.items()} == {"a": 10, "rest/a": 15, "rest/b": 7.5}
    assert batch["parts"][0]["name"] == "rest/a" and meshes["rest/a"]["failed"] == meshes["rest/a"]["elements"]
    assert (meshes["rest/b"]["elements"], meshes["rest/b"]["failed"]) == (16, 0)
    decks = shop.decks()
    assert b"CQUAD4" not in decks["a.bdf"] and b"GRID*" in decks["rest_b.bdf"] and len(decks) == 3
    skipped, idle = batch["notices"]
    assert "rest/c: is skipped" in skipped and 'line 30: "rest/bb" matches no part (did you mean rest/b?)' in idle


def test_a_wrong_list_is_refused_with_its_line_before_anything_is_made(shop):
    shop.plate("a.off")
    head = "version = 1\n[[part]]\nfile = 'a.off'\n"
    for text, words in [
        ("[[part]]\nfile = 'a.off'", "begin with `version = 1`"),
        ("version = 2\n[[piece]]", "format version 2"),
        ("version = 1", "no [[part]]"),
        ("version = 1\n[[parts]]", "line 2: unknown field `parts`"),
        ("version = 1\n\n[[part]]\nsize = 4", "line 3: this table lacks its file"),
        (head + "sise = 4", 'line 4: there is no key "sise" (did you mean size?)'),
        (head + "size = '4,5'", 'line 4: option size cannot be "4,5"'),
        (head + "size = [4]", "line 4: size takes a number"),
        (head + "size = 4\nset = { size = 5 }", "size is set twice"),
        (head + "set = { select.prefrence = 1 }", "line 4: there is no option"),
        (head + "criteria = 'absent.toml'", "absent.toml: cannot be read"),
        (head + "reference = 'absent.toml'", "absent.toml: cannot be read"),
        (head + "mesher = []", "line 4: mesher takes a text"),
        (head + "time_limit = nan", "line 4: a limit is a number above 0"),
        (head + "skip = 'no'", "line 4: skip takes true or false"),
        (head + "name = 7", "line 4: name takes a text"),
        (head + "[[rule]]\nsize = 4", "line 4: this table lacks its match"),
        (head + "[[rule]]\nmatch = '*'\nwhole = true", 'line 6: there is no key "whole"'),
    ]:
        shop.write("list.toml", text)
        assert "list.toml: " in shop.refusal("list.toml") and words in shop.said
    (shop / "empty").mkdir()
    for arguments, words in [
        (["absent"], "absent: cannot be read"),
        (["empty"], "empty: holds no CAD file"),
        (["a.off", "--format", "../k"], "names no format"),
        (["a.off", "-o", "absent/all.k"], "cannot be written"),
        (["a.off", "--memory-limit", "0"], "above 0"),
        (["a.off", "--no-wait"], "--slurm"),
        (["a.off", "--into", "."], "holds other files"),
    ]:
        assert words in shop.refusal(*arguments)
    assert sorted(path.name for path in shop.folder.iterdir()) == [".tmp", "a.off", "empty", "list.toml"]


def test_identical_files_are_meshed_once_unless_their_settings_differ(shop):
    entry = shop.mesher("first", "")
    shop.plate("second.off")
    again = entry.replace("first/first.off", "second.off")
    shop.write("list.toml", f"version = 1\n{entry}{again}{again.replace('40', '45')}")
    batch = shop.batch("list.toml", "-o", "all.k")
    shared = {part["name"]: part["same_as"] for part in batch["parts"]}
    assert shared == {"first": None, "second": "first", "second_2": None} and shop.runs("first") == 2
    assert "all.k: second lies exactly where first does" in batch["notices"] and len(shop.decks()) == 3


def test_a_deck_is_known_by_what_it_includes(shop):
    def write(name, length):
        shop.write(f"{name}/{name}.k", "*KEYWORD\n*INCLUDE\nnodes.k\n*ELEMENT_SHELL\n1,1,1,2,3,4\n*END\n")
        shop.write(f"{name}/nodes.k", f"*KEYWORD\n*NODE\n1,0,0,0\n2,{length},0,0\n3,{length},20,0\n4,0,20,0\n*END\n")

    write("a", 20)
    for length in (30, 40):
        write("b", length)
        parts = by_name(shop.batch("a/a.k", "b/b.k"))
        assert [parts[name]["mesh"]["elements"] for name in "ab"] == [4, length / 5]
    assert parts["a"]["reused"]


def test_any_name_will_do(shop):
    names = ["-a $(b) 'c\"\n%d#e", os.fsdecode(b"Tr\xe4ger"), "Tr\ufffdger", "x" * 240]
    for number, name in enumerate(names):
        shop.plate(f"parts/{name}.off", 20 + 10 * number)
    batch = shop.batch("parts", "-o", "all.inp")
    assert set(statuses(batch).values()) == {"meshed"} and len(shop.decks()) == 4
    parts = json.loads(shop.run("check", "all.inp", "--json"))["parts"]
    assert sorted(part["elements"] for part in parts) == [6, 9, 12, 15] and len({part["name"] for part in parts}) == 4
    text = shop.run("batch", "parts", "--into", "out", "--size", "10", "--candidates", "1")
    assert "4 of 4 parts meshed: 42 elements, with 0 outside the limits." in text and "earlier run: 4." in text
