"""Ranks that fail, differ or wait."""

import os
import re
import time
from pathlib import Path

from harness import HANGS_AFTER_SECONDS, INPUTS, MOVEMENT, WIRELESS, ToolTest, children_of, mpirun


class Ranks(ToolTest):
    def setUp(self) -> None:
        super().setUp()
        for name, text in INPUTS.items():
            self.write(f"other/{name}", text)

    @staticmethod
    def apart(command: str, second: str = "") -> str:
        """Rank 1 works in the folder "other", as on a host without the shared file system."""
        return f"{mpirun(1)}{command} : -n 1 -wdir other {second or command}"

    def message_of(self, command: str, status: int) -> str:
        finished = self.call(command, status)
        messages = re.findall(r"^tps(?:gen|run|diff): .*", finished.err, re.MULTILINE)
        self.assertEqual((len(messages), finished.out), (1, ""), finished.err)
        return str(messages[0])

    def test_a_bad_flag_on_one_rank(self) -> None:
        message = self.message_of(self.apart("tpsrun s.toml", "tpsrun s.toml --jsno"), 2)
        self.assertRegex(message, "rank 1: .*did you mean --json")

    def test_other_flags_or_another_tool(self) -> None:
        for second in ["tpsrun s.toml --dry-run", "tpsgen s.toml"]:
            self.assertIn("rank 1 sees other inputs",
                          self.message_of(self.apart("tpsrun s.toml", second), 2))

    def test_another_version(self) -> None:
        self.assertIn("rank 1 runs another version",
                      self.message_of(self.apart("tpsrun s.toml", "older_tpsrun s.toml"), 2))

    def test_a_file_that_one_rank_lacks(self) -> None:
        (self.folder / "other/m.tcl").unlink()
        self.assertRegex(self.message_of(self.apart("tpsrun t.toml"), 2), "rank 1: .*m.tcl")

    def test_a_file_that_differs_on_one_rank(self) -> None:
        self.write("n.tcl", MOVEMENT)
        self.write("other/n.tcl", MOVEMENT.replace("190", "990"))
        for flags in ["--mobility n.tcl", "--mobility n.tcl --seeds 2",
                      "--sweep mobility.file=m.tcl,n.tcl"]:
            self.assertIn("rank 1 sees other inputs",
                          self.message_of(self.apart(f"tpsrun t.toml {flags}"), 2))

    def test_a_run_folder_that_one_rank_lacks_or_sees_otherwise(self) -> None:
        self.call("tpsrun s.toml --out run")
        self.assertRegex(self.message_of(self.apart("tpsdiff run"), 2), "rank 1: .*no result.json")
        self.call("tpsrun s.toml --out other/run --set seed=2")
        self.assertIn("rank 1 sees other inputs", self.message_of(self.apart("tpsdiff run"), 2))

    def test_an_input_of_the_run_that_one_rank_lacks(self) -> None:
        self.call("tpsrun s.toml --out run --no-store")
        self.call("cp -r run other")
        (self.folder / "other/run/scenario.toml").unlink()
        self.assertRegex(self.message_of(self.apart("tpsdiff run"), 2), "rank 1: .*scenario.toml")

    def test_a_rank_without_the_store_gets_its_data(self) -> None:
        self.call("tpsgen s.toml")
        self.write("other/.tps-store", "no folder")
        finished = self.call(self.apart("tpsrun s.toml --json"))
        self.assertEqual(finished.json["fingerprint"], self.truth("tpsrun s.toml"))
        self.assertEqual(finished.json["cost"]["history_s"], 0)
        self.assertIn("cannot store the checkpoints", finished.err)

    def test_a_newer_store_on_one_rank(self) -> None:
        self.write("other/.tps-store/tps-format", "tps store format 99\n" * 2)
        self.assertRegex(self.message_of(self.apart("tpsrun s.toml"), 3), "rank 1: .*format 99")

    def test_a_waiting_rank_sleeps(self) -> None:
        """A rank that spins never gives up its core of its own accord."""
        scenario = self.folder / "s.toml"
        scenario.unlink()
        os.mkfifo(scenario)
        job = self.start(self.apart("tpsgen s.toml"))

        def naps() -> int:
            statuses = "".join(Path(f"/proc/{rank}/status").read_text()
                               for rank in children_of(job.pid))
            return max(map(int, re.findall(r"\nvoluntary_ctxt_switches:\s+(\d+)", statuses)))

        with scenario.open("w") as pipe:  # once rank 0 reads it
            enough = naps() + 500
            give_up = time.monotonic() + HANGS_AFTER_SECONDS
            while naps() < enough:
                self.assertLess(time.monotonic(), give_up)
                time.sleep(0.1)
            pipe.write(WIRELESS)
        self.assertEqual(self.finish(job).status, 0)

    def test_a_failure_on_one_rank_stops_the_work_of_the_others(self) -> None:
        self.assertEqual(self.call(mpirun(3) + "failing_team").out,
                         "rank 1: task 1 has failed\n" * 3)
