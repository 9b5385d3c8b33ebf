"""Batches on a real Slurm."""

import json
import os
import signal

import pytest
from cluster import running
from conftest import COMMAND, HANG, Shop, by_name, statuses

ODD = "a b 'c' \"d\" $(touch e) `f` %a"


@pytest.fixture(scope="module")
def cluster():
    with running(cores=8, largest_array=3) as cluster:
        yield cluster


@pytest.fixture
def shop(cluster, tmp_path):
    shop = Shop(tmp_path / ODD)
    # A filter of the user's must not hide the tasks.
    shop.environment |= {**cluster.environment, "TMPDIR": str(tmp_path), "SQUEUE_STATES": "FAILED"}
    yield shop
    cluster.clear()


def test_slurm_gives_the_same_meshes_and_names_the_broken_part(shop, cad, tmp_path):
    shop.command = shop / "mesh front"
    shop.command.write_bytes(COMMAND.read_bytes())
    shop.command.chmod(0o755)
    shop.environment["MESHFRONT_OCCT"] = str(COMMAND.with_name("libmeshfront_occt.so"))
    shop.plate(f"parts/{ODD}\n#SBATCH --hold.off")
    shop.plate(os.fsdecode(b"parts/Tr\xe4ger.off"), 40)
    shop.write("parts/pins.step", (cad / "assembly.step").read_bytes())
    shop.write("parts/broken.step", (cad / "inch.step").read_bytes()[:3000])
    arguments = ["parts", "--size", "5", "--candidates", "2", "--into", "o\\ut"]
    there = shop.batch(*arguments, "--slurm", "--sbatch=--partition=all", "--jobs", "3", "-o", "there.k", status=1)
    assert "no mesh for 1 part: broken" in shop.said and there["counts"] == {"meshed": 3, "failed": 1, "waiting": 0}
    assert "submitted 3 tasks" in shop.said and "submitted 1 task " in shop.said and shop.said.count("submitted") == 2
    assert len(list((shop / "o\\ut/slurm").glob("*/*.log"))) == 4 and not list(tmp_path.rglob("e"))
    here = shop.batch(*arguments, "--into", "here", "-o", "here.k", status=1)
    assert [part["mesh"] for part in here["parts"]] == [part["mesh"] for part in there["parts"]]
    assert (
        shop.decks("o\\ut") == shop.decks("here") and (shop / "here.k").read_bytes() == (shop / "there.k").read_bytes()
    )

    shop.batch(*arguments, "--slurm", status=1)
    assert "submitted" not in shop.said
    assert "invalid partition" in shop.refusal(*arguments, "--slurm", "--retry", "--sbatch=--partition=absent")


def test_a_lost_task_is_submitted_again_and_one_that_passes_its_limit_is_not(shop, cluster):
    # The task's process is the parent of the part's.
    lost = shop.mesher("lost", "kill -KILL $(cut -d ' ' -f 4 /proc/$PPID/stat); sleep 600")
    slow = shop.mesher("slow", "sleep 600") + "time_limit = 1\n"
    shop.write("list.toml", "version = 1\n" + shop.mesher("cancelled", HANG) + "memory_limit = 999\n" + lost + slow)
    process = shop.start_batch("list.toml", "--slurm", "--resubmit", "1")
    shop.hanging("cancelled")
    tasks = cluster.ask("squeue", "--noheader", "--format=%m,%i")
    (task,) = [task.removeprefix("1099M,") for task in tasks if task.startswith("1099M,")]
    shop.write("cancelled/vice", "")
    cluster.ask("scancel", task)
    batch = json.loads(shop.finish(process, 1))
    assert statuses(batch) == {"slow": "time_limit", "lost": "killed", "cancelled": "meshed"}
    assert any("CANCELLED" in log.read_text() for log in (shop / "out/slurm").glob("*/*.log"))
    assert "ended without a result" in by_name(batch)["lost"]["reason"]
    assert [shop.runs(name) for name in ("cancelled", "lost")] == [2, 2] and shop.said.count("slow: out of time") == 1


def test_the_tasks_go_on_without_the_command_and_are_not_submitted_twice(shop):
    shop.write("list.toml", "version = 1\n" + shop.mesher("slow", HANG))
    batch = shop.batch("list.toml", "--slurm", "--no-wait")
    assert statuses(batch) == {"slow": "waiting"} and "submitted 1 task" in shop.said
    shop.hanging("slow")
    assert f"scancel --name {batch['slurm_name']}" in shop.refusal("list.toml")
    for ending, status in [(signal.SIGINT, 1), (signal.SIGKILL, -signal.SIGKILL), (None, 0)]:
        process = shop.start_batch("list.toml", "--slurm")
        assert any("waiting for Slurm" in line for line in process.stderr)
        if ending:
            process.send_signal(ending)
        else:
            (shop / "slow/hold").unlink()
        printed = shop.finish(process, status)
    assert statuses(json.loads(printed)) == {"slow": "meshed"} and json.loads(printed)["slurm_name"] is None
    assert shop.runs("slow") == 1 and [path.name for path in (shop / "out/slurm").iterdir()] == ["1"]
