"""`rainbow compare`."""

from argparse import ArgumentParser, Namespace

from rainbow_tui.cli.commands import fit
from rainbow_tui.cli.options import open_document
from rainbow_tui.cli.output import emit
from rainbow_tui.engine.frequency.compare import RANKINGS, compare_models
from rainbow_tui.views.frequency.compare import whole_page
from rainbow_tui.views.json_output import compare_data

EXAMPLE = "rainbow compare uccle --return-periods 100 --rank-by d-index"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--rank-by", choices=list(RANKINGS), default="recommended", help="the order of the models"
    )
    fit.add_arguments(parser)


def run(args: Namespace) -> None:
    document = open_document(args)
    comparison = compare_models(document.series, document.settings, args.rank_by)
    emit(args, lambda: whole_page(comparison), compare_data(comparison))
