"""The application on a real pseudo-terminal of 80×24, against bare Textual applications."""

import re
import time
from statistics import median

from benchmarks.measuring import SERIES, UCCLE, Row, at_most, duration, medians, megabytes, peak_memory, run
from rainbow_tui.engine.distributions import DISTRIBUTIONS
from rainbow_tui.engine.settings import MAX_RESAMPLES, Request, Settings
from rainbow_tui.files.stored.document import Document, save_document
from tests.tui.terminal.emulator import LITE_BUDGETS, Terminal, lite_bytes

_PAUSE = 0.1
_MOST_MEMORY = 200e6


class Stopwatch(Terminal):
    """Notes when output arrives. The emulator reads it only afterwards, so its own time is not counted."""

    def until(self, shows, keys=""):
        """Type, and give the moment at which the frame that `shows` accepts had arrived whole."""
        self.send(keys)
        while True:
            frame = self.read(30)
            assert frame, f"It never showed:\n{self.text}"
            arrived = time.perf_counter()
            while more := self.read(0.002):
                frame, arrived = frame + more, time.perf_counter()
            self.show(frame)
            if shows(self.text):
                return arrived


def _starting(module, arguments, *steps):
    def side():
        start = time.perf_counter()
        with Stopwatch(*arguments, module=module) as terminal:
            for keys, pattern in steps:
                shown = terminal.until(re.compile(pattern, re.S).search, keys)
        return shown - start

    return side


_MENU = ("", "Lessons.*50 values.*█.*Quit")
_PLOT = ("f", "Probability plot.*R².*fitted.*●.*Back")
_BARE_CHART = ("", "┌.*▀.*Step 0")


def menu(folder):
    ours = _starting("rainbow_tui", [], ("", "Lessons.*33 values.*█.*Quit"))
    bare = _starting("benchmarks.peers.chart", SERIES.values, _BARE_CHART)
    yield at_most("Start to the main menu", *medians(21, ours, bare), 1.15)


def plot(folder):
    ours = _starting("rainbow_tui", [UCCLE], _MENU, _PLOT)
    bare = _starting("benchmarks.peers.chart", SERIES.values, _BARE_CHART)
    yield at_most("Start with a .DTA file to its probability plot", *medians(21, ours, bare), 1.75)


def _steps(terminal, patterns, before_key=lambda: None):
    """The seconds from each `d` to the next chart."""
    for pattern in patterns:
        end = time.perf_counter() + _PAUSE
        while (left := end - time.perf_counter()) > 0:
            terminal.show(terminal.read(left))
        before_key()
        chart, start = terminal.text.splitlines()[8:20], time.perf_counter()
        yield terminal.until(re.compile(pattern, re.I).search, "d") - start
        assert terminal.text.splitlines()[8:20] != chart


def step(folder):
    # With the usual 1,000 resamples most intervals would be ready before the next key.
    path = folder / "busy.DTA"
    save_document(Document(SERIES, Settings(request=Request(resamples=MAX_RESAMPLES))), path)
    labels = [each.label for each in DISTRIBUTIONS.values()]
    slowest = []

    def ours():
        def is_computing():
            assert "Simulating" in terminal.text, terminal.text

        with Stopwatch(path) as terminal:
            for keys, pattern in (_MENU, _PLOT):
                terminal.until(re.compile(pattern, re.S).search, keys)
            verdicts = [rf"\n {label}, .*R²" for label in (*labels[1:], labels[0])]
            times = list(_steps(terminal, verdicts, is_computing))
            terminal.process.kill()  # a hang-up would leave a draft, which the next start offers back
        slowest.append(max(times))
        return median(times)

    def bare():
        with Stopwatch(*SERIES.values, module="benchmarks.peers.chart") as terminal:
            terminal.until(re.compile(_BARE_CHART[1], re.S).search)
            return median(_steps(terminal, [rf"Step {k + 1}\." for k in range(len(labels))]))

    times = medians(7, ours, bare)
    worst = duration(median(slowest))
    yield at_most(f"Key to the next distribution's chart (the slowest: {worst})", *times, 3)


def memory(folder):
    def session(module, *arguments):
        with Terminal(*arguments, UCCLE, module=module, cwd=folder) as terminal:
            terminal.expect("50 values")
            terminal.expect("Cumulative deviation /", "h")
            terminal.expect("AIC", "\x1bf1234567")
            terminal.expect("Wrote", "r\r")
            terminal.send("\x11")
            terminal.listen(10)
            assert terminal.process.wait(30) == 0

    def report(*start):
        run(*start, "report", UCCLE, "-o", folder / "report.html")

    peak = max(peak_memory(folder, start) for start in (session, report))
    target = f"≤ {megabytes(_MOST_MEMORY)}"
    yield Row("Peak memory on a yearly series", megabytes(peak), "", "", target, peak <= _MOST_MEMORY)


def lite(folder):
    with Terminal("bombay-total", "--lite") as terminal:
        sent = lite_bytes(terminal)
        terminal.process.kill()
    with Terminal("bombay-total") as terminal:
        terminal.expect("95 % interval", "f")
        sent["idle"] += terminal.listen(3)
    with Terminal(module="benchmarks.peers.menu", TEXTUAL_THEME="ansi-dark") as terminal:
        bare = {"menu": terminal.expect("Lessons"), "move": terminal.expect("", "\x1b[B")}
    with Terminal(*SERIES.values, module="benchmarks.peers.chart", TEXTUAL_THEME="ansi-dark") as terminal:
        terminal.expect("Step 0.")
        bare |= {"page": terminal.expect("Step 1.", "d"), "idle": terminal.listen(3)}
    measures = {
        "menu": "`--lite`: bytes to the main menu",
        "page": "`--lite`: the largest page change",
        "move": "`--lite`: the largest move of a cursor",
        "idle": "Idle, with and without `--lite`",
    }
    for name, measure in measures.items():
        most = LITE_BUDGETS[name]
        yield Row(measure, f"{sent[name]:,} B", f"{bare[name]:,} B", "", f"≤ {most:,} B", sent[name] <= most)
