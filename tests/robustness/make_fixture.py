"""Run by scripts/make-fixture."""

import json
import shutil

from harness import ToolTest, contents
from test_versions import FIXTURES, fixture_name


class MakeFixture(ToolTest):
    def test_make(self) -> None:
        self.call("tpsrun s.toml --out run")
        self.write("errors.json", json.dumps(self.json("tpsdiff run")["errors"], indent=1) + "\n")
        self.call("tpsrun t.toml")
        self.call("tpsrun w.toml")
        fixture = FIXTURES / fixture_name(self)
        self.assertFalse(fixture.exists(), "a fixture is kept for ever once it has been released")
        (self.folder / "m.tcl").unlink()  # large, and the test writes it again
        (self.folder / "run/report.html").unlink()  # large, and no tool reads it
        self.store.rename(self.folder / "store")
        for name, data in contents(self.folder).items():
            self.assertNotIn(bytes(self.folder), data or b"", f"{name} holds a path")
        shutil.copytree(self.folder, fixture)
        print("wrote", fixture)
