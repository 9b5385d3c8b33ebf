"""`make bench`: its arithmetic on known numbers, and whole runs at tiny sizes. No time is asserted."""

import json
import math
import shutil
import sys

import pytest
from conftest import PREFIX, ROOT

from benches.speed import child, figures, markdown, parts, programs
from benches.speed.figures import Case, Failed, Row, Run
from benches.speed.rows import ROWS

CASES = [
    Case("a", 1, {"own": Run(1, 300, 30, {"cut": 0.25, "a|b": 0.5}), "peer": Run(2, 100, 10)}),
    Case("b", 1, {"own": Run(2, 900, 60, {"join": 1, "cut": 0}), "peer": Run(16, 100, 40)}),
    Case("c", 1, {"own": Run(3, 100, 10), "peer": Failed("timed out after 9 s")}),
    Case("d", 1, {"own": Failed("no candidate is valid"), "peer": Run(1, 100, 10)}),
]


@pytest.mark.parametrize(
    ("formula", "a", "b", "mean"),
    [
        (figures.time_ratio, 0.5, 0.125, 0.25),
        (figures.speed_ratio, 2, 8, 4),
        (figures.memory_ratio, 3, 9, math.sqrt(27)),
        (figures.element_ratio, 3, 1.5, math.sqrt(4.5)),
        (figures.bytes_an_element, 10, 15, math.sqrt(150)),
        (figures.bytes_a_further_element, 10, 40, 20),
    ],
)
def test_ratios_and_their_geometric_mean_leave_out_what_failed(formula, a, b, mean):
    figure = figures.figure("", formula, CASES, "peer")
    assert figure.by_part == {"a": a, "b": b} and figure.mean == pytest.approx(mean)
    assert figures.figure("", formula, CASES[2:], "peer").mean is None


def test_tables_show_means_failures_and_stages():
    row = Row("row", "some work", CASES, [figures.figure("times as fast", figures.speed_ratio, CASES, "peer")])
    assert markdown.summary([row]).endswith("| some work | 4.00 | times as fast | 2.00 to 8.00 | 2 of 4 |")
    lines = markdown.details(row).splitlines()
    assert "| c | 1.00 | peer |  | failed: timed out after 9 s |  |" in lines
    assert lines[-4] == r"| seconds by stage | run | cut | a\|b | join |"
    assert lines[-2:] == ["| a | own | 0.250 | 0.500 |  |", "| b | own | 0 |  | 1.00 |"]
    assert [*map(markdown.number, [0.012345, 9.996, 123.4, 123456])] == ["0.0123", "10.0", "123", "123 000"]
    assert markdown.literal("_a_b <i>\n\x1b") == r"\_a_b \<i\>\\n\\x1b"


def test_loading_the_file_is_taken_off_the_time_and_stages_may_be_absent():
    study = {"selected": 1, "candidates": [{"elements": 5}, {"elements": 7}], "seconds": {"read": 0.5, "total": 9}}
    assert programs.mesh_run(child.Finished(json.dumps(study), 2.0, 64)) == Run(1.5, 64, 7, {})
    study["seconds"]["stages"] = {"z": 1, "a": 2}
    assert [*programs.mesh_run(child.Finished(json.dumps(study), 2.0, 64)).stages.items()] == [("z", 1), ("a", 2)]


def test_each_child_has_its_own_peak_and_a_failure_its_reason():
    large, small = (child.run([sys.executable, "-c", f"b'x' * {size}"]).peak_bytes for size in (400_000_000, 1))
    assert 400e6 < large < 450e6 and small < 300e6
    for code, timeout, reason in [
        ("import time; time.sleep(600)", 0.1, "timed out after 0.1 s"),
        ("raise ValueError('no mesh')", None, "ValueError: no mesh"),
        ("import os; os.kill(os.getpid(), 15)", None, "a signal: Terminated"),
    ]:
        with pytest.raises(child.Failure, match=reason):
            child.run([sys.executable, "-c", code], timeout)


def test_a_table_of_sizes_is_read_as_spreadsheets_save_it_and_faults_name_their_line(bench):
    part = bench.write("a, b.step", "").resolve()
    for text in [
        '\ufeffSize,File\r\n\r\n2.5,"a, b.step"\r\n,\r\n',
        "file;note;size\nother.step;no size;\na, b.step;;2.5",
    ]:
        assert parts.read_sizes(bench.write("sizes.csv", text)) == {part: 2.5}
    for text, fault in [
        ("part\tL\n", "line 1: expected the columns file and size"),
        ("file\tsize\n\na, b.step\t2,5\n", "line 3: expected a size above 0, found '2,5'"),
        ("file\tsize\ngone.step\t2\n", "line 2: there is no file"),
    ]:
        with pytest.raises(parts.BadInput, match=fault):
            parts.read_sizes(bench.write("sizes.tsv", text))


def make_bench(bench, flags, **variables):
    """With the installed command, and without building another."""
    results = bench.folder / "results $(x).json"
    settings = [f"{name}={value}" for name, value in {"JSON": results, **variables}.items()]
    flags = f"BENCH_FLAGS=--candidates 1 --deck-elements 100 {flags}"
    command = f"BENCH_COMMAND={PREFIX / 'bin/meshfront'}"
    done = bench.attempt("make", "-s", "-C", ROOT, "--assume-old=all", "bench", flags, command, *settings)
    assert results.exists(), done.stderr
    return done, json.loads(results.read_text())


def test_every_row_runs_on_a_folder_with_odd_names(bench):
    bench.make_parts()
    folder = bench.folder / "-a b $(shell false) 'c\""
    folder.mkdir()
    shutil.copy(bench.folder / "inch.step", folder / "--box|*$x*.STP")
    (folder / "empty.step").write_text("")
    done, results = make_bench(bench, "", PARTS=folder, SIZE=10)
    assert done.returncode != 0 and [*results["unread"]] == ["empty.step"]
    assert r"| --box\|\*\$x\*.STP | 10.0 | meshfront | 22 |" in done.stdout
    rows = {row["name"]: row for row in results["rows"]}
    assert [*rows] == [*ROWS] and all(row["figures"][0]["mean"] > 0 for row in rows.values())
    assert [run["elements"] for run in rows["check"]["cases"][0]["runs"].values()] == [100, 100]
    # A box of 10 by 20 by 30 has room for 203 equilateral triangles with sides of 5.
    (case,) = rows["tri"]["cases"]
    assert case["size"] == 5 and [*case["runs"]] == ["meshfront", "Gmsh", "Netgen"]
    assert all(150 < run["elements"] < 280 for run in case["runs"].values()), case


@pytest.mark.parametrize(("flags", "peers"), [("", ["Gmsh", "Netgen"]), ("--peers Netgen", ["Netgen"])])
def test_it_makes_its_own_parts_and_late_peers_are_left_out(bench, flags, peers):
    done, results = make_bench(bench, f"--timeout 0.001 {flags}", ONLY="quad", SCALE=4)
    (row,) = results["rows"]
    assert done.returncode == 0 and [case["part"] for case in row["cases"]] == ["curved_panel.step", "hat_rail.step"]
    assert all(case["runs"]["meshfront"]["elements"] > 100 for case in row["cases"])
    assert all([*case["runs"]] == ["meshfront", *peers] for case in row["cases"])
    assert [figure["mean"] for figure in row["figures"]] == [None] * len(peers)
    assert "timed out after 0.001 s" in done.stdout
