"""Days between irrigations, under four weather conditions."""

from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import (
    DATED_INHERITS,
    AnalysisSpec,
    EditKey,
    PageSpec,
    QuickUpdate,
    ScreenSpec,
    with_inputs_page,
)
from rainbow_tui.analyses.irrigation import eto_input as eto
from rainbow_tui.analyses.irrigation import pages
from rainbow_tui.analyses.irrigation.climate import eto_levels, rain_levels
from rainbow_tui.analyses.irrigation.compute import IrrigationChart, irrigation_chart
from rainbow_tui.analyses.irrigation.crops import CROPS, CropPractice, format_day, parse_day
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import join_messages, remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType
from rainbow_tui.options import value_types
from rainbow_tui.options.derivation import MAX_MISSING
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import SELECTION
from rainbow_tui.options.value_types import ValueType

_HELP = (
    "The chart tells a farmer how many days to leave between irrigations, for each ten days of the "
    "season and for the weather that he or she sees. It needs rain and reference evapotranspiration "
    "(ET0): from the open record, a second file or twelve typed monthly values.\n\n"
    "The crop's stage lengths and coefficients (Kc) are presets from FAO paper 56: replace them with "
    "local ones if you have them. Choose an application no deeper than the roots can hold.\n\n"
    f"{pages.WATER_BALANCE_TEXT}"
)
_PAGES: tuple[PageSpec[IrrigationChart], ...] = with_inputs_page(
    PageSpec(
        "Intervals",
        lambda result: pages.irrigation_page("Irrigation chart", result, pages.intervals_table(result)),
        "Find today's row, judge the weather of the last days, and read the days to the next irrigation. "
        "Hot and dry has no rain at all; dry has the rain that is reached four years in five.",
    ),
    PageSpec(
        "Chart",
        lambda result: pages.irrigation_page("Irrigation intervals", result, pages.intervals_chart(result)),
        "The lowest point of a line sets the capacity that the system needs.",
    ),
    PageSpec(
        "Water balance",
        pages.water_balance_page,
        "These are the figures behind each interval. The text under them says how the season's need was "
        "found.",
    ),
)
_CROP = (
    Option(
        "crop",
        "Crop",
        value_types.choice_type(list(CROPS)),
        "Sets the stages and Kc, from FAO paper 56.",
        default=CropPractice.crop.name,
        clears=("stages", "kc"),
    ),
    Option(
        "planting",
        "Planting",
        ValueType(
            "DAY",
            parse_day,
            lambda day: format_day(*day).replace(" ", "").lower(),
            to_prompt_text=lambda day: format_day(*day),
        ),
        "As in 15may. The season may run past New Year.",
        "the first of the preset's month",
    ),
    Option(
        "stages",
        "Stages (days)",
        value_types.number_sequence_type("N,N,N,N"),
        "Four lengths: initial, development, mid-season and late.",
        "the preset's",
    ),
    Option(
        "kc",
        "Kc",
        value_types.number_sequence_type("K,K,K"),
        "The crop's demand as a share of ET0: at the start, in mid-season and at harvest.",
        "the preset's",
    ),
    Option(
        "depth",
        "Application (mm)",
        value_types.number_type("MM"),
        "The gross depth of one irrigation.",
        default=CropPractice.depth,
    ),
    Option(
        "efficiency",
        "Efficiency (%)",
        value_types.number_type("PERCENT"),
        "How much of an application stays in the root zone.",
        default=CropPractice.efficiency,
    ),
    Option(
        "effective_rain",
        "Effective rain (%)",
        value_types.number_type("PERCENT"),
        "How much of the rain enters the root zone. Lower it where rain runs off.",
        default=CropPractice.effective_rain,
    ),
)
_ETO_PARTS = tuple(f"eto_{name}" for name in eto.READING_OPTIONS)
_WEATHER = (
    Option(
        "monthly_rain",
        "Monthly rain",
        value_types.number_sequence_type("X,..."),
        "Twelve means in mm, from January.",
        "from the record",
    ),
    Option(
        "monthly_eto",
        "Monthly ET0",
        value_types.number_sequence_type("X,..."),
        "Twelve means from January, in mm a day or mm a month.",
        "from a record",
        clears=("eto_file", *_ETO_PARTS),
    ),
    Option(
        "eto_file",
        "ET0 file",
        value_types.PATH,
        "A second file, with the record of ET0.",
        "the same as the rain",
        clears=("monthly_eto", *_ETO_PARTS),
    ),
    *(
        Option(
            f"eto_{name}",
            f"ET0 {name}",
            value_types.NAME,
            f"The {name} of ET0.",
            "as found",
            clears=("monthly_eto",),
        )
        for name in eto.READING_OPTIONS
    ),
    replace(MAX_MISSING, unset="0"),
)
_TYPED_AS_THEY_ARE = NoticeType(
    UNUSED_OPTION,
    "info",
    "Some options have no effect",
    "Typed values are used as they are, so these have no effect: {options}.",
)


