"""`rainbow fit`."""

from argparse import ArgumentParser, Namespace

from rainbow_tui.cli import options
from rainbow_tui.cli.output import add_output_options, emit
from rainbow_tui.engine.frequency.analysis import analyse, with_uncertainty
from rainbow_tui.views.frequency.pages import PLOTS, whole_page
from rainbow_tui.views.json_output import fit_data

EXAMPLE = "rainbow fit uccle --distribution gumbel --return-periods 10,100"


def add_arguments(parser: ArgumentParser) -> None:
    options.add_file_options(parser)
    options.add_selection_options(parser)
    options.add_model_options(parser)
    options.add_request_options(parser)
    add_output_options(parser)


def run(args: Namespace) -> None:
    document = options.open_document(args)
    analysis = with_uncertainty(analyse(document.series, document.settings))
    emit(
        args,
        lambda: whole_page(analysis),
        fit_data(analysis),
        charts=lambda: [draw(analysis) for _, draw in PLOTS.values()],
    )
