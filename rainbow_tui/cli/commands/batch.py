"""`rainbow batch`."""

import contextlib
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from pathlib import Path

from rainbow_tui.cli import options
from rainbow_tui.cli.output import say
from rainbow_tui.cli.reading_options import add_derivation_options, add_reading_options
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.jobs.batch.run import batch
from rainbow_tui.jobs.keywords import FILE_KEYWORDS

EXAMPLE = "rainbow batch uccle nile bombay-total --return-periods 10,100 -o stations.csv"

_BAR = 30
_REDRAW_SECONDS = 0.5


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s PATH... -o OUT.csv [options]"
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a file of one or many stations, a folder, or a pattern")
    add("-o", "--output", type=Path, required=True, metavar="OUT.csv", help="an unfinished one is resumed")
    add("--recommended", action="store_true", help="use each station's recommended model")
    add("--workers", type=int, metavar="N", help="processes to use (default: one for each core)")
    add("--overwrite", action="store_true", help="start afresh, replacing whatever OUT.csv holds")
    add_reading_options(parser)
    add_derivation_options(parser)
    options.add_selection_options(parser)
    options.add_model_options(parser)
    options.add_request_options(parser)


def run(args: Namespace) -> None:
    keywords = {name: getattr(args, name) for name in FILE_KEYWORDS} | options.typed_options(args)
    try:
        with _progress_bar() as progress:
            done = batch(
                args.paths,
                args.output,
                workers=args.workers,
                recommended=args.recommended,
                overwrite=args.overwrite,
                no_stored_settings=args.no_stored_settings,
                progress=progress,
                **keywords,
            )
    except KeyboardInterrupt:
        say(
            f"Interrupted. Run the same command again{', without --overwrite,' * args.overwrite} to carry on."
        )
        raise
    if done.failed == done.stations:
        raise RainbowError(f"No station gave a result. The column `failure` of {args.output} says why.")
    kept = f", {done.kept:,} of them kept from an earlier run" if done.kept else ""
    say(f"Wrote {done.stations:,} station{'s' * (done.stations > 1)} to {args.output}{kept}.")
    if done.failed:
        say(f"warning: {done.failed:,} gave no result. The column `failure` says why.")


@contextlib.contextmanager
def _progress_bar() -> Iterator[Callable[[float], None] | None]:
    """One line of ASCII, on a terminal only, redrawn seldom enough for a slow link."""
    if not sys.stderr.isatty():
        yield None
        return
    first: tuple[float, float] | None = None
    drawn = 0.0

    def draw(text: str) -> None:
        with contextlib.suppress(OSError):  # the terminal has gone, and the batch goes on
            print(f"\r{text:<{_BAR + 30}}\r", end="", file=sys.stderr, flush=True)

    def show(share: float) -> None:
        nonlocal first, drawn
        now = time.monotonic()
        began, initial = first = first or (now, share)
        if now - drawn >= _REDRAW_SECONDS:
            drawn, left = now, ""
            if share > initial:
                seconds = (now - began) * (1 - share) / (share - initial)
                left = f", {seconds:.0f} s left" if seconds < 100 else f", {seconds / 60:.0f} min left"
            draw(f"[{'#' * int(_BAR * share):.<{_BAR}}] {int(100 * share)} %{left}")

    draw("Reading...")
    try:
        yield show
    finally:
        draw("")
