"""`rainbow report`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from rainbow_tui.cli import options
from rainbow_tui.cli.output import say, warn
from rainbow_tui.cli.reading_options import derivation_from, reading_from
from rainbow_tui.engine.design.values import report_analysis
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.files.read_options import Source
from rainbow_tui.files.stored.housekeeping import Kind, kind_of
from rainbow_tui.jobs.command_line import Origin
from rainbow_tui.jobs.opening import locate
from rainbow_tui.jobs.report import analysis_html
from rainbow_tui.jobs.writing import refuse_to_overwrite

EXAMPLE = "rainbow report uccle --distribution gumbel -o uccle.html"


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE -o OUT.html [options]"
    options.add_file_options(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.html", help="the file to write"
    )
    options.add_selection_options(parser)
    options.add_model_options(parser)
    options.add_request_options(parser)


def run(args: Namespace) -> None:
    document = options.open_document(args)
    refuse_to_overwrite(document.origin, args.output)
    if kind_of(args.output.name) is not Kind.OTHER or args.output.suffix.lower() == ".pdf":
        raise RainbowError(
            f"A report is HTML, so it cannot be called {args.output.name}. End the name in .html; "
            "a browser prints it to PDF."
        )
    analysis = report_analysis(document.series, document.settings)
    origin = Origin.of(Source(locate(Path(args.file)), reading_from(args), derivation_from(args)))
    write_atomic(args.output, analysis_html(document, analysis, origin))
    warn(analysis.warnings)
    say(f"Wrote {args.output}.")
