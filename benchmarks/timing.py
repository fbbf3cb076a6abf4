"""Timing whole processes."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

WELDBIM = (sys.executable, "-m", "weldbim")
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    mebibytes: float  # the most that the process, or any one of its children, held at once


def run(command: Command) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise SystemExit(f"This did not run: {' '.join(map(str, command))}")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024)


def in_turn(commands: Mapping[str, Callable[[int], Command]], rounds: int) -> dict[str, Run]:
    """Each is run once a round, so that all meet the same machine. The median time is kept."""
    runs = [{name: run(command(number)) for name, command in commands.items()} for number in range(rounds)]
    return {
        name: Run(statistics.median(one[name].seconds for one in runs), max(one[name].mebibytes for one in runs))
        for name in commands
    }
