"""The flags that say how a file is read and how its yearly series is derived."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields

from rainbow_tui.engine.derivation import STATISTICS, Derivation
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.periods import (
    PARTS_OF_YEAR,
    SEASONS,
    months_label,
    parse_days,
    parse_duration,
    parse_month,
    parse_months,
    parse_step,
)
from rainbow_tui.files.reading import CHOICES, Reading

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
        flag, metavar = "--" + option.replace("_", "-"), "|".join(CHOICES[option])
        add(flag, choices=list(CHOICES[option]), metavar=metavar, help=text)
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
    given = {field.name: getattr(args, field.name) for field in fields(Reading)}
    given["missing"] = tuple(args.missing or ())
    given["time_step"] = None if args.time_step is None else parse_step(args.time_step)
    return Reading(**given)


def derivation_from(args: Namespace) -> Derivation:
    days = None if args.days is None else parse_days(args.days)
    if args.decade is not None:
        if not 1 <= args.decade <= 36:
            raise RainbowError(f"A decade is a number from 1 to 36, not {args.decade}.")
        days = PARTS_OF_YEAR["decade"][args.decade - 1]
    return Derivation(
        statistic=args.statistic,
        months=SEASONS.get(args.season, ()) if args.months is None else parse_months(args.months),
        days=days,
        year_start=None if args.year_start is None else parse_month(args.year_start),
        duration=None if args.duration is None else parse_duration(args.duration),
        max_missing=args.max_missing,
    )
