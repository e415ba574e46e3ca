"""What the benchmarks share: running the tools, and printing tables."""
import argparse
import json
import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TPS_BUILD", ROOT / "build"))
SCENARIOS = ROOT / "scenarios"

Json = dict[str, Any]
Settings = Mapping[str, object]
Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass
class Finished:
    """A whole process, from start to exit."""

    cpu_s: float
    wall_s: float
    peak_mib: float
    output: str

    def json(self) -> Json:
        result: Json = json.loads(self.output)
        return result


@contextmanager
def pausing(group: int, meanwhile: Callable[[], None]) -> Iterator[None]:
    """Stops a group of processes now and then, for a tenth of the time, and calls `meanwhile`."""
    ended = threading.Event()

    def take_turns() -> None:
        wait_s = 1.0
        while not ended.wait(wait_s):
            began = time.perf_counter()
            with suppress(ProcessLookupError):
                os.killpg(group, signal.SIGSTOP)
                try:
                    meanwhile()
                finally:
                    os.killpg(group, signal.SIGCONT)
            wait_s = 9 * (time.perf_counter() - began)

    with ThreadPoolExecutor(1) as pool:
        turns = pool.submit(take_turns)
        try:
            yield
        finally:
            ended.set()
        turns.result()


def execute(command: Sequence[object], limit_s: float = 3600,
            meanwhile: Callable[[], None] | None = None) -> Finished:
    """Raises TimeoutError at the limit, and RuntimeError on failure."""
    timed_out = 124
    with tempfile.NamedTemporaryFile("r") as usage, tempfile.TemporaryFile("w+") as errors:
        words = ["timeout", limit_s, "/usr/bin/time", "-f", "%M", "-o", usage.name, *command]
        began = time.perf_counter()
        process = subprocess.Popen([str(word) for word in words], stdout=subprocess.PIPE,
                                   stderr=errors, text=True)
        assert process.stdout is not None
        with pausing(process.pid, meanwhile) if meanwhile else nullcontext():
            output = process.stdout.read()
        _, status, used = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode == timed_out:
            raise TimeoutError(command)
        if process.returncode != 0:
            errors.seek(0)
            raise RuntimeError(f"{command} failed:\n{output}{errors.read()}")
        return Finished(used.ru_utime + used.ru_stime, time.perf_counter() - began,
                        int(usage.read()) / 1024, output)


def in_turns(commands: Sequence[Sequence[str]], turns: int) -> list[Finished]:
    """Each command's run of median CPU time. They take turns, so that all meet the same machine."""
    rounds = [[execute(command) for command in commands] for _ in range(turns)]
    runs = [[each[number] for each in rounds] for number in range(len(commands))]
    return [sorted(same, key=lambda run: run.cpu_s)[turns // 2] for same in runs]


def tool_command(tool: str, scenario: str | Path, settings: Settings,
                 store: Path | None = None, jobs: int = 1, reuse: bool = False) -> list[str]:
    """Without `reuse`, a store gives its stages only, and every event is simulated."""
    command = [str(BUILD / "bin" / tool), str(SCENARIOS / scenario), "--json", f"--jobs={jobs}"]
    for key, value in settings.items():
        command += ["--set", f"{key}={value}"]
    if store and tool == "tpsrun" and not reuse:
        command.append("--no-reuse")
    return command + (["--store", str(store)] if store else ["--no-store"])


def tpsrun(scenario: str | Path, settings: Settings, store: Path | None = None) -> Json:
    """On one thread. What it says on standard error is dropped."""
    output = subprocess.run(tool_command("tpsrun", scenario, settings, store), capture_output=True,
                            text=True)
    if output.returncode != 0:
        raise RuntimeError(output.stderr)
    result: Json = json.loads(output.stdout)
    return result


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    workers = int(os.environ.get("TPS_BENCH_JOBS", len(os.sched_getaffinity(0))))
    with ThreadPoolExecutor(workers) as pool:
        return list(pool.map(work, items))


def mean_with_margin(errors: Sequence[float]) -> str:
    """The mean and two standard errors, in per cent."""
    if len(errors) < 2:
        return f"{errors[0]:+.1%}"
    margin = 2 * statistics.stdev(errors) / len(errors) ** 0.5
    return f"{statistics.fmean(errors):+.2%} ± {100 * margin:.2f}"


class Table:
    """Markdown, printed row by row."""

    def __init__(self, title: str, *columns: str) -> None:
        print(f"\n{title}\n")
        self.row(*columns)
        print("|" + "---|" * len(columns))

    def row(self, *cells: object) -> None:
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def run_chosen(description: str | None, experiments: Sequence[Callable[[Path], None]]) -> None:
    """Runs the experiments named on the command line, or all, each with a scratch folder."""
    by_name = {experiment.__name__: experiment for experiment in experiments}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", help=f"any of: {', '.join(by_name)} (default: all)")
    names = parser.parse_args().names or list(by_name)
    if unknown := set(names) - set(by_name):
        parser.error(f"no such experiment: {', '.join(sorted(unknown))}")
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            by_name[name](Path(scratch))
