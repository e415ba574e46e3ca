"""Jobs that are killed at any moment."""

import itertools
import json
import random
import shutil
import signal
import subprocess
import time

from harness import LONG, ToolTest, children_of, kill, mpirun

# In the long form a run is long enough to seal checkpoints on its way.
SIZE = "--set mobility.nodes=60 --set duration=900" if LONG else "--set mobility.nodes=16"
WIRED_SIZE = "--set duration=4000" if LONG else "--set duration=30"
SEGMENTS = f"s.toml {SIZE} --set parallel.segments=6"
SERIAL = f"s.toml {SIZE} --set parallel.segments=1"


class Kills(ToolTest):
    def setUp(self) -> None:
        super().setUp()
        self.dice = random.Random(1)

    def start_job(self, command: str, ranks: int) -> tuple[subprocess.Popen[str], list[int]]:
        """Returns once the tool's own processes are there, and these too."""
        self.empty_store()
        shutil.rmtree(self.folder / "run", ignore_errors=True)
        job = self.start(command)
        while ranks > 0 and job.poll() is None:
            if len(workers := children_of(job.pid)) == ranks:
                return job, workers
            time.sleep(0.005)
        return job, []

    def kill_after(self, seconds: float, command: str, ranks: int) -> bool:
        """Kills the process, one rank, or the launcher with all. False if the job was quicker."""
        job, workers = self.start_job(command, ranks)
        try:
            job.wait(seconds)
        except subprocess.TimeoutExpired:
            one_rank = bool(workers) and self.dice.random() < 0.5
            kill([self.dice.choice(workers)] if one_rank else [job.pid, *workers])
        finished = self.finish(job)
        return finished.status != 0

    def kill_often(self, kills: int, tool: str, scenario: str, ranks: int = 0) -> None:
        launcher = mpirun(ranks) if ranks else ""
        out = " --out run" if tool == "tpsrun" else ""
        command = f"{launcher}{tool} {scenario} --jobs {1 if ranks else 2}{out} --json"
        expected = self.truth(f"tpsrun {scenario}")
        job, _ = self.start_job(command, ranks)
        began = time.monotonic()
        self.assertEqual(self.finish(job).status, 0)
        span = time.monotonic() - began
        interrupted_writes = 0
        for _ in range(kills):
            while not self.kill_after(self.dice.uniform(0, span), command, ranks):
                span *= 0.95
            interrupted_writes += any(self.store.glob("tps-scratch/*"))
            if (result := self.folder / "run/result.json").exists():
                self.assertEqual(json.loads(result.read_text())["fingerprint"], expected)
            rerun = self.call(command)
            self.assertNotIn("warning", rerun.err)
            final = rerun.json if tool == "tpsrun" else self.json(f"tpsrun {scenario}")
            self.assertEqual(final["fingerprint"], expected)
            self.assert_store_is_sound()
        print(f"{kills} kills of {tool} on {ranks or 'no'} ranks, {interrupted_writes} in a write")

    def test_tpsgen_on_threads(self) -> None:
        self.kill_often(60, "tpsgen", SEGMENTS)

    def test_tpsrun_on_threads(self) -> None:
        self.kill_often(60, "tpsrun", SEGMENTS)
        self.kill_often(20, "tpsrun", SERIAL)
        self.kill_often(20, "tpsrun", f"w.toml {WIRED_SIZE}")

    def test_tpsgen_under_mpi(self) -> None:
        self.kill_often(20, "tpsgen", SEGMENTS, ranks=2)

    def test_tpsrun_under_mpi(self) -> None:
        self.kill_often(20, "tpsrun", SEGMENTS, ranks=2)

    def test_a_kill_while_a_run_folder_is_replaced_never_mixes_two_runs(self) -> None:
        run = self.folder / "run"
        files = ["timeline.json", "flows.csv", "scenario.toml"]
        whole = {}
        for seed in [1, 2]:
            fingerprint = self.truth(f"tpsrun s.toml --out run --set seed={seed}")
            whole[fingerprint] = [(run / name).read_text() for name in files]
        for call in itertools.count(1):
            job = self.finish(self.start("tpsrun s.toml --no-store --out run",
                                         self.fault("kill", call, run)))
            if (run / "result.json").exists():
                fingerprint = json.loads((run / "result.json").read_text())["fingerprint"]
                self.assertEqual([(run / name).read_text() for name in files], whole[fingerprint])
            if job.status == 0:
                break
            self.call("tpsrun s.toml --no-store --out run --set seed=2")
        self.assertGreater(call, 2 * len(files))

    def test_a_kill_before_each_write_loses_no_finished_entry(self) -> None:
        expected = self.truth("tpsrun s.toml")
        kept: set[str] = set()
        for call in itertools.count(1, 1 if LONG else 3):
            self.empty_store()
            job = self.finish(self.start("tpsrun s.toml", self.fault("kill", call)))
            if job.status == 0:
                break
            self.assertEqual(job.status, -signal.SIGKILL)
            sealed = {label.parts[-3] for label in self.store.glob("[!t]*/*/tps-label")}
            self.assertGreaterEqual(sealed, kept)
            kept = sealed
            self.assertEqual(self.fingerprint("tpsrun s.toml"), expected)
            self.assert_store_is_sound()
        self.assertEqual(kept, {"neighborhoods", "history", "reference"})
