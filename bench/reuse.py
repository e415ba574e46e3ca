#!/usr/bin/env python3
"""What reuse gains and what recording costs, as times of whole processes against --no-store."""
import shutil
import statistics
import subprocess
from collections.abc import Sequence
from pathlib import Path

from harness import SCENARIOS, Finished, Settings, Table, execute, run_chosen, tool_command

BASE = "mux31/base.toml"
TURNS = 3
LONG_SERIAL: Settings = {"duration": 12_000, "parallel.segments": 1}
WIRELESS: dict[str, tuple[str, Settings]] = {
    "DSDV, 80 nodes, 12,000 s": ("tps80.toml", LONG_SERIAL),
    "AODV, 80 nodes, 12,000 s": ("tps80.toml", {**LONG_SERIAL, "routing.protocol": "aodv"}),
    "AODV, 1,000 nodes, 400 s": ("staged.toml", {"duration": 400})}


def median_run(runs: Sequence[Finished]) -> Finished:
    return sorted(runs, key=lambda run: run.wall_s)[len(runs) // 2]


def record(scenario: str | Path, settings: Settings, store: Path) -> Finished:
    shutil.rmtree(store, ignore_errors=True)
    return execute(tool_command("tpsrun", scenario, settings, store, reuse=True))


def gain(scenario: str | Path, settings: Settings, store: Path, turns: int) -> tuple[float, float]:
    """The speed-up and the share reused. Each run has its own copy of the store."""
    copy = store.with_name("copy")
    plain, reusing = [], []
    for _ in range(turns):
        subprocess.run(["cp", "-al", store, copy], check=True)
        reusing.append(execute(tool_command("tpsrun", scenario, settings, copy, reuse=True)))
        shutil.rmtree(copy)
        plain.append(execute(tool_command("tpsrun", scenario, settings)))
    result, truth = reusing[0].json(), plain[0].json()
    if (result["fingerprint"], result["metrics"]) != (truth["fingerprint"], truth["metrics"]):
        raise RuntimeError(f"{scenario} {settings}: reuse changed the result")
    return median_run(plain).wall_s / median_run(reusing).wall_s, result["reuse"]["share"]


def with_new_sources(count: int, folder: Path) -> Path:
    """At the paper's multiplexers 1, 16, 4 and 5."""
    text = f"extends = '{SCENARIOS / 'mux31/new-source.toml'}'\n"
    for place in (15, 3, 4)[:count - 1]:
        text += (f"[network.parts.new{place}]\ntype = 'host'\n[network.links.in{place}]\n"
                 f"from = 'new{place}'\nto = 'a.{place}'\nrate = 4.24e6\ndelay = 0\n"
                 f"[[flow]]\nfrom = 'new{place}'\nto = 'sink'\nmodel = 'on-off'\nrate = 1e4\n"
                 "bytes = 53\non = 0.001\noff = 0.005536\n")
    file = folder / f"new{count}.toml"
    file.write_text(text)
    return file


def multiplexers(folder: Path) -> None:
    changes: dict[str, str | Path] = {
        name: f"mux31/{name}.toml" for name in ("leaf", "root", "half", "all")}
    changes |= {f"{count} new": with_new_sources(count, folder) for count in (1, 2, 3, 4)}
    table = Table("Speed-up over --no-store (share of the events reused)",
                  "Level", "--no-store", "Recording", *changes)
    gains: dict[str, list[float]] = {name: [] for name in changes}
    for level in range(1, 9):
        settings = {"network.parameters.level": level}
        plain = execute(tool_command("tpsrun", BASE, settings))
        recording = record(BASE, settings, folder / "store")
        cells = []
        for name, scenario in changes.items():
            speedup, share = gain(scenario, settings, folder / "store", 1)
            gains[name].append(speedup)
            cells.append(f"{speedup:.1f} ({share:.0%})")
        table.row(level, f"{plain.wall_s:.1f} s", f"{plain.wall_s / recording.wall_s:.1f}", *cells)
    table.row("Median", "", "", *(f"{statistics.median(each):.1f}" for each in gains.values()))


def recording(folder: Path) -> None:
    table = Table("Recording", "Run", "--no-store", "Added", "Disk per million events")
    ring = ("subnets/n5-abstract.toml", {"parallel.estimate": "false"})
    runs: dict[str, tuple[str, Settings]] = {
        **WIRELESS, "mux31": (BASE, {}), "N5 with stand-ins": ring}
    for name, (scenario, settings) in runs.items():
        pairs = [(execute(tool_command("tpsrun", scenario, settings)),
                  record(scenario, settings, folder / "store")) for _ in range(TURNS + 2)]
        added = statistics.median(stored.wall_s / plain.wall_s for plain, stored in pairs) - 1
        recorded = sum(file.stat().st_size for stage in ("checkpoints", "journal")
                       for file in (folder / "store" / stage).rglob("*") if file.is_file())
        events = pairs[0][1].json()["cost"]["events_executed"]
        table.row(name, f"{median_run([plain for plain, _ in pairs]).wall_s:.1f} s",
                  f"{added:+.0%}", f"{recorded / events:.2f} MB")


def wireless(folder: Path) -> None:
    table = Table("Speed-up over --no-store (share of the events reused)", "Run", "Repeated",
                  "Higher queue limit", "Flow added at 90%", "Flow added at 10%")
    for name, (scenario, settings) in WIRELESS.items():
        unreached: dict[str, object] = dict(settings) | {"link.queue": 100_000}
        record(scenario, unreached, folder / "store")
        changes: list[dict[str, object]] = [{}, {"link.queue": 200_000}]
        for share in (0.9, 0.1):
            changes.append({"flow.0.from": 3, "flow.0.to": 17,
                            "flow.0.start": share * float(str(settings["duration"]))})
        gains = [gain(scenario, unreached | change, folder / "store", TURNS) for change in changes]
        table.row(name, *(f"{speedup:.1f} ({share:.0%})" for speedup, share in gains))


if __name__ == "__main__":
    run_chosen(__doc__, [multiplexers, recording, wireless])
