"""The papers' scenarios as ns-2 files, and ns-2 itself (Debian's package ns2) on them."""
import math
import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from harness import Finished, execute


@dataclass
class Setup:
    nodes: int
    area_m: tuple[float, float]
    duration_s: float
    range_m: float
    speeds: tuple[float, float]
    pause_s: float
    flows: int
    packets_per_s: float
    packet_bytes: int = 512
    seed: int = 1


@dataclass
class Flow:
    source: int
    sink: int
    start_s: float


TPS80 = Setup(80, (500, 500), 600, 100, (1, 1), 15, 20, 1)
FAST50 = Setup(50, (1500, 300), 300, 250, (1, 20), 0, 10, 4, packet_bytes=64)
LOADED50 = Setup(50, (1000, 1000), 200, 250, (1, 5), 10, 20, 4)


def staged(nodes: int, duration_s: float) -> Setup:
    side_m = round(1000 * math.sqrt(nodes / 31))
    return Setup(nodes, (side_m, side_m), duration_s, 250, (0.1, 5), 10, 30, 8)


def movement_lines(setup: Setup, dice: random.Random) -> Iterator[str]:
    def point() -> tuple[float, float]:
        return dice.uniform(1, setup.area_m[0] - 1), dice.uniform(1, setup.area_m[1] - 1)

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


def draw(setup: Setup) -> tuple[list[str], list[Flow]]:
    """The lines of the movement file, and the flows."""
    dice = random.Random(setup.seed)
    movement = list(movement_lines(setup, dice))
    flows = [Flow(source, (source + dice.randrange(1, setup.nodes)) % setup.nodes,
                  dice.uniform(0, 10)) for source in dice.sample(range(setup.nodes), setup.flows)]
    return movement, flows


def traffic_lines(setup: Setup, flows: list[Flow]) -> Iterator[str]:
    for number, flow in enumerate(flows):
        udp, null, cbr = f"udp{number}", f"null{number}", f"cbr{number}"
        yield f"set {udp} [new Agent/UDP]; $ns_ attach-agent $node_({flow.source}) ${udp}"
        yield f"set {null} [new Agent/Null]; $ns_ attach-agent $node_({flow.sink}) ${null}"
        yield f"$ns_ connect ${udp} ${null}"
        yield f"set {cbr} [new Application/Traffic/CBR]; ${cbr} attach-agent ${udp}"
        yield f"${cbr} set packetSize_ {setup.packet_bytes}; ${cbr} set random_ 1"
        yield f"${cbr} set interval_ {1 / setup.packets_per_s}"
        yield f'$ns_ at {flow.start_s:.6f} "${cbr} start"'


def write_files(setup: Setup, protocol: str, folder: Path) -> Path:
    """Returns the scenario file with which tps reads them."""
    movement, flows = draw(setup)
    (folder / "movement").write_text("\n".join(movement) + "\n")
    (folder / "traffic").write_text("\n".join(traffic_lines(setup, flows)) + "\n")
    scenario = folder / "s.toml"
    scenario.write_text(f"duration = {setup.duration_s}\nradio.range = {setup.range_m}\n"
                        f"mobility.file = 'movement'\ntraffic.file = 'traffic'\n"
                        f"routing.protocol = '{protocol}'\n")
    return scenario


def run_ns2(setup: Setup, protocol: str, folder: Path, trace_routers: bool = False,
            meanwhile: Callable[[], None] | None = None) -> Finished:
    """ns-2's DSDV can loop for ever, so this is the run with the first seed that ends in time."""
    limit_s = 60 if protocol == "dsdv" else 7200
    for seed in range(1, 21):
        with suppress(TimeoutError):
            return execute(["ns", Path(__file__).with_name("ns2.tcl"), protocol.upper(),
                            setup.nodes, *setup.area_m, setup.duration_s, setup.range_m, seed,
                            "ON" if trace_routers else "OFF", folder], limit_s, meanwhile)
    raise RuntimeError("ns-2 hung with every seed")


def ns2_delivery_ratio(folder: Path) -> float:
    with open(folder / "trace") as trace:
        events = [line[0] for line in trace if " AGT " in line]
    return events.count("r") / events.count("s")
