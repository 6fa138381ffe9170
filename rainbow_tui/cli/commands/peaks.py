"""`rainbow peaks`."""

from argparse import ArgumentParser, Namespace

from rainbow_tui.cli import options
from rainbow_tui.cli.output import add_output_options, emit
from rainbow_tui.cli.reading_options import derivation_from, reading_from
from rainbow_tui.engine.applications.peaks.exceedances import parse_separation
from rainbow_tui.engine.applications.peaks.levels import METHODS, Search, peaks_over_threshold
from rainbow_tui.jobs.applications import load_data, read_record
from rainbow_tui.views.applications.peaks import peaks_data, whole_page

EXAMPLE = "rainbow peaks synthetic-daily --threshold 30 --return-periods 10,50"


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("peaks")
    group.add_argument(
        "--threshold", type=options.finite_number, metavar="X", help="peaks lie above it (default: suggested)"
    )
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--separation",
        metavar="D",
        help="this long at or below the threshold ends a cluster (default: 1d for rain, otherwise 5d)",
    )
    add(
        "--no-declustering",
        dest="separation",
        action="store_const",
        const="0",
        help="every value above the threshold is a peak; the same as --separation 0",
    )
    group.add_argument("--method", choices=METHODS, help="of fitting the generalised Pareto (default: ml)")
    options.add_file_options(parser)
    options.add_selection_options(parser, nil=False, stored=False)
    options.add_request_options(parser)
    add_output_options(parser)


def run(args: Namespace) -> None:
    separation = None if args.separation is None else parse_separation(args.separation)
    search = Search(args.threshold, separation, args.method or Search.method, derivation_from(args))
    settings = options.typed_settings(args)
    record = read_record(load_data(args.file, args.sheet), reading_from(args))
    peaks = peaks_over_threshold(record, search, settings.selection, settings.request)
    emit(args, lambda: whole_page(peaks), peaks_data(peaks))
