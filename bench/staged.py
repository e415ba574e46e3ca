#!/usr/bin/env python3
"""The experiments of "Staged Simulation for Improving Scale and Performance of Wireless Network
Simulations" (Walsh, Sirer), and larger ones. versus_ns2.py has ns-2 on the same scenario."""
import random
import statistics
from collections.abc import Callable, Sequence
from pathlib import Path

from harness import BUILD, SCENARIOS, Settings, Table, execute, in_turns, run_chosen, tool_command
from ns2_files import staged, write_files

SCENARIO = "staged.toml"
METHODS = ("all-pairs", "grid", "cached", "perfect", "stored", "auto")


def search_share(settings: Settings, store: Path, scenario: str | Path = SCENARIO) -> float:
    overrides = [f"{key}={value}" for key, value in settings.items()]
    command = [BUILD / "bench" / "neighbor_share", SCENARIOS / scenario, store, *overrides]
    return statistics.median(float(execute(command).output) for _ in range(3))


def sweep(title: str, key: str, values: Sequence[object], fixed: Settings, store: Path) -> None:
    methods = ("grid", "cached", "perfect", "stored")
    table = Table(f"{title}: share of the run that finds neighbours (250 nodes, 100 s)",
                  key, *methods)
    for value in values:
        settings = {"mobility.nodes": 250, "duration": 100, **fixed, key: value}
        execute(tool_command("tpsgen", SCENARIO, settings, store))
        shares = [search_share({**settings, "neighbors.method": method}, store)
                  for method in methods]
        table.row(value, *(f"{share:.1%}" for share in shares))


def cell_size(store: Path) -> None:
    sweep("Cell size, with the paper's epoch of 2 s", "neighbors.cell",
          (10, 50, 250, 1000, 3000, "auto"), {"neighbors.epoch": 2}, store)


def epoch_length(store: Path) -> None:
    sweep("Epoch length, with the paper's cell of 250 m", "neighbors.epoch",
          (0.05, 0.5, 2, 8, 32, "auto"), {"neighbors.cell": 250}, store)


def methods(store: Path) -> None:
    """All else in a run is the same for every method, so its time is in proportion to
    1 / (1 - share). That ratio is far steadier than one of two clocks."""
    table = Table("CPU time, peak memory and share of finding neighbours (60 s, warm store)",
                  "Nodes", *METHODS, "auto picked", "auto / best", "Store size")
    for nodes in (100, 250, 1000, 3000, 10_000):
        size: Settings = {"mobility.nodes": nodes, "duration": 60}
        stored = execute(tool_command("tpsgen", SCENARIO, size, store)).json()["neighbors"]["bytes"]
        settings: list[Settings] = [{**size, "neighbors.method": method} for method in METHODS]
        commands = [tool_command("tpsrun", SCENARIO, each, store) for each in settings]
        runs = in_turns(commands[:1], 1) + in_turns(commands[1:], 3)
        if len({run.json()["fingerprint"] for run in runs}) != 1:
            raise RuntimeError(f"the methods disagree at {nodes} nodes")
        shares = [search_share(each, store) for each in settings[1:]]
        cells = [f"{run.cpu_s:.2f} s, {run.peak_mib:.0f} MiB" for run in runs]
        cells[1:] = [f"{cell}, {share:.1%}" for cell, share in zip(cells[1:], shares)]
        table.row(f"{nodes:,}", *cells, runs[-1].json()["neighbors"]["method"],
                  f"{(1 - min(shares)) / (1 - shares[-1]):.2f}", f"{stored / 1e6:.2f} MB")


def scale(_: Path) -> None:
    table = Table("Scale, with no store", "Nodes", "Protocol", "Duration", "CPU time", "Frames",
                  "Time per frame", "Peak memory")

    def report(sizes: Sequence[tuple[int, int]], protocol: str, turns: int) -> None:
        commands = [tool_command("tpsrun", SCENARIO, {"mobility.nodes": nodes, "duration": duration,
                                                      "routing.protocol": protocol})
                    for nodes, duration in sizes]
        for (nodes, duration), run in zip(sizes, in_turns(commands, turns)):
            frames = run.json()["metrics"]["frames_sent"]
            table.row(f"{nodes:,}", protocol.upper(), f"{duration} s", f"{run.cpu_s:.1f} s",
                      f"{frames:,}", f"{run.cpu_s / frames * 1e9:,.0f} ns",
                      f"{run.peak_mib:.0f} MiB")

    report([(1000, 400), (10_000, 400)], "aodv", 3)
    report([(10_000, 40), (100_000, 20)], "aodv", 1)
    report([(1500, 400)], "dsdv", 1)


def unruly_nodes(folder: Path) -> None:
    setup = staged(1000, 60)
    scenario = write_files(setup, "aodv", folder)
    calm = (folder / "movement").read_text()
    dice = random.Random(1)

    def somewhere() -> float:
        return dice.uniform(0, setup.area_m[0])

    commands: dict[str, Callable[[int], str]] = {
        "rest": lambda second: "setdest 0 0 0",
        "move at 1 km/s": lambda second: f"setdest {somewhere()} {somewhere()} 1000",
        "jump every second": lambda second: f"set Y_ {somewhere()}",
        "leave and join every second": lambda second: "on" if second % 2 else "off",
    }
    table = Table("1,000 nodes and 50 more that", "Behaviour", "Share of finding neighbours")
    for name, command in commands.items():
        lines = [f"$x{node} set X_ {somewhere()}; $x{node} set Y_ {somewhere()}"
                 for node in range(50)]
        lines += [f'$ns_ at {second} "$x{node} {command(second)}"'
                  for node in range(50) for second in range(60)]
        (folder / "movement").write_text(calm + "\n".join(lines))
        table.row(name, f"{search_share({}, folder / 'store', scenario):.1%}")


if __name__ == "__main__":
    run_chosen(__doc__, [cell_size, epoch_length, methods, scale, unruly_nodes])
