"""Runs one program, and measures it."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# NumPy and the peers would else start a thread for each core.
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


class Failure(Exception):
    """A program gave no result. The text says why."""


@dataclass(frozen=True)
class Finished:
    output: str
    seconds: float
    peak_bytes: int


def module(name: str) -> list[str]:
    """The command that runs a module of this package.

    Linux counts the memory of this process into the peak of each child, so all that needs any is done in a child.
    """
    return [sys.executable, "-B", "-m", f"{__package__}.{name}"]


def complaint(status: int, errors: str) -> str:
    if status < 0:
        return f"ended by a signal: {signal.strsignal(-status)}"
    return errors.strip().rpartition("\n")[2] or f"exit status {status}"


def run(command: Sequence[str | Path], timeout: float | None = None) -> Finished:
    """Paths must be absolute."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start, is_late = time.perf_counter(), threading.Event()
        try:
            process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, cwd=ROOT, env=os.environ | ONE_THREAD
            )
        except OSError as cause:
            raise Failure(f"cannot be run: {cause}") from cause

        def give_up() -> None:
            is_late.set()
            os.kill(process.pid, signal.SIGKILL)

        timer = threading.Timer(timeout, give_up) if timeout is not None else None
        try:
            if timer:
                timer.start()
            # Its id stays taken until the timer has gone.
            os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
            seconds = time.perf_counter() - start
        finally:
            if timer:
                timer.cancel()
                timer.join()
            # After Ctrl-C it may still be running.
            os.kill(process.pid, signal.SIGKILL)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode and is_late.is_set():
            raise Failure(f"timed out after {timeout:g} s")
        if process.returncode:
            raise Failure(complaint(process.returncode, errors.read().decode(errors="replace")))
        return Finished(output.read().decode(errors="replace"), seconds, 1024 * usage.ru_maxrss)
