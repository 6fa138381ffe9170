"""`rainbow homogeneity`."""

from argparse import ArgumentParser, Namespace

from rainbow_tui.cli import options
from rainbow_tui.cli.output import add_output_options, emit
from rainbow_tui.engine.yearly.homogeneity import check_homogeneity
from rainbow_tui.engine.yearly.selection import select
from rainbow_tui.jobs.overrides import NIL_IS_IDLE
from rainbow_tui.views.json_output import homogeneity_data
from rainbow_tui.views.yearly.homogeneity import whole_page

EXAMPLE = "rainbow homogeneity nile --charts"


def add_arguments(parser: ArgumentParser) -> None:
    options.add_file_options(parser)
    options.add_selection_options(parser)
    options.add_seed_option(parser)
    add_output_options(parser)


def run(args: Namespace) -> None:
    document = options.open_document(args)
    if args.nil is not None:
        document = document.remarked(warnings=[NIL_IS_IDLE])
    settings = document.settings
    record = check_homogeneity(select(document.series, settings.selection), settings.request.seed)
    emit(args, lambda: whole_page(record), homogeneity_data(record))
