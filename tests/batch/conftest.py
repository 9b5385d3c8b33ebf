"""Runs batches of the command that has been built, on plates, boxes and a mesher that can be made to fail."""

import json
import os
import subprocess
import time
from pathlib import Path

import pytest

BUILT = Path(os.environ.get("MESHFRONT_BUILT", Path(__file__).resolve().parents[2] / "target/release"))
COMMAND = BUILT / "meshfront"
# It meshes a plate of 60 by 30 as one quad. Before that, it runs the file `vice` beside it.
MESHER = """version = 1
command = ["sh", "-c", '''
cd "$0" && echo >> runs && . ./vice
printf 'OFF\\n4 1 0\\n0 0 0\\n60 0 0\\n60 30 0\\n0 30 0\\n4 0 1 2 3\\n' > "$OLDPWD/out.off"''', "{folder}"]
output = "out.off"
"""
# Notes its own id and that of the part's process, and then waits until the file `hold` is gone.
HANG = 'echo "$$ $PPID" > ids.new; mv ids.new ids; while [ -e hold ]; do sleep 0.02; done'


def wait_until(holds):
    end = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < end
        time.sleep(0.02)


def is_alive(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def by_name(batch):
    return {part["name"]: part for part in batch["parts"]}


def statuses(batch):
    return {part["name"]: part["status"] for part in batch["parts"]}


class Shop:
    """A folder with parts in it. Its batches go into `out`."""

    def __init__(self, folder):
        self.folder, self.command, self.environment = folder, COMMAND, {**os.environ, "TMPDIR": str(folder / ".tmp")}
        (folder / ".tmp").mkdir(parents=True)

    def __truediv__(self, name):
        return self.folder / name

    def write(self, name, text):
        (self / name).parent.mkdir(parents=True, exist_ok=True)
        (self / name).write_bytes(text if isinstance(text, bytes) else text.encode())

    def plate(self, name, length=60, width=30):
        self.write(name, f"OFF\n4 1 0\n0 0 0\n{length} 0 0\n{length} {width} 0\n0 {width} 0\n4 0 1 2 3\n")

    def mesher(self, name, vice):
        """Returns the list's entry for a plate that it meshes."""
        self.plate(f"{name}/{name}.off")
        self.write(f"{name}/mesher.toml", MESHER)
        self.write(f"{name}/vice", vice)
        self.write(f"{name}/hold", "")
        return f"[[part]]\nfile = '{name}/{name}.off'\nmesher = '{name}/mesher.toml'\nsize = 40\n"

    def runs(self, mesher):
        return len((self / mesher / "runs").read_text())

    def hanging(self, mesher):
        """The ids of the mesher's process and of the part's, once they run."""
        wait_until((self / mesher / "ids").exists)
        ids = [int(word) for word in (self / mesher / "ids").read_text().split()]
        (self / mesher / "ids").unlink()
        return ids

    def start(self, *arguments, **settings):
        words = [self.command, *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "errors": "replace"}
        return subprocess.Popen(words, cwd=self.folder, env=self.environment, **pipes, **settings)

    def finish(self, process, status=0):
        printed, self.said = process.communicate(timeout=120)
        assert process.returncode == status, self.said
        return printed

    def run(self, *arguments, status=0):
        return self.finish(self.start(*arguments), status)

    def start_batch(self, *arguments, **settings):
        usual = ["--into", "out", "--size", "10", "--candidates", "1", "--json"]
        return self.start("batch", *usual, *arguments, **settings)

    def batch(self, *arguments, status=0):
        return json.loads(self.finish(self.start_batch(*arguments), status))

    def refusal(self, *arguments):
        assert self.finish(self.start_batch(*arguments), 2) == ""
        return self.said

    def decks(self, batch="out"):
        return {path.name: path.read_bytes() for path in (self / batch / "decks").iterdir()}


@pytest.fixture
def shop(tmp_path):
    yield Shop(tmp_path)
    for hold in tmp_path.rglob("hold"):
        hold.unlink()


@pytest.fixture(scope="session")
def cad(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cad")
    subprocess.run([BUILT / "make_parts", folder], check=True, capture_output=True)
    return folder
