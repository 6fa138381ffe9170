"""The flags that the subcommands share, and the settings that they stand for."""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from rainbow_tui.cli.reading_options import (
    add_derivation_options,
    add_reading_options,
    derivation_from,
    reading_from,
)
from rainbow_tui.engine.settings import Model, Settings
from rainbow_tui.engine.yearly.series import MAX_YEARS
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.opening import open_file
from rainbow_tui.jobs.overrides import OPTIONS, overridden, override


def finite_number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number")


def number_list(text: str) -> tuple[float, ...]:
    return tuple(finite_number(part) for part in text.split(","))


def _year_list(text: str) -> tuple[int, ...]:
    years: list[int] = []
    for part in [] if text in ("", "none") else text.split(","):
        if not (match := re.fullmatch(r"\s*(\d{1,6})(?:-(\d{1,6}))?\s*", part)):
            raise ArgumentTypeError(f"{part!r} is not a year or a range such as 1970-1974")
        first, last = int(match[1]), int(match[2] or match[1])
        if not 0 <= last - first < MAX_YEARS:
            raise ArgumentTypeError(f"{part!r} is not a range of years")
        years += range(first, last + 1)
    return tuple(years)


def _nil(text: str) -> float | str:
    return "off" if text == "off" else finite_number(text)


def add_file_options(parser: ArgumentParser) -> None:
    """FILE, and how to read it."""
    parser.usage = parser.usage or "%(prog)s FILE [options]"
    parser.add_argument(
        "file", metavar="FILE", help="a station file, a sample's name, or - for standard input"
    )
    add_reading_options(parser)
    add_derivation_options(parser)


def add_selection_options(parser: ArgumentParser, *, nil: bool = True, stored: bool = True) -> None:
    """`stored`: FILE may be a .DTA file, with settings of its own."""
    add = parser.add_argument_group("selection").add_argument
    add("--from", dest="from_year", type=int, metavar="YEAR", help="the first year to use")
    add("--to", dest="to_year", type=int, metavar="YEAR", help="the last year to use")
    add("--exclude", type=_year_list, metavar="YEAR,YEAR", help="years to leave out, or none")
    if nil:
        add(
            "--nil",
            type=_nil,
            metavar="X|off",
            help="values up to X are nil (default: 0; off if any is negative)",
        )
    if stored:
        add("--no-stored-settings", action="store_true", help="ignore the choices saved with a .DTA file")


def add_model_options(parser: ArgumentParser) -> None:
    from rainbow_tui.engine.frequency.choices import LABELS

    group = parser.add_argument_group("model")
    defaults = {
        "distribution": "normal, or gumbel for a series derived as maxima",
        "method": "the distribution's usual one",
        "transform": Model.transform,
        "position": Model.position,
    }
    for field, labels in LABELS.items():
        names, default = list(labels), defaults[field]
        group.add_argument(
            f"--{field}", choices=names, metavar="NAME", help=f"{', '.join(names)} (default: {default})"
        )
    add = group.add_argument
    add("--constant", type=finite_number, metavar="C", help="added to each value before the transformation")
    add(
        "--boxcox-lambda",
        type=finite_number,
        metavar="L",
        help="fix the Box-Cox power instead of estimating it",
    )
    add("--group-size", type=int, choices=(5, 6), help="for order statistics (default: 5)")


def add_request_options(parser: ArgumentParser, *, probabilities: bool = True) -> None:
    group = parser.add_argument_group("estimates")
    add = group.add_argument
    if probabilities:
        add("--exceedance", type=number_list, metavar="P,P", help="probabilities of exceedance, in percent")
        add("--return-periods", type=number_list, metavar="T,T", help="return periods, in years")
        add("--tail", choices=("high", "low"), help="low: return periods are of droughts (default: high)")
    add("--confidence", type=finite_number, metavar="PERCENT", help="of the intervals (default: 95)")
    add(
        "--resamples",
        type=int,
        metavar="N",
        help="for intervals and corrected tests; 0: none (default: 1000)",
    )
    add_seed_option(group)


def add_seed_option(parser: Any) -> None:
    parser.add_argument(
        "--seed", type=int, metavar="N", help="of the simulations; the same seed gives the same digits"
    )


def typed_options(args: Namespace) -> dict[str, Any]:
    """The selection, model and request flags that were given, as keywords of `override`."""
    return {name: value for name in OPTIONS if (value := getattr(args, name, None)) is not None}


def typed_settings(args: Namespace) -> Settings:
    return override(Settings(), **typed_options(args))


def open_document(args: Namespace) -> Document:
    """FILE with its stored settings, overridden by what was typed."""
    document = open_file(args.file, reading_from(args), derivation_from(args))
    return overridden(document, no_stored_settings=args.no_stored_settings, **typed_options(args))
