"""Inputs that are edited in place, and keep their size and time."""

import os

from harness import MOVEMENT, ToolTest


class Edits(ToolTest):
    def check_edit(self, scenario: str, name: str, old: str, new: str) -> None:
        self.call(f"tpsgen {scenario}")
        before = self.fingerprint(f"tpsrun {scenario}")
        file = self.folder / name
        facts = file.stat()
        with file.open("r+b") as stream:
            stream.seek(stream.read().index(old.encode()))
            stream.write(new.encode())
        os.utime(file, ns=(facts.st_atime_ns, facts.st_mtime_ns))
        self.assertEqual(file.stat().st_size, facts.st_size)
        after = self.fingerprint(f"tpsrun {scenario}")
        self.assertNotEqual(after, before)
        self.assertEqual(after, self.truth(f"tpsrun {scenario}"))

    def test_the_scenario(self) -> None:
        self.check_edit("s.toml", "s.toml", "rate = 2", "rate = 3")

    def test_a_wired_scenario(self) -> None:
        self.check_edit("w.toml", "w.toml", "queue = 4", "queue = 1")

    def test_the_scenario_that_it_extends(self) -> None:
        self.write("child.toml", "extends = 's.toml'")
        self.check_edit("child.toml", "s.toml", "[600, 400]", "[600, 500]")

    def test_the_scenario_that_its_history_is_from(self) -> None:
        self.write("past.toml", "extends = 's.toml'\nprotocol_seed = 5")
        self.check_edit("s.toml --set parallel.history_from=past.toml", "past.toml", "5", "6")

    def test_a_small_movement_with_stored_neighbourhoods_and_history(self) -> None:
        self.write("m.tcl", MOVEMENT)
        self.check_edit("t.toml --set neighbors.method=stored --set parallel.segments=3",
                        "m.tcl", "150 190", "150 990")

    def test_a_movement_that_is_kept_in_the_store(self) -> None:
        self.check_edit("t.toml", "m.tcl", "150 190", "150 990")
        self.assertEqual(self.stages().count("traces"), 2)

    def test_the_traffic(self) -> None:
        self.write("f.csv", "from,to,start,rate\n0,3,2,4\n1,2,15,4\n")
        self.check_edit("--mobility m.tcl --traffic f.csv --routing aodv --set duration=20",
                        "f.csv", "15,4", "15,5")
