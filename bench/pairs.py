"""A plan's run beside the serial run of the same scenario."""
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import Json, Settings, in_parallel, mean_with_margin, tpsrun

TPS80 = "tps80.toml"


@dataclass
class Pair:
    planned: Json
    serial: Json

    def error(self, metric: str) -> float:
        return float(self.planned["metrics"][metric] / self.serial["metrics"][metric] - 1)

    def speedup(self, cost: str) -> float:
        return float(self.serial["cost"]["slowest_segment_s"] / self.planned["cost"][cost])


def run_pair(scenario: str, settings: Settings, plan: Settings, store: Path | None = None) -> Pair:
    """By default the plan has 20 segments, and spends nothing on an estimate. Each plan gets a
    serial run of its own, as times taken minutes apart do not compare."""
    whole_plan = {"parallel.segments": 20, "parallel.estimate": "false", **plan}
    return Pair(tpsrun(scenario, {**settings, **whole_plan}, store),
                tpsrun(scenario, {**settings, "parallel.segments": 1}))


def over_seeds(scenario: str, settings: Settings, plan: Settings, seeds: int) -> list[Pair]:
    return in_parallel(lambda seed: run_pair(scenario, {**settings, "seed": seed}, plan),
                       range(1, seeds + 1))


def mean_errors(pairs: Sequence[Pair], *metrics: str) -> list[str]:
    return [mean_with_margin([pair.error(metric) for pair in pairs]) for metric in metrics]


def median_speedups(pairs: Sequence[Pair]) -> list[str]:
    """From stored history, and cold; both computed from segment times, for one worker each."""
    return [f"{statistics.median(pair.speedup(cost) for pair in pairs):.1f}"
            for cost in ("slowest_segment_s", "cold_chain_s")]


def at_density(nodes: int, square_metres_per_node: float) -> Settings:
    return {"mobility.nodes": nodes, "mobility.area": math.sqrt(nodes * square_metres_per_node)}
