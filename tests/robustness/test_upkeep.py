"""tpsgen --list, --verify and --prune."""

import os
import shutil
import signal
import time

from harness import ToolTest, contents

DAY = 86_400
HASH = "0123456789abcdef" * 2


class Upkeep(ToolTest):
    def age(self, pattern: str, days: float) -> None:
        for path in self.store.glob(pattern):
            os.utime(path, (time.time() - days * DAY,) * 2)

    def leave_a_leftover(self) -> None:
        self.call("tpsgen s.toml --set seed=9", -signal.SIGKILL, self.fault("kill", 18))

    def test_the_list_says_what_for_whom_how_large_and_when(self) -> None:
        self.fill_store("tpsrun t.toml")
        self.call("tpsgen s.toml --set seed=2")
        for label in self.store.glob("history/*/tps-label"):
            os.utime(label, (1e9, 1e9))
        entries = self.json("tpsgen --list")["entries"]
        self.assertEqual({entry["stage"]: entry["for"] for entry in entries}, {
            "neighborhoods": "s.toml seed=2", "history": "s.toml seed=2",
            "reference": "s.toml seed=2", "traces": "m.tcl", "checkpoints": "t.toml"})
        for entry in entries:
            files = (self.store / entry["key"]).iterdir()
            self.assertEqual(entry["bytes"], sum(file.stat().st_size for file in files))
        self.assertEqual(entries[-1]["last_use"], "2001-09-09T01:46:40Z")
        text = self.call("tpsgen --list", more={"TZ": "UTC"}).out
        self.assertRegex(text, r"history .*B +2001-09-09 01:46 +s.toml seed=2\n")
        self.assertIn("holds 5 entries", text)

    def test_age_counts_from_the_last_use_and_looking_is_no_use(self) -> None:
        self.fill_store("tpsrun s.toml", "tpsrun t.toml")
        self.age("**/tps-label", 40)
        self.call("tpsgen --verify")
        self.call("tpsrun t.toml")
        self.assertIn("Removed 0 entries", self.call("tpsgen --prune --older-than 6w").out)
        self.assertIn("Removed 4 entries", self.call("tpsgen --prune --older-than 30d").out)
        self.assertEqual(self.json("tpsrun t.toml")["cost"]["events_executed"], 0)
        self.assertEqual(len(list(self.store.glob("checkpoints/*"))), 1)

    def test_to_reach_a_size_the_least_recently_used_go(self) -> None:
        self.fill_store("tpsrun s.toml")
        self.age("history/*/tps-label", 3)
        self.age("reference/*/tps-label", 2)
        size = self.json("tpsgen --list")["bytes"]
        self.assertEqual(self.json(f"tpsgen --prune --max-size {size}B")["bytes_removed"], 0)
        self.assertLess(self.json(f"tpsgen --prune --max-size {size - 1}B")["bytes"], size)
        self.assertEqual(self.stages(), ["checkpoints", "neighborhoods", "reference"])

    def test_a_dry_run_changes_nothing(self) -> None:
        self.fill_store("tpsrun s.toml")
        self.leave_a_leftover()
        before = contents(self.store)
        self.assertIn("Would remove 4 entries",
                      self.call("tpsgen --prune --max-size 0 --dry-run").out)
        self.assertEqual(contents(self.store), before)

    def test_what_a_killed_job_left_is_cleared(self) -> None:
        self.leave_a_leftover()
        self.assertIn("--prune would clear 1 leftover", self.call("tpsgen --list").out)
        self.assertEqual(self.json("tpsgen --prune")["leftovers"]["count"], 1)
        self.assertEqual(contents(self.store / "tps-scratch"), {})

    def test_what_another_host_is_building_is_left_for_a_day(self) -> None:
        self.leave_a_leftover()
        for path in list(self.store.glob("tps-scratch/*")):
            path.rename(path.with_name("0" * 8 + path.name[8:]))
        self.age("tps-scratch/**/*", 0.9)
        self.assertEqual(self.json("tpsgen --prune")["leftovers"]["count"], 0)
        self.age("tps-scratch/**/*", 1.1)
        self.assertEqual(self.json("tpsgen --prune")["leftovers"]["count"], 1)

    def test_only_what_the_store_created_is_removed(self) -> None:
        self.call("tpsrun s.toml --store elsewhere")
        self.store.mkdir()
        (self.store / "linked").symlink_to(self.folder / "elsewhere/history")
        for name in ["notes", "history/notes", f"history/{HASH}/notes", f"results/{HASH}/1.log",
                     f"db/{HASH}/CURRENT", f"db/{HASH}/IDENTITY", f"checkpoints/{HASH}/{HASH}/a",
                     "tps-scratch/notes", "tps-scratch/mine/CURRENT", "tps-scratch/my.lock"]:
            self.write(f".tps-store/{name}", "mine")
        (self.store / "history" / HASH[::-1]).symlink_to(next(self.folder.glob("elsewhere/h*/*")))
        (self.store / "results" / HASH[::-1]).mkdir()
        before = contents(self.folder)
        self.call("tpsrun s.toml")
        self.call("tpsgen --verify --prune --max-size 0")
        after = contents(self.folder)
        self.assertEqual({name: after.get(name, b"gone") for name in before}, before)
        self.assertEqual([name for name in after if name not in before and after[name]],
                         [".tps-store/tps-format"])

    def test_an_entry_with_a_file_of_the_users_is_kept(self) -> None:
        self.call("tpsgen s.toml")
        (next(self.store.glob("history/*")) / "notes").write_text("mine")
        self.assertIn("did not create notes", self.call("tpsgen --prune --max-size 0", 3).out)
        self.assertEqual(self.stages(), ["history"])

    def test_verify_names_the_damage_and_only_with_prune_removes_it(self) -> None:
        self.call("tpsgen s.toml")
        self.assertIn("All is sound", self.call("tpsgen --verify").out)
        entry = next(self.store.glob("history/*"))
        shutil.copytree(entry, entry.with_name(HASH))
        self.assertIn(f"history/{HASH} is damaged: tps-label is that of another entry",
                      self.call("tpsgen --verify", 3).out)
        self.assertIn("Removed 1 entry", self.call("tpsgen --verify --prune").out)
        self.assertEqual(self.stages(), ["history", "neighborhoods", "reference"])

    def test_bad_usage_is_refused_and_removes_nothing(self) -> None:
        self.call("tpsgen s.toml")
        before = contents(self.folder)
        for flags, message in [
            ("--prune --older-than 30", "unit is missing"),
            ("--prune --older-than=-1d", "from 0 up"),
            ("--prune --max-size 10", "write 10G"),
            ("--prune --max-size nan", "from 0 up"),
            ("--max-size 1G", "requires --prune"),
            ("s.toml --prune --max-size 0", "excludes"),
            ("--list --prune", "excludes"),
            ("--list --store nowhere", "no store"),
            ("--prune --max-size 0 --store .", "no store"),
        ]:
            self.assertIn(message, self.call("tpsgen " + flags, 2).err)
        self.assertEqual(contents(self.folder), before)
