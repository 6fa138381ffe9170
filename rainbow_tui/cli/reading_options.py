"""The flags that say how a file is read and how its yearly series is derived."""

from argparse import ArgumentParser, Namespace

from rainbow_tui.engine.dated.derivation import STATISTICS, Derivation
from rainbow_tui.engine.dated.periods import SEASONS, months_label
from rainbow_tui.engine.messages import flag_for
from rainbow_tui.files.read_options import CHOICES, Reading
from rainbow_tui.jobs.keywords import FILE_KEYWORDS, split_keywords

_CHOICE_HELP = {
    "date_order": "whether 01/02/2024 has the day or the month first",
    "decimal": "the decimal mark, where 1,234 could be read in two ways",
    "absent": "what a time without a row means (default: missing)",
    "duplicates": "what to do when a year or time appears twice with different values",
    "timestamps": "whether a time of day marks the start or the end of its step",
    "quantity": "what the values measure, where the file does not say",
}


def add_reading_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading").add_argument
    add("--column", metavar="NAME", help="the column of values, by name or position")
    add("--station", metavar="NAME", help="the station, in a file that holds several")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--unit", metavar="U", help="the unit of the values, such as mm, in, '0.1 mm' or m3/s")
    add("--missing", metavar="CODE", action="append", help="a code for a missing value; may be repeated")
    for option, text in _CHOICE_HELP.items():
        add(flag_for(option), choices=list(CHOICES[option]), metavar="|".join(CHOICES[option]), help=text)
    add("--time-step", metavar="STEP", help="the record's step, such as 15min, 1h, 1d, decade or month")
    add("--keep-flagged", action="store_true", help="use values that failed the service's quality check")


def add_derivation_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("yearly series from a dated record")
    add, add_period = group.add_argument, group.add_mutually_exclusive_group().add_argument
    seasons = ", ".join(f"{name} is {months_label(months)}" for name, months in SEASONS.items())
    add("--statistic", choices=STATISTICS, help="default: total for rain, max for flow or with --duration")
    add_period("--months", metavar="M-M", help="only these months, such as 7, 6-9, 11-3 or 12,1,2")
    add_period("--season", choices=list(SEASONS), help=f"an Indian season: {seasons}")
    add_period("--decade", type=int, metavar="N", help="one ten-day period, from 1 to 36")
    add_period("--days", metavar="FROM-TO", help="only these days, such as 15jun-30sep")
    add("--year-start", metavar="MONTH", help="first month of a water year, named for the year it ends in")
    add("--duration", metavar="D", help="a sliding window, such as 30min, 6h or 3d")
    add(
        "--max-missing",
        type=float,
        metavar="PERCENT",
        help="leave out a year with more than this missing (default: 0 for totals, otherwise 10)",
    )


def reading_from(args: Namespace) -> Reading:
    return _choices(args)[0]


def derivation_from(args: Namespace) -> Derivation:
    return _choices(args)[1]


def _choices(args: Namespace) -> tuple[Reading, Derivation]:
    return split_keywords({name: getattr(args, name, None) for name in FILE_KEYWORDS})[:2]
