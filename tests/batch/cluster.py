"""A Slurm of one node on loopback, with its own key, settings and ports."""

import contextlib
import getpass
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from conftest import wait_until

SETTINGS = """ClusterName=meshfront
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
AuthInfo=socket={folder}/munge
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
MaxArraySize={largest_array}
NodeName=localhost NodeAddr=127.0.0.1 CPUs={cores} RealMemory=100000
PartitionName=all Nodes=localhost Default=YES State=UP
"""


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        return first.getsockname()[1], second.getsockname()[1]


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.environment = {
            name: value for name, value in os.environ.items() if not name.startswith(("SLURM_", "SBATCH_", "SCANCEL_"))
        }
        self.environment["SLURM_CONF"] = str(folder / "slurm.conf")

    def ask(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=60).stdout.split()

    @contextlib.contextmanager
    def daemon(self, name, *arguments):
        program = shutil.which(name) or f"/usr/sbin/{name}"
        with subprocess.Popen([program, *arguments], env=self.environment, stdin=subprocess.DEVNULL) as process:
            try:
                yield
            finally:
                process.kill()

    def clear(self):
        self.ask("scancel", "--partition=all")
        wait_until(lambda: not self.ask("squeue", "--noheader"))


@contextlib.contextmanager
def running(cores, largest_array):
    with contextlib.ExitStack() as stack:
        # The path of a socket has to be short.
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm", dir="/tmp")))
        for name in ("state", "spool"):
            (folder / name).mkdir()
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        values = {"folder": folder, "ports": free_ports(), "user": getpass.getuser()}
        (folder / "slurm.conf").write_text(SETTINGS.format(cores=cores, largest_array=largest_array, **values))
        cluster = Cluster(folder)
        files = [f"--{kind}-file={folder / kind}" for kind in ("key", "pid", "seed")]
        # It would otherwise want a socket that every user can reach.
        stack.enter_context(cluster.daemon("munged", "--foreground", "--force", f"--socket={folder}/munge", *files))
        wait_until((folder / "munge").exists)
        stack.enter_context(cluster.daemon("slurmctld", "-D"))
        stack.enter_context(cluster.daemon("slurmd", "-D", "-N", "localhost"))
        wait_until(lambda: cluster.ask("sinfo", "--noheader", "--format=%T") == ["idle"])
        stack.callback(cluster.clear)
        yield cluster
