"""`rainbow irrigation`."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields, replace

from rainbow_tui.cli import options
from rainbow_tui.cli.options import finite_number, number_list
from rainbow_tui.cli.output import add_output_options, emit
from rainbow_tui.cli.reading_options import add_reading_options, reading_from
from rainbow_tui.engine.applications.irrigation.chart import irrigation_chart
from rainbow_tui.engine.applications.irrigation.climate import eto_levels, rain_levels
from rainbow_tui.engine.applications.irrigation.crops import CROPS, Practice, parse_day
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import flag_for
from rainbow_tui.jobs.applications import EtoChoice, load_data, read_eto, read_record
from rainbow_tui.jobs.keywords import FILE_KEYWORDS
from rainbow_tui.jobs.overrides import OPTIONS
from rainbow_tui.views.applications.irrigation import irrigation_data, whole_page

EXAMPLE = "rainbow irrigation synthetic-daily --crop maize --planting 15may --depth 40"


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [FILE] [options]"
    parser.add_argument("file", nargs="?", metavar="FILE", help="a dated record of rain, and perhaps of ET0")
    add = parser.add_argument_group("crop and practice").add_argument
    add(
        "--crop",
        choices=list(CROPS),
        default=Practice.crop.name,
        help="a preset from FAO-56 (default: potato)",
    )
    add("--planting", metavar="DAY", help="such as 1may (default: the first of the preset's month)")
    add("--stages", type=number_list, metavar="N,N,N,N", help="days: initial, development, mid-season, late")
    add("--kc", type=number_list, metavar="K,K,K", help="crop coefficients: initial, mid-season, end")
    for name, metavar, text in (
        ("depth", "MM", "gross depth of one application"),
        ("efficiency", "PERCENT", "how much of it stays in the root zone"),
        ("effective_rain", "PERCENT", "how much of the rain enters the root zone"),
    ):
        default = getattr(Practice, name)
        add(
            flag_for(name),
            type=finite_number,
            default=default,
            metavar=metavar,
            help=f"{text} (default: {default:g})",
        )
    add = parser.add_argument_group(
        "weather", "ET0 is FILE's evaporation column, unless given here."
    ).add_argument
    add(
        "--monthly-rain",
        type=number_list,
        metavar="X,...",
        help="12 monthly means in mm, instead of a record",
    )
    add("--monthly-eto", type=number_list, metavar="X,...", help="12 means, in mm a day or mm a month")
    add("--eto-file", metavar="FILE", help="a second file, with the ET0 record")
    for name in ("column", "station", "sheet", "unit"):
        add(f"--eto-{name}", metavar="NAME", help=f"as --{name}, for ET0")
    add(
        "--max-missing",
        type=finite_number,
        metavar="PERCENT",
        help="of a decade that is still used (default: 0)",
    )
    add_reading_options(parser)
    options.add_selection_options(parser, stored=False)
    add_output_options(parser)


def _idle_warnings(args: Namespace) -> list[str]:
    if not args.monthly_rain:
        return []
    idle = ["column", "unit", "absent", "quantity", "nil"]
    if args.monthly_eto:
        idle = [*FILE_KEYWORDS, *OPTIONS]
    given = [name for name in idle if (value := getattr(args, name, None)) is not None and value is not False]
    flags = ", ".join(map(flag_for, given))
    return [f"Typed values are used as they are, so these have no effect: {flags}."] if given else []


def run(args: Namespace) -> None:
    preset = CROPS[args.crop]
    crop = replace(preset, stages=args.stages or preset.stages, kc=args.kc or preset.kc)
    planting = None if args.planting is None else parse_day(args.planting)
    practice = Practice(crop, planting, args.depth, args.efficiency, args.effective_rain)
    choice = EtoChoice(*(getattr(args, f"eto_{field.name}") for field in fields(EtoChoice)))
    if args.monthly_eto and choice != EtoChoice():
        raise RainbowError("Give ET0 either as --monthly-eto or as a record, not both.")
    if args.file is None and not args.monthly_rain:
        raise RainbowError("Name a FILE with a dated record of rain, or type 12 values with --monthly-rain.")
    if args.file and args.monthly_rain and (args.monthly_eto or choice.file):
        raise RainbowError(f"Rain and ET0 are both given by options, so {args.file} would not be used.")
    if choice.sheet and not choice.file:
        choice = replace(choice, file=args.file)

    reading, selection = reading_from(args), options.typed_settings(args).selection
    file = None if args.file is None else load_data(args.file, args.sheet)
    rain = args.monthly_rain if args.monthly_rain or file is None else read_record(file, reading)
    eto = args.monthly_eto or read_eto(choice, file, reading)
    result = irrigation_chart(
        rain_levels(rain, selection, args.max_missing), eto_levels(eto, selection, args.max_missing), practice
    )
    result = replace(result, warnings=(*_idle_warnings(args), *result.warnings))
    emit(args, lambda: whole_page(result), irrigation_data(result))
