"""Stores whose files have been cut short, deleted or changed."""

import random
import shutil
from collections.abc import Iterator

from harness import LONG, UNPRIVILEGED, ToolTest, contents


def damaged_forms(sound: bytes) -> Iterator[tuple[str, bytes | None]]:
    dice = random.Random(len(sound))
    yield "deleted", None
    for length in [len(sound) // 2, *([0, len(sound) - 1] if LONG else [])]:
        yield f"cut to {length} bytes", sound[:length]
    for at in dice.sample(range(len(sound)), min(len(sound), 30 if LONG else 2)):
        flipped = sound[at] ^ dice.randrange(1, 256)
        yield f"flipped at {at}", sound[:at] + bytes([flipped]) + sound[at + 1:]


class Damage(ToolTest):
    def damage_each_file(self, first: str, stages: set[str], later: list[str]) -> None:
        """`first` fills the store, and the `later` runs together read all kinds of its values."""
        expected = {run: self.truth(run) for run in later}
        self.fill_store(first)
        self.assertEqual(set(self.stages()), stages)
        sound = shutil.copytree(self.store, self.folder / "sound")
        files = {name: data for name, data in contents(sound).items() if data is not None}
        cases = 0
        for name, data in files.items():
            for how, damaged in damaged_forms(data):
                with self.subTest(file=name, how=how):
                    self.empty_store()
                    shutil.copytree(sound, self.store)
                    (self.store / name).unlink()
                    if damaged is not None:
                        (self.store / name).write_bytes(damaged)
                    # A run need not read every byte, and writes a missing mark in silence.
                    hidden = "flipped" in how and name.endswith(".sst")
                    silent = (name, how) == ("tps-format", "deleted")
                    self.check_runs(expected, must_notice=not hidden and not silent)
                    cases += 1
        print(f"{cases} cases of damage to {len(files)} files")

    def check_runs(self, expected: dict[str, str], must_notice: bool) -> None:
        self.assertFalse(self.json("tpsgen --verify", 3)["ok"])
        warnings = ""
        for run, fingerprint in expected.items():
            finished = self.call(run + " --json")
            self.assertEqual(finished.json["fingerprint"], fingerprint)
            warnings += finished.err
        if must_notice or "is damaged" in warnings:
            self.assertEqual(warnings.count("is damaged"), 1, warnings)
            self.assertTrue(self.json("tpsgen --verify")["ok"])

    def test_a_run_in_segments(self) -> None:
        self.damage_each_file("tpsrun s.toml",
                              {"neighborhoods", "history", "reference", "checkpoints"},
                              ["tpsrun s.toml", "tpsrun s.toml --no-reuse"])

    def test_a_trace_and_checkpoints_that_a_longer_run_goes_on_from(self) -> None:
        self.damage_each_file("tpsrun t.toml", {"traces", "checkpoints"},
                              ["tpsrun t.toml --set duration=30"])

    def test_a_journal(self) -> None:
        late_flow = "--set flow.1.from=source.0 --set flow.1.to=sink --set flow.1.start=0.45"
        self.damage_each_file("tpsrun w.toml", {"journal", "checkpoints"},
                              [f"tpsrun w.toml {late_flow}", "tpsrun w.toml"])

    def test_a_damaged_entry_is_built_again(self) -> None:
        self.call("tpsgen s.toml")
        stages = self.stages()
        for table in self.store.glob("*/*/*.sst"):
            table.write_bytes(b"")
        self.assertEqual(self.call("tpsgen s.toml").err.count("is damaged"), len(stages))
        self.assertEqual(self.stages(), stages)
        self.assertEqual(self.json("tpsrun s.toml")["cost"]["history_s"], 0)

    def test_an_entry_that_may_not_be_read_is_left_alone(self) -> None:
        self.call("tpsgen s.toml")
        table = next(self.store.glob("history/*/*.sst"))
        table.chmod(0)
        finished = self.call(UNPRIVILEGED + "tpsrun s.toml --json")
        self.assertEqual(finished.json["fingerprint"], self.truth("tpsrun s.toml"))
        self.assertIn("Permission denied", finished.err)
        self.call(UNPRIVILEGED + "tpsgen --verify --prune", 3)
        self.assertEqual(table.stat().st_mode & 0o777, 0)
