"""Times C, Python and R beside the C# library. Usage: compare.py BENCHMARKS_PROGRAM TICK_PROGRAM

A shared machine's speed can halve from one second to the next. So the languages take turns at each task on one core, and each figure is the
median of the ratios within a turn. The other programs read a task's name, and answer with its seconds.
"""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import svfast

AT = {"mu": -0.2, "phi": 0.975, "sigma": 0.22, "rho": -0.7}
DAYS = 5030

# The turns in which the C# runtime may still be compiling, and then those that count.
WARM_TURNS, TURNS = 25, 25

Timer = Callable[[str], float]


def start(*command: str) -> Timer:
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1)

    def ask(task: str) -> float:
        assert process.stdin and process.stdout
        print(task, file=process.stdin)
        return float(process.stdout.readline())

    return ask


def in_python() -> Timer:
    returns = svfast.simulate(DAYS, AT)["return"]
    live = svfast.filter(AT)

    def run(task: str) -> float:
        started = time.perf_counter()
        if task == "ticks":
            for value in returns.tolist():
                live.update(value)
                live.risk(0.01)
        else:
            svfast.fit(returns, sampler=task, threads=1)
        return time.perf_counter() - started

    return run


def main(benchmarks: str, tick: str) -> None:
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    fitters = {"C#": start(benchmarks, "tasks"), "Python": in_python(), "R": start("Rscript", str(Path(__file__).with_name("tasks.R")))}
    for task, timers in [("guided", fitters), ("mixture", fitters), ("ticks", fitters | {"C": start(tick)})]:
        warm_turns = 3 if task == "mixture" else WARM_TURNS
        turns = [{name: timer(task) for name, timer in timers.items()} for _ in range(warm_turns + TURNS)][warm_turns:]
        ratios = [f"{name} {statistics.median(turn[name] / turn['C#'] for turn in turns):.2f}" for name in list(timers)[1:]]
        print(f"{task}: C# {statistics.median(turn['C#'] for turn in turns):.4f} s; over that, {', '.join(ratios)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
