#!/usr/bin/env python3
"""Whether tps gives ns-2's answers, on the same movement and traffic files."""
import dataclasses
import math
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path

from harness import Json, Table, in_parallel, run_chosen, tpsrun
from ns2_files import FAST50, LOADED50, TPS80, Setup, run_ns2, staged, write_files

FAMILIES = [("tps80", TPS80, "dsdv", 10), ("tps80", TPS80, "aodv", 10),
            ("fast50", FAST50, "dsdv", 10), ("fast50", FAST50, "aodv", 10),
            ("loaded50", LOADED50, "dsdv", 10), ("loaded50", LOADED50, "aodv", 10),
            ("staged250", staged(250, 400), "aodv", 3)]
RATIOS = {"Hops": "mean_hops", "Routing packets": "routing_packets",
          "Routing bytes": "routing_bytes", "Median delay": "median_delay_s"}
PROTOCOL_SEEDS = 4


def metrics_of_trace(lines: Iterable[str]) -> Json:
    """Of ns-2's old wireless format, with the definitions of docs/metrics.md."""
    births: dict[str, float] = {}
    delays: dict[str, float] = {}
    hops: list[int] = []
    routing_sizes: list[int] = []
    for words in map(str.split, lines):
        if not words or words[0] not in ("s", "f", "r"):
            continue
        event, time, _, layer, _, packet, kind, size = words[:8]
        if kind != "cbr":
            if layer == "RTR" and event != "r":
                routing_sizes.append(int(size))
        elif layer == "AGT" and event == "s":
            births[packet] = float(time)
        elif layer == "AGT" and packet not in delays:
            delays[packet] = float(time) - births[packet]
            hops.append(int(words[-2]))
    return {"delivery_ratio": len(delays) / len(births), "mean_hops": statistics.fmean(hops),
            "median_delay_s": statistics.median(delays.values()),
            "routing_packets": len(routing_sizes), "routing_bytes": sum(routing_sizes)}


def differences(setup: Setup, protocol: str, folder: Path) -> dict[str, float]:
    """tps against ns-2: points of delivery, and the logarithms of the other ratios."""
    folder.mkdir(exist_ok=True)
    scenario = write_files(setup, protocol, folder)
    run_ns2(setup, protocol, folder, trace_routers=True)
    with open(folder / "trace") as trace:
        theirs = metrics_of_trace(trace)
    (folder / "trace").unlink()
    runs = [tpsrun(scenario, {"protocol_seed": seed})["metrics"] for seed in range(PROTOCOL_SEEDS)]
    ours = {key: statistics.fmean(run[key] for run in runs) for key in theirs}
    return {"delivery": 100 * (ours["delivery_ratio"] - theirs["delivery_ratio"]),
            **{key: math.log(ours[key] / theirs[key]) for key in RATIOS.values()}}


def margin(values: Sequence[float]) -> float:
    return 2 * statistics.stdev(values) / math.sqrt(len(values))


def families(folder: Path) -> None:
    table = Table("tps against ns-2, with two standard errors", "Family", "Scenarios",
                  "Delivery, points", *RATIOS)
    for name, setup, protocol, count in FAMILIES:
        rows = in_parallel(lambda seed: differences(dataclasses.replace(setup, seed=seed), protocol,
                                                    folder / str(seed)), range(1, count + 1))
        points = [row["delivery"] for row in rows]
        logarithms = [[row[key] for row in rows] for key in RATIOS.values()]
        table.row(f"{name}, {protocol.upper()}", count,
                  f"{statistics.fmean(points):+.1f} ± {margin(points):.1f}",
                  *(f"{math.exp(statistics.fmean(each)):.2f} ± {margin(each):.2f}"
                    for each in logarithms))


if __name__ == "__main__":
    run_chosen(__doc__, [families])
