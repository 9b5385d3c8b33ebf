"""Limits, crashes, interruptions, and what a later run does again."""

import json
import os
import shutil
import signal
import sys
from pathlib import Path

from conftest import HANG, by_name, is_alive, statuses, wait_until

GREED = f"'{sys.executable}' -c 'import time; held = b\"x\" * (300 << 20); time.sleep(600)'"


def made(batch):
    return sorted(part["name"] for part in batch["parts"] if not part["reused"])


def with_good_part(shop, *entries):
    shop.plate("good.off")
    shop.write("list.toml", "version = 1\n[[part]]\nfile = 'good.off'\n" + "".join(entries))


def test_each_way_of_failing_is_named_and_tried_again_only_when_that_can_help(shop):
    slow, greedy = shop.mesher("slow", HANG), shop.mesher("greedy", GREED) + "memory_limit = 200\n"
    vices = {"crashing": "kill -ABRT $PPID", "refusing": "echo no licence; exit 3", "shot": "kill -KILL $PPID"}
    others = [shop.mesher(name, vice) for name, vice in vices.items()]
    with_good_part(shop, slow + "time_limit = 1.5\n", greedy, *others)
    batch = shop.batch("list.toml", "--jobs", "3", status=1)
    assert list(statuses(batch).items()) == [
        ("crashing", "crashed"),
        ("greedy", "memory_limit"),
        ("slow", "time_limit"),
        ("refusing", "invalid"),
        ("shot", "killed"),
        ("good", "meshed"),
    ]
    parts = by_name(batch)
    assert "SIGABRT" in parts["crashing"]["reason"] and "no licence" in parts["refusing"]["reason"]
    assert "limit of 200 MiB" in parts["greedy"]["reason"] and 200 <= parts["greedy"]["memory"] < 400
    assert list(shop.decks()) == ["good.bdf"] and list((shop / ".tmp").iterdir()) == []

    for name in ["slow", "greedy", *vices]:
        shop.write(f"{name}/vice", "")
    assert made(shop.batch("list.toml", status=1)) == ["shot"]
    with_good_part(shop, slow, greedy, *others)
    assert made(shop.batch("list.toml", status=1)) == ["slow"]
    assert made(shop.batch("list.toml", "--retry")) == ["crashing", "greedy", "refusing"]


def test_a_killed_batch_leaves_no_process_and_goes_on_within_the_part(shop):
    third_hangs = f'if [ "$(wc -l < runs)" -eq 3 ]; then {HANG}; fi'
    with_good_part(shop, shop.mesher("slow", third_hangs) + "candidates = 4\n")
    arguments = ["list.toml", "--jobs", "2", "--threads", "1"]
    process = shop.start_batch(*arguments, "-o", "all.k")
    ids = shop.hanging("slow")
    wait_until(lambda: list((shop / "out").glob("jobs/*/result.json")))
    wait_until(lambda: list((shop / "out").glob("jobs/*/study/candidates/000001.json")))
    assert "another run is using this batch" in shop.refusal(*arguments) and all(map(is_alive, ids))
    process.kill()
    shop.finish(process, -signal.SIGKILL)
    wait_until(lambda: not any(map(is_alive, ids)))
    assert not (shop / "all.k").exists()

    assert made(shop.batch(*arguments, "-o", "all.k")) == ["slow"] and shop.runs("slow") == 3 + 2
    shop.batch(*arguments, "--into", "at_one_go", "-o", "same.k")
    assert shop.decks() == shop.decks("at_one_go") and (shop / "all.k").read_bytes() == (shop / "same.k").read_bytes()


def test_a_mesher_that_was_ended_with_its_part_is_not_blamed(shop):
    vice = f'if [ "$(wc -l < runs)" -eq 1 ]; then kill -TERM $$; fi; {HANG}'
    with_good_part(shop, shop.mesher("ended", vice) + "candidates = 2\n")
    process = shop.start_batch("list.toml", "--threads", "1")
    _, part = shop.hanging("ended")
    wait_until(lambda: any("SIGTERM" in path.read_text() for path in (shop / "out").glob("jobs/*/study/*/0*.json")))
    os.kill(part, signal.SIGTERM)
    assert statuses(json.loads(shop.finish(process, 1)))["ended"] == "killed"
    (shop / "ended/hold").unlink()
    assert made(shop.batch("list.toml")) == ["ended"] and shop.runs("ended") == 2 + 2