def _needs_input_file(values: OptionValues) -> bool:
    return not (values.get("monthly_rain") and (values.get("monthly_eto") or values.get("eto_file")))


def _crop_practice_from_options(context: AnalysisContext) -> CropPractice:
    preset = CROPS[context["crop"]]
    crop = replace(preset, stages=context["stages"] or preset.stages, kc=context["kc"] or preset.kc)
    return CropPractice(
        crop, context["planting"], context["depth"], context["efficiency"], context["effective_rain"]
    )


def _compute_irrigation_chart(context: AnalysisContext) -> IrrigationChart:
    practice, source = _crop_practice_from_options(context), context.input
    if context["monthly_eto"] and context.options.keys() & {"eto_file", *_ETO_PARTS}:
        raise RainbowError("Give ET0 either as " + remedy("monthly_eto") + " or as a record, not both.")
    if not (source.name or context["monthly_rain"]):
        raise RainbowError(
            "Name a FILE with a dated record of rain, or type 12 values with " + remedy("monthly_rain") + "."
        )
    if source.name and not _needs_input_file(context.options):
        raise RainbowError(f"Rain and ET0 are both given by options, so {source.name} would not be used.")
    years, gaps = context.options.settings.selection, context["max_missing"]
    rain = rain_levels(context["monthly_rain"] or source.read_record(context.options.reading), years, gaps)
    demand = eto_levels(
        context["monthly_eto"] or eto.read_eto(source, context.options.reading, context.options), years, gaps
    )
    return irrigation_chart(rain, demand, practice)


def _validate_typed_values(context: AnalysisContext) -> None:
    _crop_practice_from_options(context)
    for levels, name in ((rain_levels, "monthly_rain"), (eto_levels, "monthly_eto")):
        if context[name]:
            levels(context[name], context.options.settings.selection)


def _unused_option_warnings(context: AnalysisContext) -> list[Notice]:
    unused = ["column", "unit", "absent", "quantity", "nil"]
    if context["monthly_eto"]:
        unused = [option.name for option in (*READING, MAX_MISSING, *SELECTION)]
    named = [remedy(name) for name in unused if name in context.options and context["monthly_rain"]]
    return [_TYPED_AS_THEY_ARE(options=join_messages(", ", named))] if named else []


def _rows_for_option(option: Option, context: AnalysisContext, _: IrrigationChart | None) -> list[Option]:
    """Show the figures of the crop's preset in their rows, where they can be changed."""
    crop = CROPS[context["crop"]]
    presets = {"planting": (crop.month, 1), "stages": crop.stages, "kc": crop.kc}
    if option.name == "crop":
        return [replace(option, help=f"{option.help} These are for: {crop.region}.")]
    return [replace(option, default=presets.get(option.name, option.default))]


SPEC = AnalysisSpec(
    name="irrigation",
    title="Irrigation chart",
    example="rainbow irrigation synthetic-daily --crop maize --planting 15may --depth 40",
    main_options=("crop", "planting", "depth", "monthly_eto", "eto_file"),
    reads="record",
    inherits=DATED_INHERITS,
    groups={
        "crop and practice": [replace(option, outlasts_file=True) for option in _CROP],
        "weather": _WEATHER,
        "selection": SELECTION,
        "reading": READING,
    },
    uses_file=_needs_input_file,
    compute=_compute_irrigation_chart,
    samples_to_check=lambda chart: [levels.sample for levels in (chart.rain, chart.eto) if levels.sample],
    page=pages.whole_result_page,
    json_data=pages.irrigation_json,
    unused_option_warnings=_unused_option_warnings,
    screen=ScreenSpec(
        help=_HELP,
        pages=_PAGES,
        keys=(EditKey("p", "planting", "Planting"),),
        first_page=1,
        rows_for=_rows_for_option,
        check=_validate_typed_values,
        quick_update=QuickUpdate(
            _CROP,
            lambda last, context: irrigation_chart(last.rain, last.eto, _crop_practice_from_options(context)),
        ),
        instead_of_record="typed monthly rain",
    ),
)
