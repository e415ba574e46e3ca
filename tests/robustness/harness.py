"""Runs the tools in a folder of the test's own. TPS_LONG=1 selects the long forms."""

import contextlib
import json
import os
import shlex
import shutil
import signal
import subprocess
import tempfile
import unittest
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TPS_BUILD", SOURCE / "build"))
PROGRAMS = BUILD / "tests/programs"
LONG = os.environ.get("TPS_LONG") == "1"
HANGS_AFTER_SECONDS = 1800 if LONG else 200

# With the store it makes an entry of each wireless stage, in a few milliseconds.
WIRELESS = """duration = 24
neighbors.method = "stored"
parallel.segments = 3
mobility = { model = "random-waypoint", nodes = 8, area = [600, 400], speed = [2, 20] }
traffic = { flows = 3, rate = 2 }
dsdv.period = 3
"""

WIRED = """duration = 0.5
network.parts.source = { type = "host", count = 2 }
network.parts.mux = { type = "multiplexer", queue = 4 }
network.parts.sink = { type = "host" }
network.links.in = { from = "source.*", to = "mux", rate = 1e7 }
network.links.out = { from = "mux", to = "sink", rate = 2e6 }
flow = [{ from = "source.*", to = "sink", model = "poisson", rate = 200 }]
"""

TRACED = """duration = 20
mobility.file = "m.tcl"
traffic = { flows = 2, rate = 2 }
routing.protocol = "aodv"
"""
MOVEMENT = "".join(
    f"$node_({node}) set X_ {150 * node}\n$node_({node}) set Y_ 100\n" for node in range(4)
) + '$ns_ at 5 "$node_(1) setdest 150 190 20"\n'
# Only a file of a mebibyte or more is kept in the store.
LARGE_MOVEMENT = MOVEMENT + ("#" * 1023 + "\n") * 1024

INPUTS = {"s.toml": WIRELESS, "w.toml": WIRED, "t.toml": TRACED, "m.tcl": LARGE_MOVEMENT}

# Root is bound by permissions only without its capabilities.
UNPRIVILEGED = "setpriv --bounding-set=-all --inh-caps=-all " if os.geteuid() == 0 else ""


def mpirun(ranks: int) -> str:
    """The start of a command that runs over shared memory and loopback only."""
    return (
        f"{shlex.quote(os.environ.get('TPS_MPIRUN', 'mpirun'))} --allow-run-as-root "
        "--oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo "
        "--mca btl_vader_single_copy_mechanism none --mca plm_rsh_agent false "
        f"--mca odls_base_sigkill_timeout 0 -n {ranks} "
    )


def contents(folder: Path) -> dict[str, bytes | None]:
    """By relative path; None for a folder."""
    return {
        str(path.relative_to(folder)): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def children_of(process: int) -> list[int]:
    children = []
    for status in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(status.read_text().rpartition(")")[2].split()[1]) == process:
                children.append(int(status.parent.name))
    return sorted(children)


def kill(processes: list[int]) -> None:
    for process in processes:
        with contextlib.suppress(ProcessLookupError):
            os.kill(process, signal.SIGKILL)


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self) -> Any:
        return json.loads(self.out)


class ToolTest(unittest.TestCase):
    """Its folder holds INPUTS."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="tps-"))).resolve()
        self.store = self.folder / ".tps-store"
        for_mpi = self.enterContext(tempfile.TemporaryDirectory(prefix="tps-mpi-"))
        self.environment = dict(
            os.environ,
            PATH=f"{BUILD / 'bin'}:{PROGRAMS}:{os.environ['PATH']}",
            OMPI_MCA_orte_tmpdir_base=for_mpi,
            OMPI_MCA_btl_vader_backing_directory=for_mpi,
        )
        for name, text in INPUTS.items():
            self.write(name, text)

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def empty_store(self) -> None:
        shutil.rmtree(self.store, ignore_errors=True)

    def start(self, command: str, more: Mapping[str, str] = {}) -> subprocess.Popen[str]:
        process = subprocess.Popen(
            shlex.split(command), cwd=self.folder, env={**self.environment, **more}, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            errors="replace")
        self.addCleanup(self._end, process)
        return process

    @staticmethod
    def _end(process: subprocess.Popen[str]) -> None:
        if process.poll() is None:
            kill([*children_of(process.pid), process.pid])
            process.communicate()

    @staticmethod
    def finish(process: subprocess.Popen[str]) -> Finished:
        out, err = process.communicate(timeout=HANGS_AFTER_SECONDS)
        return Finished(process.returncode, out, err)

    def call(self, command: str, status: int = 0, more: Mapping[str, str] = {}) -> Finished:
        finished = self.finish(self.start(command, more))
        self.assertEqual(finished.status, status, f"{command}\n{finished.out}{finished.err}")
        return finished

    def json(self, command: str, status: int = 0) -> Any:
        return self.call(command + " --json", status).json

    def fingerprint(self, command: str) -> str:
        return str(self.json(command)["fingerprint"])

    def truth(self, command: str) -> str:
        return self.fingerprint(command + " --no-store")

    def stages(self) -> list[str]:
        return sorted(entry["stage"] for entry in self.json("tpsgen --list")["entries"])

    def fill_store(self, *runs: str) -> None:
        """With one entry for each run and stage. A run that the machine holds up seals more."""
        for _ in range(20):
            self.empty_store()
            for run in runs:
                self.call(run)
            stages = self.stages()
            if max(map(stages.count, stages)) <= len(runs):
                return
        self.fail(f"these runs always leave {stages}")

    def fault(self, kind: str, call: int = 1, folder: Path | None = None) -> dict[str, str]:
        """The environment for tests/programs/faults.cc."""
        return {"LD_PRELOAD": str(PROGRAMS / "libtps_faults.so"), "TPS_FAULT": kind,
                "TPS_FAULT_CALL": str(call), "TPS_FAULT_FOLDER": str(folder or self.store)}

    def assert_store_is_sound(self) -> None:
        """Also clears what killed jobs left."""
        if self.store.exists():
            report = self.json("tpsgen --verify --prune")
            self.assertEqual([entry for entry in report["entries"] if entry["removed"]], [])
            self.assertEqual(list(self.store.glob("tps-scratch/*")), [])
