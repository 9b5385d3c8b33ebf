"""The installed command on a terminal, and in a shell."""

import os
import pty
import re
import subprocess
import termios

import pytest
from conftest import PREFIX

COMMAND = PREFIX / "bin/meshfront"
SLOW = """version = 1
command = ["sh", "-c", "sleep 0.3; printf 'OFF\\\\n4 1 0\\\\n0 0 0\\\\n100 0 0\\\\n100 60 0\\\\n0 60 0\\\\n4 0 1 2 3\\\\n' > out.off"]
output = "out.off"
"""  # noqa: E501
COLOUR = re.compile(r"\x1b\[[\d;]*m")


def on_terminal(bench, *arguments, **environment):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    environment = {"PATH": os.environ["PATH"], "TERM": "xterm", **environment}
    shown = b""
    with subprocess.Popen([COMMAND, *arguments], cwd=bench.folder, env=environment, stdout=theirs, stderr=theirs):
        os.close(theirs)
        with pytest.raises(OSError), open(ours, "rb", buffering=0) as screen:
            while True:
                shown += screen.read(4096)
    return shown.decode()


def test_a_terminal_gets_a_bar_with_the_time_left_and_colours_unless_it_declines(bench):
    bench.write_plate()
    bench.write("slow.toml", SLOW)
    study = "mesh part.stl --size 80 --mesher slow.toml --candidates 5 --threads 1".split()
    shown = on_terminal(bench, *study)
    assert re.search(r"meshing and scoring.* [1-4]/5 +\d+ s left", shown) and "Selected" in shown
    for arguments in (study, ["--help"], ["info", "absent.stl"], ["options"]):
        assert COLOUR.search(on_terminal(bench, *arguments))
        assert not COLOUR.search(on_terminal(bench, *arguments, NO_COLOR="1"))
        piped = bench.attempt(COMMAND, *arguments)
        assert "\x1b" not in piped.stdout + piped.stderr


def test_a_name_cannot_steer_the_terminal(bench):
    name = bench.write_plate("\x1b]0;title\x07.stl").name
    for arguments in (["rank", "part.stl", name, "-o", f"{name}.bdf"], ["info", f"{name}x"]):
        bench.write_plate()
        shown = on_terminal(bench, *arguments)
        assert "]0;title" in shown and "\x1b]" not in shown


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("meshfront ra", "rank"),
        ("meshfront mesh a.step --rep", "--report"),
        ("meshfront mesh a.step --set select.p", "select.preference="),
        ("meshfront check a.k --set write.msh", "write.msh=4.1 write.msh=2.2"),
        ("meshfront mesh a.step --elements t", "tri tet"),
    ],
)
def test_bash_completes(bench, line, expected):
    script = """source "$0"; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _meshfront meshfront "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    completions = PREFIX / "share/bash-completion/completions/meshfront"
    assert bench.run("bash", "-c", script, completions, line).strip() == expected
