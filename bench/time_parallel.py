#!/usr/bin/env python3
"""Accuracy and speed-up of the default plan. Errors are means over scenario seeds, with two
standard errors. Except in `workers`, speed-ups are computed from segment times, for one worker per
segment."""
import statistics
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from harness import SCENARIOS, Settings, Table, execute, in_parallel, run_chosen, tool_command
from pairs import TPS80, Pair, at_density, mean_errors, median_speedups, over_seeds, run_pair

PROTOCOLS = ("dsdv", "aodv")
METRICS = ("loss_ratio", "throughput_bps", "routing_bytes", "median_delay_s")
COLUMNS = ("Scenario", "Runs", "Loss ratio", "Throughput", "Routing bytes", "Median delay",
           "Speed-up, stored", "Speed-up, cold")


def report(table: Table, name: str, pairs: Sequence[Pair]) -> None:
    table.row(name, len(pairs), *mean_errors(pairs, *METRICS), *median_speedups(pairs))


def default_plan(_: Path) -> None:
    table = Table("The 80-node scenario in 20 segments", *COLUMNS)
    for protocol, seeds in (("dsdv", 150), ("aodv", 800)):  # AODV's few losses are noisier
        pairs = over_seeds(TPS80, {"routing.protocol": protocol}, {}, seeds)
        report(table, f"80 nodes, {protocol.upper()}", pairs)


def harder_scenarios(_: Path) -> None:
    table = Table("Other scenarios in 20 segments", *COLUMNS)
    for scenario in ("fast50", "loaded50"):
        for protocol in PROTOCOLS:
            seeds = 150 if (scenario, protocol) == ("fast50", "aodv") else 50
            pairs = over_seeds(f"{scenario}.toml", {"routing.protocol": protocol}, {}, seeds)
            report(table, f"{scenario}, {protocol.upper()}", pairs)
    report(table, "300 nodes, DSDV", over_seeds(TPS80, at_density(300, 500 * 500 / 80), {}, 16))


def shared_history(folder: Path) -> None:
    table = Table("80 nodes: each history serves ten other sets of flows", *COLUMNS)
    for protocol in PROTOCOLS:
        def ten_runs(seed: int) -> list[Pair]:
            base = folder / f"{protocol}{seed}.toml"
            base.write_text(f"extends = '{SCENARIOS / TPS80}'\nseed = {seed}\n"
                            f"routing.protocol = '{protocol}'\n")
            return [run_pair(str(base), {"traffic.seed": 100 + flows},
                             {"parallel.history_from": base}, folder / "store")
                    for flows in range(10)]

        groups = in_parallel(ten_runs, range(1, 11))
        report(table, f"shared history, {protocol.upper()}", [run for ten in groups for run in ten])


def long_run(_: Path) -> None:
    table = Table("The 80-node scenario for 6,000 s in 20 segments", *COLUMNS)
    report(table, "6,000 s, DSDV", over_seeds(TPS80, {"duration": 6000}, {}, 8))


def estimates(_: Path) -> None:
    """Widths are relative to the 95% range of the serial runs of the same scenario seed."""
    metrics = (*METRICS, "mean_delay_s")
    table = Table("How often the estimate holds the serial value, and its mean width (80 nodes)",
                  "Plan", "Runs", *metrics, "Called accurate", "Estimate's CPU / serial run's")
    plans: list[tuple[str, str, int]] = [("dsdv", "abstract", 6), ("aodv", "abstract", 6),
                                         ("dsdv", "none", 1)]
    for protocol, history, scenario_seeds in plans:
        plan = {"parallel.estimate": "true", "parallel.history": history}
        groups = [in_parallel(lambda number: run_pair(
            TPS80, {"routing.protocol": protocol, "seed": seed, "protocol_seed": number}, plan),
            range(1, 21)) for seed in range(1, scenario_seeds + 1)]
        pairs = [pair for group in groups for pair in group]
        accurate = statistics.fmean(pair.planned["accuracy"]["accurate"] for pair in pairs)
        cost = statistics.median(1 / pair.speedup("estimate_s") for pair in pairs)
        table.row(f"{protocol.upper()}, history {history}", len(pairs),
                  *(coverage_and_width(groups, metric) for metric in metrics),
                  f"{accurate:.0%}", f"{cost:.2f}")


def coverage_and_width(groups: Sequence[Sequence[Pair]], metric: str) -> str:
    held = []
    widths = []
    for group in groups:
        serial = [pair.serial["metrics"][metric] for pair in group]
        for pair, value in zip(group, serial):
            interval = pair.planned["estimate"][metric]
            held.append(interval["low"] <= value <= interval["high"])
            widths.append((interval["high"] - interval["low"]) / (3.92 * statistics.stdev(serial)))
    return f"{statistics.fmean(held):.0%}, {statistics.fmean(widths):.2f}"


def wall_seconds(*commands: Sequence[str]) -> float:
    """Of the commands, side by side."""
    start = time.monotonic()
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]
    if any([process.wait() for process in processes]):
        raise RuntimeError(f"failed: {commands}")
    return time.monotonic() - start


def workers(store: Path) -> None:
    """Measured on the clock, whole processes, from a warm store."""
    long: Settings = {"duration": 12_000}
    execute(tool_command("tpsgen", TPS80, long, store, jobs=2))
    serial = tool_command("tpsrun", TPS80, {**long, "parallel.segments": 1})
    mpirun = ("mpirun --allow-run-as-root --mca pml ob1 --mca btl self,vader "
              "--mca oob_tcp_if_include lo -n 2").split()
    ways = {"2 threads": tool_command("tpsrun", TPS80, long, store, jobs=2),
            "2 ranks": mpirun + tool_command("tpsrun", TPS80, long, store)}
    turns = [[wall_seconds(serial, serial), *map(wall_seconds, ways.values())] for _ in range(3)]
    two_runs_s, *planned = [float(statistics.median(times)) for times in zip(*turns)]
    table = Table(f"80 nodes for 12,000 s; two serial runs side by side take {two_runs_s:.1f} s",
                  "Workers", "Wall time", "Throughput against those two")
    for name, seconds in zip(ways, planned):
        table.row(name, f"{seconds:.1f} s", f"{two_runs_s / 2 / seconds:.0%}")


if __name__ == "__main__":
    run_chosen(__doc__,
               [default_plan, harder_scenarios, shared_history, long_run, estimates, workers])
