"""Fair timing, and the rows that it gives."""

import gc
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import rainbow_tui

UCCLE = Path(__file__).parent.parent / "data" / "uccle.DTA"
SERIES = rainbow_tui.read_series(UCCLE)


@dataclass(frozen=True)
class Row:
    measure: str
    ours: str
    baseline: str
    result: str
    target: str
    holds: bool
    """A row that has no target holds."""

    @property
    def cells(self):
        verdict = "holds" if self.holds else "**MISS**"
        return [
            self.measure,
            self.ours,
            self.baseline,
            self.result,
            self.target,
            verdict if self.target else "",
        ]


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def at_most(measure, ours, baseline, limit, show=duration):
    ratio = ours / baseline
    return Row(measure, show(ours), show(baseline), f"{ratio:.2f}×", f"≤ {limit:g}×", ratio <= limit)


def compared(measure, ours, baseline):
    """A row without a target."""
    return Row(measure, duration(ours), duration(baseline), f"{ours / baseline:.2f}×", "", True)


def faster(measure, ours, baseline, factor):
    ratio = baseline / ours
    return Row(
        measure,
        duration(ours),
        duration(baseline),
        f"{float(f'{ratio:.3g}'):g}× faster",
        f"≥ {factor:g}×",
        ratio >= factor,
    )


def medians(repeats, *sides, warm_up=True):
    """Each side returns its own measurement. They take turns, so that a slow minute harms all alike."""
    if warm_up:
        for side in sides:
            side()
    rounds = [[side() for side in sides] for _ in range(repeats)]
    return [median(column) for column in zip(*rounds, strict=True)]


def forget_results():
    for name, module in list(sys.modules.items()):
        if name.startswith("rainbow_tui"):
            for member in vars(module).values():
                if hasattr(member, "cache_clear"):
                    member.cache_clear()


def processor_time():
    """The seconds that this process and its finished children have kept a processor busy."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def timed(work, check, clock=time.perf_counter):
    """A side for `medians`: the seconds that `work` takes from empty caches. `check` sees every result."""

    def side():
        forget_results()
        gc.collect()
        start = clock()
        result = work()
        seconds = clock() - start
        check(result)
        return seconds

    return side


def run(module, *arguments):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def run_json(module, *arguments):
    return json.loads(run(module, *arguments))


def peak_memory(folder, start):
    """`start(module, *arguments)` runs that module, with rainbow's own arguments added, to its end."""
    start("benchmarks.peak", folder / "peak")
    return int((folder / "peak").read_text())


def megabytes(size):
    return f"{size / 1e6:.0f} MB"
