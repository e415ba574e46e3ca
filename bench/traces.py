#!/usr/bin/env python3
"""Reading traces: how fast a large one is imported, and whether nodes move as in ns-2.

TPS_NS2_FILES lists the files for `positions`, separated by blanks; by default it makes one.
"""
import json
import math
import os
import random
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from harness import BUILD, ROOT, Finished, Json, Table, execute, run_chosen
from ns2_files import TPS80, movement_lines

VEHICLES = 1000
CITY_METRES = 5000
BLOCK_METRES = 100

Positions = dict[str, tuple[float, float]]


@dataclass
class Vehicle:
    """Drives along one street of a grid, and leaves at its end."""

    number: int
    street: int
    eastward: bool
    driven: float
    speed: float

    def element(self) -> str:
        """With the attributes that SUMO writes by default."""
        across = self.street * BLOCK_METRES
        x, y, angle = (self.driven, across, 90) if self.eastward else (across, self.driven, 0)
        block, along = divmod(self.driven, BLOCK_METRES)
        return (f'        <vehicle id="veh{self.number}" x="{x:.2f}" y="{y:.2f}" '
                f'angle="{angle}.00" type="DEFAULT_VEHTYPE" speed="{self.speed:.2f}" '
                f'pos="{along:.2f}" lane="E{self.street}B{block:.0f}_0" slope="0.00"/>\n')


def write_fcd(path: Path, megabytes: int) -> None:
    """VEHICLES at a time, each second. One that leaves is replaced by a new one."""
    dice = random.Random(1)

    def vehicle(number: int, driven: float) -> Vehicle:
        street = dice.randrange(CITY_METRES // BLOCK_METRES)
        return Vehicle(number, street, dice.random() < 0.5, driven, 0)

    vehicles = [vehicle(number, dice.uniform(0, CITY_METRES)) for number in range(VEHICLES)]
    entered = VEHICLES
    with path.open("w") as file:
        written = file.write('<?xml version="1.0" encoding="UTF-8"?>\n<fcd-export>\n')
        second = 0
        while written < megabytes * 1e6:
            elements = "".join(each.element() for each in vehicles)
            written += file.write(f'    <timestep time="{second}.00">\n{elements}    </timestep>\n')
            second += 1
            for place, each in enumerate(vehicles):
                each.speed = 5 + 10 * dice.random()
                each.driven += each.speed
                if each.driven > CITY_METRES:
                    vehicles[place] = vehicle(entered, 0)
                    entered += 1
        file.write("</fcd-export>\n")


def run_briefly(trace: Path, store: Path) -> tuple[float, Finished]:
    """The wall time of a whole process that simulates the first 10 ms."""
    began = time.monotonic()
    run = execute([BUILD / "bin/tpsrun", "--mobility", trace, "--routing", "aodv", "--store", store,
                   "--set", "duration=0.01", "--set", "traffic.flows=0"])
    return time.monotonic() - began, run


def fcd_import(scratch: Path) -> None:
    table = Table("Importing SUMO FCD", "File", "First run", "Speed", "CPU time", "Peak memory",
                  "Stored", "Second run")
    for megabytes in (125, 250, 500, 1000):
        trace, store = scratch / "fcd.xml", scratch / f"store-{megabytes}"
        write_fcd(trace, megabytes)
        first_s, first = run_briefly(trace, store)
        stored = sum(file.stat().st_size for file in store.rglob("*"))
        second_s, _ = run_briefly(trace, store)
        table.row(f"{megabytes} MB", f"{first_s:.1f} s", f"{megabytes / first_s:.0f} MB/s",
                  f"{first.cpu_s:.1f} s", f"{first.peak_mib:.0f} MiB", f"{stored / 1e6:.0f} MB",
                  f"{second_s:.2f} s")


def output_of(tool: str, movement: Path, *flags: object) -> str:
    command = [BUILD / "bin" / tool, "--mobility", movement, *flags]
    return subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          check=True).stdout


def tps_positions(movement: Path, seconds: float, store: Path) -> Positions:
    lines = output_of("tpsgen", movement, "--store", store, "--positions-at", seconds).splitlines()
    rows = [line.split(",") for line in lines[1:]]
    return {row[0]: (float(row[1]), float(row[2])) for row in rows}


def ns2_positions(movement: Path, ids: list[str], times: list[float]) -> dict[float, Positions]:
    run = execute(["ns", ROOT / "bench/ns2_positions.tcl", movement, " ".join(ids),
                   " ".join(map(str, times))], limit_s=60)
    found: dict[float, Positions] = {}
    for words in map(str.split, run.output.splitlines()):
        if words[:1] == ["at"]:
            found.setdefault(float(words[1]), {})[words[2]] = (float(words[3]), float(words[4]))
    return found


def positions(scratch: Path) -> None:
    """At 25 times, up to a fifth past the file's last command."""
    table = Table("Positions beside ns-2", "File", "Nodes", "Largest distance")
    made = scratch / "random-waypoint"
    made.write_text("\n".join(movement_lines(TPS80, random.Random(1))))
    for movement in map(Path, os.environ.get("TPS_NS2_FILES", str(made)).split()):
        result: Json = json.loads(output_of("tpsrun", movement, "--no-store", "--json"))
        times = [round(result["scenario"]["duration_s"] * step / 20.3, 3) for step in range(25)]
        ours = {seconds: tps_positions(movement, seconds, scratch) for seconds in times}
        ids = sorted({node for present in ours.values() for node in present})
        try:
            theirs = ns2_positions(movement, ids, times)
        except (RuntimeError, TimeoutError, ValueError):
            table.row(movement.name, len(ids), "ns-2 does not accept it")
            continue
        largest = max(math.dist(ours[seconds][node], theirs[seconds][node])
                      for seconds in times for node in ids)
        table.row(movement.name, len(ids), f"{1000 * largest:.3f} mm")


if __name__ == "__main__":
    subprocess.run([ROOT / "scripts/install-packages", "ns2", "time"], check=True)
    run_chosen(__doc__, [fcd_import, positions])
