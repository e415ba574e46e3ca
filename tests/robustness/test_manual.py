"""The manual says what the tools do.

In a `console` block, `$ ` begins a command, and its output follows; `...` stands for any text. A
`toml` block that begins with `# NAME` is that file.
"""

import re
import shlex
import shutil
from pathlib import Path

from harness import BUILD, SOURCE, ToolTest

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]


def pattern_of(shown: str) -> str:
    return "(?s:.*?)".join(map(re.escape, re.split(r"(?m)^\.\.\.\n|\.\.\.", shown)))


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class Manual(ToolTest):
    def setUp(self) -> None:
        """The folder looks like a checkout that has been built."""
        super().setUp()
        for name in ["scenarios", "examples"]:
            (self.folder / name).symlink_to(SOURCE / name)
        self.write("scripts/build", "#!/bin/sh\n").chmod(0o755)
        shutil.copy(SOURCE / "scripts/demo", self.folder / "scripts")
        (self.folder / "build").mkdir()
        (self.folder / "build/bin").symlink_to(BUILD / "bin")

    def follow(self, page: Path) -> None:
        commands = 0
        for kind, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text()):
            if kind == "toml" and (named := re.match(r"# (\S+\.toml)\n", block)):
                self.write(named[1], block)
            elif kind == "console":
                for step in re.split(r"(?m)^\$ ", block)[1:]:
                    command, _, shown = step.partition("\n")
                    output = self.call(f"sh -c {shlex.quote(command)}").out
                    self.assertTrue(re.fullmatch(pattern_of(shown), output),
                                    f"{command} printed\n{output}\nand not\n{shown}")
                    commands += 1
        self.assertGreater(commands, 0)

    def test_the_readme(self) -> None:
        self.follow(SOURCE / "README.md")

    def test_the_tutorial(self) -> None:
        self.follow(SOURCE / "docs/tutorial.md")
        for name in ["run/report.html", "odd.pcap", "study/report.html", "study/means.csv"]:
            self.assertGreater((self.folder / name).stat().st_size, 1000, name)

    def test_links_lead_somewhere(self) -> None:
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors_of(target))

    def test_the_readme_lists_every_page(self) -> None:
        for page in PAGES[1:]:
            self.assertIn(f"](docs/{page.name})", PAGES[0].read_text())
