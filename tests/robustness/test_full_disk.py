"""Stores and results that cannot be written."""

import itertools
import json

from harness import LONG, UNPRIVILEGED, ToolTest, contents


class FullDisk(ToolTest):
    def fail_each_write(self, run: str, kind: str) -> None:
        expected = self.truth(run)
        for call in itertools.count(1):
            self.empty_store()
            finished = self.call(run + " --json", more=self.fault(kind, call))
            self.assertEqual(finished.json["fingerprint"], expected, call)
            if "fault injected" not in finished.err:
                break
            if kind == "onwards":
                self.assertIn("No space left on device", finished.err, call)
            self.assertEqual(list(self.store.glob("tps-scratch/*")), [], call)
            self.assert_store_is_sound()
            if LONG or kind == "once":
                self.assertEqual(self.fingerprint(run), expected, call)
        self.assertGreater(call, 30)
        print(f"{run}: {call - 1} writes failed in turn, {kind}")

    def test_one_write_fails(self) -> None:
        for scenario in ["s.toml", "w.toml", "t.toml"]:
            self.fail_each_write(f"tpsrun {scenario}", "once")

    def test_all_writes_fail_from_one_on(self) -> None:
        for scenario in ["s.toml", "w.toml", "t.toml"] if LONG else ["s.toml"]:
            self.fail_each_write(f"tpsrun {scenario}", "onwards")

    def test_tpsgen_fails_since_storing_is_its_job(self) -> None:
        finished = self.call("tpsgen s.toml", 3, self.fault("onwards", 20))
        self.assertIn("No space left on device", finished.err)

    def test_a_study_warns_once_for_each_stage(self) -> None:
        finished = self.call("tpsrun w.toml --seeds 5", more=self.fault("onwards"))
        self.assertEqual(finished.err.count("cannot store the journal"), 1)

    def test_the_store_leaves_the_last_space_to_the_result(self) -> None:
        finished = self.call("tpsrun s.toml --out run", more=self.fault("tight"))
        self.assertIn("nearly full", finished.err)
        self.assertEqual(self.stages(), [])

    def test_a_full_store_can_be_pruned(self) -> None:
        self.call("tpsrun s.toml")
        self.call("tpsgen --prune --max-size 0", more=self.fault("onwards"))
        self.assertEqual(self.stages(), [])

    def test_a_result_that_cannot_be_saved_is_printed_and_spares_the_earlier_one(self) -> None:
        expected = self.truth("tpsrun s.toml --set seed=2")
        run = self.folder / "run"
        self.call("tpsrun s.toml --no-store --out run")
        earlier = contents(run)
        for call in range(1, 12):
            finished = self.call("tpsrun s.toml --set seed=2 --no-store --out run --json", 3,
                                 self.fault("onwards", call, run))
            self.assertEqual(finished.json["fingerprint"], expected)
            self.assertIn("No space left on device", finished.err)
            self.assertEqual(contents(run), earlier)

    def test_a_result_that_cannot_be_printed_is_saved_and_goes_to_standard_error(self) -> None:
        expected = self.truth("tpsrun s.toml")
        finished = self.call("sh -c 'tpsrun s.toml --no-store --json --out run >/dev/full'", 3)
        self.assertIn(expected, finished.err)
        saved = json.loads((self.folder / "run/result.json").read_text())
        self.assertEqual(saved["fingerprint"], expected)

    def test_a_read_only_store_is_read(self) -> None:
        self.call("tpsrun s.toml")
        before = contents(self.store)
        self.call("chmod -R a-w .tps-store")
        self.addCleanup(self.call, "chmod -R u+w .tps-store")
        same = self.call(UNPRIVILEGED + "tpsrun s.toml --json")
        self.assertEqual((same.json["cost"]["events_executed"], same.err), (0, ""))
        self.call(UNPRIVILEGED + "tpsgen s.toml")
        self.call(UNPRIVILEGED + "tpsgen --verify")
        other = self.call(UNPRIVILEGED + "tpsrun s.toml --set parallel.iterations=3 --json")
        self.assertEqual(other.json["cost"]["history_s"], 0)
        self.assertEqual(other.json["fingerprint"],
                         self.truth("tpsrun s.toml --set parallel.segments=1"))
        self.assertIn("Permission denied", other.err)
        self.assertIn("Permission denied",
                      self.call(UNPRIVILEGED + "tpsgen --prune --max-size 0", 3).out)
        self.assertEqual(contents(self.store), before)
