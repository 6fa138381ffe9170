"""`rainbow event`."""

from argparse import ArgumentParser, Namespace

from rainbow_tui.cli import options
from rainbow_tui.cli.output import add_output_options, emit
from rainbow_tui.engine.applications.event import Question, assess_event
from rainbow_tui.views.applications.event import event_data, whole_page

EXAMPLE = "rainbow event uccle 70 --distribution gumbel --lifetime 30"


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE VALUE [options]\n       %(prog)s FILE --year YEAR [options]"
    options.add_file_options(parser)
    value = parser.add_argument(
        "value", metavar="VALUE", type=options.finite_number, help="in the file's unit"
    )
    # With nargs="?", argparse would lose a value that follows an option.
    value.required = False
    add = parser.add_argument_group("event").add_argument
    add("--year", type=int, help="take the value of this year")
    add("--lifetime", type=int, default=Question.lifetime, metavar="YEARS", help="for the risk (default: 50)")
    add("--tail", choices=("high", "low"), help="default: the side of the median on which the value lies")
    add(
        "--return-periods", type=options.number_list, metavar="T,T", help="the other events of the risk table"
    )
    options.add_selection_options(parser)
    options.add_model_options(parser)
    options.add_request_options(parser, probabilities=False)
    add_output_options(parser)


def run(args: Namespace) -> None:
    question = Question(args.value, args.year, args.tail, args.lifetime, args.return_periods or ())
    document = options.open_document(args)
    event = assess_event(document.series, document.settings, question)
    emit(args, lambda: whole_page(event), event_data(event))
