"""The papers' scenarios as ns-2 files, and ns-2 itself (Debian's package ns2) on them."""
import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from harness import Finished, execute


@dataclass
class Setup:
    nodes: int
    side_m: float
    duration_s: float
    range_m: float
    speeds: tuple[float, float]
    pause_s: float
    flows: int
    packets_per_s: float


TPS80 = Setup(80, 500, 600, 100, (1, 1), 15, 20, 1)


def staged(nodes: int, duration_s: float) -> Setup:
    return Setup(nodes, round(1000 * math.sqrt(nodes / 31)), duration_s, 250, (0.1, 5), 10, 30, 8)


def movement_lines(setup: Setup, dice: random.Random) -> Iterator[str]:
    def point() -> tuple[float, float]:
        return dice.uniform(1, setup.side_m - 1), dice.uniform(1, setup.side_m - 1)

    for node in range(setup.nodes):
        here = point()
        for axis, value in zip("XYZ", (*here, 0)):
            yield f"$node_({node}) set {axis}_ {value:.6f}"
        time = setup.pause_s
        while time < setup.duration_s:
            x, y = point()
            speed = dice.uniform(*setup.speeds)
            yield f'$ns_ at {time:.6f} "$node_({node}) setdest {x:.6f} {y:.6f} {speed:.6f}"'
            time += math.dist(here, (x, y)) / speed + setup.pause_s
            here = x, y


def traffic_lines(setup: Setup, dice: random.Random) -> Iterator[str]:
    for flow, source in enumerate(dice.sample(range(setup.nodes), setup.flows)):
        sink = (source + dice.randrange(1, setup.nodes)) % setup.nodes
        yield f"set udp{flow} [new Agent/UDP]; $ns_ attach-agent $node_({source}) $udp{flow}"
        yield f"set null{flow} [new Agent/Null]; $ns_ attach-agent $node_({sink}) $null{flow}"
        yield f"$ns_ connect $udp{flow} $null{flow}"
        yield f"set cbr{flow} [new Application/Traffic/CBR]; $cbr{flow} attach-agent $udp{flow}"
        yield f"$cbr{flow} set packetSize_ 512; $cbr{flow} set random_ 1"
        yield f"$cbr{flow} set interval_ {1 / setup.packets_per_s}"
        yield f'$ns_ at {dice.uniform(0, 10):.6f} "$cbr{flow} start"'


def write_files(setup: Setup, protocol: str, folder: Path) -> Path:
    """Returns the scenario file with which tps reads them."""
    dice = random.Random(1)
    (folder / "movement").write_text("\n".join(movement_lines(setup, dice)) + "\n")
    (folder / "traffic").write_text("\n".join(traffic_lines(setup, dice)) + "\n")
    scenario = folder / "s.toml"
    scenario.write_text(f"duration = {setup.duration_s}\nradio.range = {setup.range_m}\n"
                        f"mobility.file = 'movement'\ntraffic.file = 'traffic'\n"
                        f"routing.protocol = '{protocol}'\n")
    return scenario


def run_ns2(setup: Setup, protocol: str, folder: Path, seed: int, limit_s: float,
            meanwhile: Callable[[], None] | None = None) -> Finished:
    """ns-2's DSDV can loop for ever, and then this raises TimeoutError."""
    return execute(["ns", Path(__file__).with_name("ns2.tcl"), protocol.upper(), setup.nodes,
                    setup.side_m, setup.duration_s, setup.range_m, seed, folder],
                   limit_s, meanwhile)


def ns2_delivery_ratio(folder: Path) -> float:
    with open(folder / "trace") as trace:
        events = [line[0] for line in trace if " AGT " in line]
    return events.count("r") / events.count("s")
