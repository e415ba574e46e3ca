#!/usr/bin/env python3
"""The experiments of "Multi-resolution Network Simulations using Dynamic Component Substitution"
(Rao, Wilsey). Times are CPU times of whole processes."""
import re
from pathlib import Path

from harness import (SCENARIOS, Finished, Settings, Table, execute, in_turns, run_chosen,
                     tool_command)

# Each is shortened or lengthened to about 300,000 packets.
DURATIONS_S = {"n1": 30, "n2": 6, "n3": 20, "n4": 1.2, "n5": 0.5}


def command(model: str, rule: str) -> list[str]:
    settings: Settings = {"duration": DURATIONS_S[model], "parallel.estimate": "false"}
    if rule:
        settings = {**settings, "substitute": f"[{{{rule}}}]"}
    return tool_command("tpsrun", f"subnets/{model}.toml", settings)


def events(run: Finished) -> int:
    return int(run.json()["cost"]["events_executed"])


def abstract_share(_: Path) -> None:
    shares = (0.25, 0.5, 0.9)
    table = Table("Events and time against those of the detailed run, by abstract share", "Model",
                  "Detailed", *(f"{share:.0%}" for share in shares))
    for model, duration in DURATIONS_S.items():
        rules = ["", *(f"start = {duration * (1 - share)}" for share in shares)]
        detailed, *others = in_turns([command(model, rule) for rule in rules], 3)
        table.row(model.upper(), f"{events(detailed):,} events, {detailed.cpu_s:.2f} s",
                  *(f"{events(run) / events(detailed):.2f}, {run.cpu_s / detailed.cpu_s:.2f}"
                    for run in others))


def shortest_stretch(_: Path) -> None:
    lengths = (1e-5, 1e-4, 1e-3, 1e-2, 1e-1)
    table = Table("Time against the detailed run's, when abstract and detailed stretches alternate",
                  "Model", *(f"{1000 * length:g} ms" for length in lengths), "Shortest that pays")
    for model in ("n2", "n5"):
        rules = ["", *(f"every = {2 * length}, for = {length}" for length in lengths)]
        detailed, *others = in_turns([command(model, rule) for rule in rules], 3)
        ratios = [run.cpu_s / detailed.cpu_s for run in others]
        paying = [length for at, length in enumerate(lengths) if max(ratios[at:]) < 1]
        table.row(model.upper(), *(f"{ratio:.2f}" for ratio in ratios),
                  f"{1000 * paying[0]:g} ms" if paying else "none")


def n5(_: Path) -> None:
    detailed, abstract = in_turns([tool_command("tpsrun", f"subnets/{name}.toml", {})
                                   for name in ("n5", "n5-abstract")], 3)
    ours, theirs = abstract.json()["metrics"], detailed.json()["metrics"]
    table = Table("n5-abstract.toml against n5.toml, as they are", "Detailed", "Abstract", "Ratio",
                  "Error in delivery", "Error in mean delay")
    table.row(f"{detailed.cpu_s:.2f} s", f"{abstract.cpu_s:.2f} s",
              f"{detailed.cpu_s / abstract.cpu_s:.2f}",
              *(f"{ours[key] / theirs[key] - 1:+.3%}" for key in ("delivered", "mean_delay_s")))


def ability(folder: Path) -> None:
    """Clocks cannot resolve 2%, so this counts instructions, with Debian's valgrind."""
    with_stand_ins = SCENARIOS / "subnets" / "n5.toml"
    without = folder / "n5.toml"
    without.write_text(re.sub("stand_in.*", "", with_stand_ins.read_text()))

    def instructions(scenario: Path, duration_s: float) -> int:
        log = folder / "log"
        execute(["valgrind", "--tool=cachegrind", "--cache-sim=no", f"--log-file={log}",
                 f"--cachegrind-out-file={folder / 'out'}",
                 *tool_command("tpsrun", scenario, {"duration": duration_s})])
        return int(re.findall(r"refs:\s+([\d,]+)", log.read_text())[0].replace(",", ""))

    able, unable = (instructions(scenario, 0.3) - instructions(scenario, 0.1)
                    for scenario in (with_stand_ins, without))
    table = Table("Instructions for 0.2 s of N5, never swapped",
                  "With stand-ins", "Without", "Cost")
    table.row(f"{able:,}", f"{unable:,}", f"{able / unable - 1:+.2%}")


if __name__ == "__main__":
    run_chosen(__doc__, [abstract_share, shortest_stretch, n5, ability])
