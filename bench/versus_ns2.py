#!/usr/bin/env python3
"""CPU time of whole processes: the serial run, on one thread, beside ns-2 on the same files."""
import statistics
from pathlib import Path

from harness import Finished, Table, execute, run_chosen, tool_command
from ns2_files import TPS80, Setup, ns2_delivery_ratio, run_ns2, staged, write_files

COLUMNS = ("Scenario", "ns-2", "tps", "Ratio", "Peak memory, ns-2 / tps", "Delivery, ns-2 / tps")
TPS_RUNS_EACH_SIDE = 5


def first_run_that_ends(setup: Setup, protocol: str, folder: Path) -> Finished:
    limit_s = 45 if protocol == "dsdv" else 3600
    for seed in range(1, 21):
        try:
            return run_ns2(setup, protocol, folder, seed, limit_s)
        except TimeoutError:
            continue
    raise RuntimeError("ns-2 hung with every seed")


def compare(table: Table, name: str, setup: Setup, protocol: str, folder: Path) -> None:
    """tps runs just before and just after ns-2, so that both meet the same machine."""
    command = tool_command("tpsrun", write_files(setup, protocol, folder), {})
    ours = [execute(command) for _ in range(TPS_RUNS_EACH_SIDE)]
    theirs = first_run_that_ends(setup, protocol, folder)
    ours += [execute(command) for _ in range(TPS_RUNS_EACH_SIDE)]
    cpu_s = statistics.fmean(run.cpu_s for run in ours)
    delivery = ours[0].json()["metrics"]["delivery_ratio"]
    table.row(f"{name}, {protocol.upper()}", f"{theirs.cpu_s:.1f} s", f"{cpu_s:.3f} s",
              f"{theirs.cpu_s / cpu_s:.0f}", f"{theirs.peak_mib:.0f} / {ours[0].peak_mib:.0f} MiB",
              f"{ns2_delivery_ratio(folder):.1%} / {delivery:.1%}")


def tps80(folder: Path) -> None:
    table = Table("The 80-node scenario, 600 s", *COLUMNS)
    for protocol in ("dsdv", "aodv"):
        compare(table, "80 nodes", TPS80, protocol, folder)


def growing(folder: Path) -> None:
    table = Table("The staged scenario, first 20 s", *COLUMNS)
    for nodes in (100, 250, 500, 1000):
        compare(table, f"{nodes:,} nodes", staged(nodes, 20), "aodv", folder)


if __name__ == "__main__":
    run_chosen(__doc__, [tps80, growing])
