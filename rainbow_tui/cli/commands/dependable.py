"""`rainbow dependable`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace

from rainbow_tui.cli import options
from rainbow_tui.cli.output import add_output_options, emit
from rainbow_tui.cli.reading_options import derivation_from, reading_from
from rainbow_tui.engine.applications.dependable import STEPS, Division, dependable_values, parse_seasons
from rainbow_tui.jobs.applications import load_data, read_record
from rainbow_tui.jobs.overrides import idle_warnings
from rainbow_tui.views.applications.dependable import dependable_data, values_table, whole_page
from rainbow_tui.views.output.csv_text import table_csv

EXAMPLE = "rainbow dependable synthetic-daily --step month"


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "periods", "Each period gets a model that suits it, unless a distribution or transformation is named."
    )
    group.add_argument("--step", choices=STEPS, help="default: decade, or month for a monthly record")
    group.add_argument(
        "--seasons", metavar="M-M,M-M", help="such as 12-2,3-5,6-8,9-11 (default: the Indian four)"
    )
    options.add_file_options(parser)
    options.add_selection_options(parser, stored=False)
    options.add_model_options(parser)
    options.add_request_options(parser)
    add_output_options(parser)


def run(args: Namespace) -> None:
    seasons = () if args.seasons is None else parse_seasons(args.seasons)
    division = Division(args.step, seasons, derivation_from(args))
    settings = options.typed_settings(args)
    record = read_record(load_data(args.file, args.sheet), reading_from(args))
    result = dependable_values(record, division, settings)
    result = replace(result, warnings=(*idle_warnings(vars(args), settings.model), *result.warnings))
    emit(
        args,
        lambda: whole_page(result),
        dependable_data(result),
        lambda: table_csv(values_table(result, limits=bool(settings.request.resamples))),
    )
