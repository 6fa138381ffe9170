"""`rainbow idf`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from rainbow_tui.cli import options
from rainbow_tui.cli.output import add_output_options, emit
from rainbow_tui.cli.reading_options import derivation_from, reading_from
from rainbow_tui.engine.applications.idf import CORRECTIONS, idf_curves
from rainbow_tui.engine.applications.maxima import Durations, find_maxima, parse_columns, parse_durations
from rainbow_tui.engine.dated.periods import parse_duration
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.jobs.applications import load_data, read_rain_or_maxima
from rainbow_tui.jobs.overrides import idle_warnings
from rainbow_tui.views.applications.idf import idf_data, rows_table, whole_page
from rainbow_tui.views.output.csv_text import table_csv

EXAMPLE = "rainbow idf synthetic-daily --durations 1d,2d,5d --correction weiss"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "curves",
        "FILE is a daily or finer record, or a table of yearly maxima with a column for each duration.",
    ).add_argument
    add("--durations", metavar="D,D", help="such as 10min,1h,24h (default: the usual ones, or every column)")
    add(
        "--columns", metavar="NAME=D,...", help="the durations of a table's columns, as in tmin=10min,id=skip"
    )
    add("--correction", choices=list(CORRECTIONS), default="none", help="for readings at fixed times")
    add("--gauge-step", metavar="D", help="how often the gauge behind a table was read, for the correction")
    options.add_file_options(parser)
    options.add_selection_options(parser, stored=False)
    options.add_model_options(parser)
    options.add_request_options(parser)
    add_output_options(parser)


def run(args: Namespace) -> None:
    if args.durations and args.duration:
        raise RainbowError("List every duration under --durations, and leave out --duration.")
    durations = Durations(
        parse_durations(args.durations or args.duration or ""),
        {} if args.columns is None else parse_columns(args.columns),
        None if args.gauge_step is None else parse_duration(args.gauge_step),
        derivation_from(args),
        ask=False,
    )
    settings = options.typed_settings(args)
    skipped = [name for name, minutes in durations.columns.items() if minutes is None]
    file, reading = load_data(args.file, args.sheet), reading_from(args)
    content = read_rain_or_maxima(file, reading, skipped, every_column=args.column is None)
    idf = idf_curves(find_maxima(content, durations), settings, args.correction)
    idle = idle_warnings(vars(args), settings.model)
    if args.gauge_step and args.correction == "none":
        idle.append("--gauge-step has no effect without --correction.")
    idf = replace(idf, warnings=(*idle, *idf.warnings))
    emit(args, lambda: whole_page(idf), idf_data(idf), lambda: table_csv(rows_table(idf)))
