#!/usr/bin/env python3
"""CPU time of whole processes: the serial run beside ns-3 (Debian's package libns3-dev)."""
import dataclasses
import statistics
import subprocess
from pathlib import Path

from harness import Table, execute, run_chosen, tool_command
from ns2_files import TPS80, draw, write_files

MODULES = ("core", "network", "internet", "mobility", "wifi", "propagation", "aodv", "dsdv")


def tps80(folder: Path) -> None:
    subprocess.run(["g++", "-O2", "-std=c++17", str(Path(__file__).with_name("ns3.cc")),
                    "-o", str(folder / "ns3"), *(f"-lns3-{name}" for name in MODULES)], check=True)
    setup = dataclasses.replace(TPS80, duration_s=60)
    (folder / "flows").write_text("".join(
        f"{flow.source} {flow.sink} {flow.start_s} {1 / setup.packets_per_s}\n"
        for flow in draw(setup)[1]))
    table = Table("The 80-node scenario, first 60 s", "Protocol", "ns-3", "tps", "Ratio",
                  "Peak memory, ns-3 / tps", "Delivery, ns-3 / tps")
    for protocol in ("dsdv", "aodv"):
        command = tool_command("tpsrun", write_files(setup, protocol, folder), {})
        ours = [execute(command)]
        theirs = execute([folder / "ns3", protocol, setup.nodes, setup.duration_s, setup.range_m,
                          folder / "movement", folder / "flows"],
                         meanwhile=lambda: ours.append(execute(command)))
        cpu_s = statistics.fmean(run.cpu_s for run in ours)
        table.row(protocol.upper(), f"{theirs.cpu_s:.1f} s", f"{cpu_s:.3f} s",
                  f"{theirs.cpu_s / cpu_s:,.0f}",
                  f"{theirs.peak_mib:.0f} / {ours[0].peak_mib:.0f} MiB",
                  f"{float(theirs.output):.1%} / {ours[0].json()['metrics']['delivery_ratio']:.1%}")


if __name__ == "__main__":
    run_chosen(__doc__, [tps80])
