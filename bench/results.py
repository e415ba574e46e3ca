#!/usr/bin/env python3
"""What writing a run's folder costs, and how large its report is."""
import statistics
from pathlib import Path

from harness import Settings, Table, execute, run_chosen, tool_command

TURNS = 9
RUNS: dict[str, tuple[str, Settings]] = {
    "DSDV, 80 nodes, 12,000 s": ("tps80.toml", {"duration": 12000, "parallel.segments": 1}),
    "AODV, 1,000 nodes, 150 s": ("staged.toml", {"duration": 150}),
    "AODV, 10,000 nodes, 200 s": ("staged.toml", {"duration": 200, "mobility.nodes": 10000}),
    "mux31": ("mux31/base.toml", {})}


def writing(folder: Path) -> None:
    """Two runs differ by more than writing takes. So a repeated run, which is taken from the store,
    is timed with and without --out, and the difference is set against the first run."""
    table = Table("--out", "Run", "Without", "Writing", "Added", "report.html")
    for name, (scenario, settings) in RUNS.items():
        plain = execute(tool_command("tpsrun", scenario, settings))
        repeat = tool_command("tpsrun", scenario, settings, folder / "store", reuse=True)
        execute(repeat)
        writing_s = statistics.median(
            execute([*repeat, "--out", folder / "run"]).wall_s - execute(repeat).wall_s
            for _ in range(TURNS))
        table.row(name, f"{plain.wall_s:.1f} s", f"{1000 * writing_s:.0f} ms",
                  f"{writing_s / plain.wall_s:.1%}",
                  f"{(folder / 'run/report.html').stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    run_chosen(__doc__, [writing])
