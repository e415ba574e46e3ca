"""Stores and run folders of other versions."""

import json
import shutil
from pathlib import Path

from harness import LARGE_MOVEMENT, SOURCE, ToolTest, contents

FIXTURES = SOURCE / "tests/fixtures"


class Versions(ToolTest):
    def test_a_store_of_a_newer_format_is_refused_untouched(self) -> None:
        self.call("tpsrun s.toml --out run")
        self.write(".tps-store/tps-format", "tps store format 99\n" * 2)
        self.write(".tps-store/tps-scratch/00000000-0000000000000000/CURRENT", "")
        before = contents(self.folder), [path.stat().st_mtime_ns for path in self.store.rglob("*")]
        for command in ["tpsrun s.toml", "tpsgen s.toml", "tpsdiff run", "tpsgen --list",
                        "tpsgen --verify --prune --max-size 0"]:
            self.assertIn("format 99", self.call(command, 3).err)
        after = contents(self.folder), [path.stat().st_mtime_ns for path in self.store.rglob("*")]
        self.assertEqual(after, before)

    def test_a_run_folder_of_a_newer_format_is_refused_untouched(self) -> None:
        result = self.json("tpsrun s.toml --out run")
        result["tps"]["format"] = 99
        self.write("run/result.json", json.dumps(result))
        before = contents(self.folder / "run")
        self.assertIn("newer format", self.call("tpsdiff run", 2).err)
        self.call("tpsrun s.toml --out run", 2)
        self.assertEqual(contents(self.folder / "run"), before)

    def test_nothing_of_an_older_model_is_reused(self) -> None:
        for scenario in ["s.toml", "w.toml", "t.toml"]:
            self.call(f"older_tpsrun {scenario}")
            result = self.json(f"tpsrun {scenario}")
            self.assertEqual(result["cost"]["events_reused"], 0)
        entries = self.json("tpsgen --verify")["entries"]
        for stage in ["traces", "neighborhoods", "history", "reference", "checkpoints", "journal"]:
            models = {entry["model"] for entry in entries if entry["stage"] == stage}
            self.assertEqual(models, {0, result["tps"]["model"]}, stage)
        self.assertIn("s.toml (model 0)", self.call("tpsgen --list").out)

    def test_a_run_of_an_older_model_is_read_but_never_set_against_a_newer_truth(self) -> None:
        self.call("older_tpsrun s.toml --out old")
        self.call("tpsrun s.toml --set parallel.segments=1 --out new")
        self.assertIn("this run is of model 0", self.call("tpsdiff old", 2).err)
        self.assertIn("old is of model 0", self.call("tpsdiff old new").err)
        errors = self.json("older_tpsdiff old")["errors"]
        self.assertEqual(self.json("tpsdiff old")["errors"], errors)


class Fixtures(ToolTest):
    """What scripts/make-fixture wrote, for each format and model that there has been."""

    def test_this_version_has_one(self) -> None:
        self.call("tpsgen s.toml")
        self.assertTrue((FIXTURES / fixture_name(self)).is_dir(), "run scripts/make-fixture")

    def test_each_can_be_opened(self) -> None:
        model = self.json("tpsrun s.toml --no-store")["tps"]["model"]
        for fixture in sorted(FIXTURES.iterdir()):
            with self.subTest(fixture=fixture.name):
                self.folder = shutil.copytree(fixture, self.folder / fixture.name)
                self.write("m.tcl", LARGE_MOVEMENT)
                self.check_readable(self.folder)
                self.check_reuse(fixture.name.endswith(f"-model-{model}"))

    def check_readable(self, fixture: Path) -> None:
        entries = self.json("tpsgen --verify --store store")["entries"]
        self.assertEqual(len(entries), len(list(fixture.glob("store/**/tps-label"))))
        self.assertTrue(self.json("tpsdiff run run --no-store")["identical"])
        recorded = json.loads((fixture / "errors.json").read_text())
        errors = self.json("tpsdiff run --store store")["errors"]
        self.assertEqual({metric: errors[metric] for metric in recorded}, recorded)

    def check_reuse(self, of_this_model: bool) -> None:
        """Going on from a stored state goes wrong if its encoding changed within a model."""
        for number, run in enumerate([
            "s.toml", "s.toml --set parallel.iterations=3", "t.toml --set duration=30",
            "s.toml --set parallel.segments=1 --set duration=30", "w.toml --set duration=1",
        ]):
            shutil.copytree(self.folder / "store", self.folder / f"store{number}")
            finished = self.call(f"tpsrun {run} --store store{number} --json")
            self.assertNotIn("warning", finished.err)
            self.assertEqual(finished.json["fingerprint"], self.truth(f"tpsrun {run}"), run)
            self.assertEqual(finished.json["cost"]["events_reused"] > 0, of_this_model, run)


def fixture_name(test: ToolTest) -> str:
    """Of the version that wrote the test's store."""
    store_format = (test.store / "tps-format").read_text().split()[-1]
    return f"format-{store_format}-model-{test.json('tpsgen --list')['tps']['model']}"
