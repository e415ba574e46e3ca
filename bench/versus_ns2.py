#!/usr/bin/env python3
"""CPU time of whole processes: the serial run, on one thread, beside ns-2 on the same files."""
import statistics
from pathlib import Path

from harness import Table, execute, in_turns, run_chosen, tool_command
from ns2_files import TPS80, Setup, ns2_delivery_ratio, run_ns2, staged, write_files

COLUMNS = ("Scenario", "ns-2", "tps", "Ratio", "Per frame", "Peak memory, ns-2 / tps",
           "Delivery, ns-2 / tps")


def compare(table: Table, name: str, setup: Setup, protocol: str, folder: Path) -> None:
    """ns-2 is paused now and then for a run of tps, so that both meet the same machine."""
    command = tool_command("tpsrun", write_files(setup, protocol, folder), {})
    ours = [execute(command)]
    theirs = run_ns2(setup, protocol, folder, meanwhile=lambda: ours.append(execute(command)))
    cpu_s = statistics.fmean(run.cpu_s for run in ours)
    metrics = ours[0].json()["metrics"]
    table.row(f"{name}, {protocol.upper()}", f"{theirs.cpu_s:,.1f} s", f"{cpu_s:.3f} s",
              f"{theirs.cpu_s / cpu_s:.0f}", f"{1e9 * cpu_s / metrics['frames_sent']:,.0f} ns",
              f"{theirs.peak_mib:.0f} / {ours[0].peak_mib:.0f} MiB",
              f"{ns2_delivery_ratio(folder):.1%} / {metrics['delivery_ratio']:.1%}")


def tps80(folder: Path) -> None:
    table = Table("The 80-node scenario, 600 s", *COLUMNS)
    for protocol in ("dsdv", "aodv"):
        compare(table, "80 nodes", TPS80, protocol, folder)


def growing(folder: Path) -> None:
    table = Table("The staged scenario, first 20 s", *COLUMNS)
    for nodes in (100, 250, 500, 1000):
        compare(table, f"{nodes:,} nodes", staged(nodes, 20), "aodv", folder)


def in_full(folder: Path) -> None:
    table = Table("The staged scenario, 400 s", *COLUMNS)
    compare(table, "1,000 nodes", staged(1000, 400), "aodv", folder)


def vectors(folder: Path) -> None:
    table = Table("The vector path against the scalar one", "Scenario", "Scalar", "Vector", "Ratio")
    cases = [(TPS80, "dsdv"), (TPS80, "aodv"), (staged(1000, 20), "aodv"),
             (staged(500, 100), "dsdv")]
    for setup, protocol in cases:
        scenario = write_files(setup, protocol, folder)
        scalar, vector = in_turns([tool_command("tpsrun", scenario, {"engine.vectors": choice})
                                   for choice in ("false", "true")], 9)
        table.row(f"{setup.nodes:,} nodes, {protocol.upper()}", f"{scalar.cpu_s:.3f} s",
                  f"{vector.cpu_s:.3f} s", f"{scalar.cpu_s / vector.cpu_s:.2f}")


if __name__ == "__main__":
    run_chosen(__doc__, [tps80, growing, in_full, vectors])