def test_ctrl_c_sums_up_what_is_done(shop):
    with_good_part(shop, shop.mesher("slow", HANG))
    process = shop.start_batch("list.toml", "--jobs", "2", "-o", "all.k", process_group=0)
    ids = shop.hanging("slow")
    wait_until(lambda: list((shop / "out").glob("jobs/*/result.json")))
    os.killpg(process.pid, signal.SIGINT)
    batch = json.loads(shop.finish(process, 1))
    assert statuses(batch) == {"slow": "waiting", "good": "meshed"} and batch["notices"] == ["all.k: lacks slow"]
    wait_until(lambda: not any(map(is_alive, ids)))


def test_a_file_that_changes_meanwhile_is_not_taken_for_the_one_before(shop):
    with_good_part(shop, shop.mesher("slow", HANG))
    before, process = (shop / "slow/slow.off").read_text(), shop.start_batch("list.toml")
    shop.hanging("slow")
    shop.write("slow/slow.off", before + "\n")
    (shop / "slow/hold").unlink()
    slow = by_name(json.loads(shop.finish(process, 1)))["slow"]
    assert slow["status"] == "waiting" and "slow.off: has changed during the batch" in slow["reason"]
    shop.write("slow/slow.off", before)
    assert made(shop.batch("list.toml")) == ["slow"] and shop.runs("slow") == 2


def test_what_has_changed_is_meshed_anew_and_nothing_else(shop):
    shop.plate("parts/a.off")
    shop.plate("parts/b.off", 40)
    shop.write("own.toml", "version = 1\ncriterion = [{ measure = 'aspect', max = 3 }]\n")
    arguments = ["parts", "--criteria", "own.toml"]
    assert made(shop.batch(*arguments)) == ["a", "b"]
    shop.plate("parts/a.off")
    assert made(shop.batch(*arguments, "--threads", "2", "--seed", "0", "--size", "1e1", "--time-limit", "99")) == []
    shop.plate("parts/a.off", 20)
    assert made(shop.batch(*arguments)) == ["a"] and shop.decks()["a.bdf"].count(b"CQUAD4") == 6
    assert made(shop.batch(*arguments, "--size", "5")) == ["a", "b"] and shop.decks()["a.bdf"].count(b"CQUAD4") == 24
    assert made(shop.batch(*arguments)) == [] and shop.decks()["a.bdf"].count(b"CQUAD4") == 6
    shop.write("own.toml", "version = 1\ncriterion = [{ measure = 'aspect', max = 4 }]\n")
    assert made(shop.batch(*arguments)) == ["a", "b"]

    # No deck outlives its part, and the user's own files stay.
    shop.write("out/decks/a.f06", "results")
    shop.write("parts/b.off", "broken")
    shop.batch(*arguments, "--format", "k.gz", status=1)
    assert sorted(shop.decks()) == ["a.f06", "a.k.gz"]
    assert json.loads(shop.run("check", "out/decks/a.k.gz", "--json"))["counts"]["quad"] == 6


def test_another_format_needs_no_mesher_and_a_damaged_folder_mends(shop):
    with_good_part(shop, shop.mesher("counted", ""))
    job = shop / "out" / by_name(shop.batch("list.toml", "--format", "inp"))["counted"]["log"]
    shop.batch("list.toml")
    job.with_name("result.json").write_text("{")
    assert made(shop.batch("list.toml")) == ["counted"]
    job.with_name("deck.bdf").unlink()
    assert made(shop.batch("list.toml")) == ["counted"]
    job.with_name("mesh.inp.gz").write_text("*NODE\n1, x")
    assert statuses(shop.batch("list.toml", "-o", "all.k", status=1)) == {"counted": "error", "good": "meshed"}
    assert made(shop.batch("list.toml", "-o", "all.k")) == ["counted"] and shop.runs("counted") == 1

    assert "lies among the decks" in shop.refusal("out/decks/good.bdf")
    shop.write("out/batch.json", '{"version": 2, "decks": 7}')
    assert "out: the batch has the format version 2" in shop.refusal("list.toml") and len(shop.decks()) == 2


def test_a_folder_of_version_1_goes_on(shop):
    shutil.copytree(Path(__file__).parents[1] / "stored/batch_1", shop.folder, dirs_exist_ok=True)
    (part,) = shop.batch("list.toml", "-o", "all.k")["parts"]
    assert part["reused"] and part["mesh"]["elements"] == 2 and list(shop.decks()) == ["plate.bdf"]
    assert json.loads(shop.run("check", "all.k", "--json"))["bbox"] == [[0, 0, 0], [20, 10, 0]]
