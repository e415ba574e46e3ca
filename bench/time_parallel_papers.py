#!/usr/bin/env python3
"""The experiments of two papers, with their figures beside ours: "Time-parallel simulation of
wireless ad hoc networks with compressed history" (Wang, Bölöni, Turgut, Marinescu) and
"Accuracy-Speedup Tradeoffs for a Time-Parallel Simulation of Wireless Ad hoc Networks" (Wang,
Turgut, Bölöni, Marinescu). The papers give errors without a sign, and the first computes its
speed-ups from counts of events."""
import statistics
from collections.abc import Sequence
from pathlib import Path

from harness import Settings, Table, run_chosen
from pairs import TPS80, Pair, at_density, mean_errors, median_speedups, over_seeds

SEEDS = 3
METRICS = ("loss_ratio", "throughput_bps")
OURS = ("Loss ratio", "Throughput", "Speed-up, stored", "Speed-up, cold")


def ours(plan: Settings, settings: Settings | None = None, seeds: int = SEEDS) -> list[str]:
    pairs = over_seeds(TPS80, settings or {}, plan, seeds)
    return mean_errors(pairs, *METRICS) + median_speedups(pairs)


def papers_plan(warmup: int, length: int) -> Settings:
    if length == 0:
        return {"parallel.history": "none", "parallel.warmup": warmup}
    return {"parallel.history": "thinned", "parallel.warmup": warmup,
            "parallel.history_length": length}


def warmup_and_history(_: Path) -> None:
    """From the first paper's Tables 5 and 6."""
    table = Table("Warm-up and normalised history length (DSDV, 20 segments)", "Warm-up", "History",
                  "Paper: loss ratio", "Paper: throughput", *OURS)
    for warmup, length, loss, throughput in (
            (0, 0, 79.38, 90.10), (20, 0, 55.71, 18.32), (40, 0, 28.49, 5.21), (80, 0, 3.93, 0.50),
            (0, 5, 43.09, 10.70), (0, 15, 32.48, 6.53), (0, 40, 7.48, 1.10),
            (20, 5, 9.29, 1.32), (20, 15, 3.70, 0.49), (20, 40, 2.91, 0.36), (80, 15, 2.09, 0.25)):
        table.row(f"{warmup} s", f"{length} s", f"{loss:.2f}%", f"{throughput:.2f}%",
                  *ours(papers_plan(warmup, length)))


def thinning(_: Path) -> None:
    table = Table("Ways of thinning (DSDV, warm-up 20 s, history 15 s)", "Thinning", *OURS)
    for way in ("constant", "rising", "idle-rising"):
        table.row(way, *ours({**papers_plan(20, 15), "parallel.thinning": way}))


def segment_length(_: Path) -> None:
    """From the first paper's Tables 3 and 4."""
    table = Table("The paper's best plan for each segment length, and our default plan (DSDV)",
                  "Segment", "Plan", "Paper: loss ratio", "Paper: speed-up", *OURS)
    for seconds, warmup, length, loss, speedup in (
            (10, 35, 10, 4.63, 6.51), (20, 20, 20, 3.94, 7.34),
            (30, 20, 15, 3.70, 7.54), (40, 15, 15, 4.07, 6.79)):
        segments = {"parallel.segments": 600 // seconds}
        table.row(f"{seconds} s", f"warm-up {warmup} s, history {length} s", f"{loss:.2f}%",
                  speedup, *ours({**papers_plan(warmup, length), **segments}))
        table.row(f"{seconds} s", "default", "", "", *ours(segments))


def rounds_to_five_percent(pairs: Sequence[Pair]) -> int:
    """Counts from 1. The last round is exact, so there always is one."""
    def mean_error(number: int) -> float:
        return statistics.fmean(float(pair.planned["rounds"][number]["metrics"]["loss_ratio"]
                                      / pair.serial["metrics"]["loss_ratio"] - 1) for pair in pairs)

    rounds = range(len(pairs[0].planned["rounds"]))
    return 1 + next(number for number in rounds if abs(mean_error(number)) <= 0.05)


def rounds(_: Path) -> None:
    """From the second paper's Table 2. Its speed-up is segments over rounds, and so is ours."""
    table = Table("Rounds from an empty start until the loss ratio is within 5%", "Segment",
                  "Protocol", "Paper: rounds", "Paper: speed-up", "Rounds", "Speed-up")
    for seconds, papers in ((10, {"dsdv": 9, "aodv": 3}), (30, {"dsdv": 4, "aodv": 3}),
                            (60, {"dsdv": 2, "aodv": 2})):
        segments = 600 // seconds
        plan: Settings = {**papers_plan(0, 0), "parallel.segments": segments,
                          "parallel.iterations": segments}
        for protocol, papers_rounds in papers.items():
            pairs = over_seeds(TPS80, {"routing.protocol": protocol}, plan, 2)
            needed = rounds_to_five_percent(pairs)
            table.row(f"{seconds} s", protocol.upper(), papers_rounds,
                      f"{segments / papers_rounds:.1f}", needed, f"{segments / needed:.1f}")


def load_speed_and_size(_: Path) -> None:
    """The second paper needs 4 rounds for DSDV and 3 for AODV throughout these ranges."""
    table = Table("The default plan, in one round", "Scenario", "Protocol", "Runs",
                  "Paper: speed-up", *OURS)
    cases: list[tuple[str, Settings, int]] = [
        *((f"{flows} flows", {"traffic.flows": flows}, 6) for flows in (4, 40)),
        *((f"{speed} m/s", {"mobility.speed": speed}, 6) for speed in (11, 21)),
        *((f"{nodes:,} nodes", at_density(nodes, 2500), seeds)
          for nodes, seeds in ((100, 6), (500, 2), (1500, 1)))]
    for name, settings, seeds in cases:
        for protocol, speedup in (("dsdv", 5), ("aodv", 6.7)):
            table.row(name, protocol.upper(), seeds, speedup,
                      *ours({}, {**settings, "routing.protocol": protocol}, seeds))


if __name__ == "__main__":
    run_chosen(__doc__, [warmup_and_history, thinning, segment_length, rounds, load_speed_and_size])
