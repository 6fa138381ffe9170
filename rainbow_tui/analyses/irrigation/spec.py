"""Days between irrigations, under four weather conditions."""

from dataclasses import replace

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, EditKey, PageSpec, ScreenSpec
from rainbow_tui.analyses.irrigation import eto_input as eto
from rainbow_tui.analyses.irrigation import pages as views
from rainbow_tui.analyses.irrigation.climate import eto_levels, rain_levels
from rainbow_tui.analyses.irrigation.compute import IrrigationChart, irrigation_chart
from rainbow_tui.analyses.irrigation.crops import CROPS, Practice, day_text, parse_day
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import joined, remedy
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
    f"{views.BALANCE}"
)
_VIEWS = (
    PageSpec(
        "Intervals",
        views.table_page,
        "Find today's row, judge the weather of the last days, and read the days to the next irrigation. "
        "Hot and dry has no rain at all; dry has the rain that is reached four years in five.",
    ),
    PageSpec(
        "Chart", views.chart_page, "The lowest point of a line sets the capacity that the system needs."
    ),
    PageSpec(
        "Water balance",
        views.balance_page,
        "These are the figures behind each interval. The seasonal need supposes that one kind of weather "
        "lasts all season, so the outer two are bounds, not forecasts.",
    ),
)
_CROP = (
    Option(
        "crop",
        "Crop",
        value_types.one_of(list(CROPS)),
        "Sets the stages and Kc, from FAO paper 56.",
        default=Practice.crop.name,
        clears=("stages", "kc"),
    ),
    Option(
        "planting",
        "Planting",
        ValueType(
            "DAY",
            parse_day,
            lambda day: day_text(*day).replace(" ", "").lower(),
            shown=lambda day: day_text(*day),
        ),
        "As in 15may. The season may run past New Year.",
        "the first of the preset's month",
    ),
    Option(
        "stages",
        "Stages (days)",
        value_types.amounts("N,N,N,N"),
        "Four lengths: initial, development, mid-season and late.",
        "the preset's",
    ),
    Option(
        "kc",
        "Kc",
        value_types.amounts("K,K,K"),
        "The crop's demand as a share of ET0: at the start, in mid-season and at harvest.",
        "the preset's",
    ),
    Option(
        "depth",
        "Application (mm)",
        value_types.number("MM"),
        "The gross depth of one irrigation.",
        default=Practice.depth,
    ),
    Option(
        "efficiency",
        "Efficiency (%)",
        value_types.number("PERCENT"),
        "How much of an application stays in the root zone.",
        default=Practice.efficiency,
    ),
    Option(
        "effective_rain",
        "Effective rain (%)",
        value_types.number("PERCENT"),
        "How much of the rain enters the root zone. Lower it where rain runs off.",
        default=Practice.effective_rain,
    ),
)
_ETO_PARTS = tuple(f"eto_{name}" for name in eto.PARTS)
_WEATHER = (
    Option(
        "monthly_rain",
        "Monthly rain",
        value_types.amounts("X,..."),
        "Twelve means in mm, from January.",
        "from the record",
    ),
    Option(
        "monthly_eto",
        "Monthly ET0",
        value_types.amounts("X,..."),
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
        for name in eto.PARTS
    ),
    replace(MAX_MISSING, unset="0"),
)
_TYPED_AS_THEY_ARE = NoticeType(
    UNUSED_OPTION,
    "info",
    "Some options have no effect",
    "Typed values are used as they are, so these have no effect: {options}.",
)


def _uses_file(values: OptionValues) -> bool:
    return not (values.get("monthly_rain") and (values.get("monthly_eto") or values.get("eto_file")))


def _practice(given: AnalysisContext) -> Practice:
    preset = CROPS[given["crop"]]
    crop = replace(preset, stages=given["stages"] or preset.stages, kc=given["kc"] or preset.kc)
    return Practice(crop, given["planting"], given["depth"], given["efficiency"], given["effective_rain"])


def _compute(given: AnalysisContext) -> IrrigationChart:
    practice, supplied = _practice(given), given.input
    if given["monthly_eto"] and given.values.keys() & {"eto_file", *_ETO_PARTS}:
        raise RainbowError("Give ET0 either as " + remedy("monthly_eto") + " or as a record, not both.")
    if not (supplied.name or given["monthly_rain"]):
        raise RainbowError(
            "Name a FILE with a dated record of rain, or type 12 values with " + remedy("monthly_rain") + "."
        )
    if supplied.name and not _uses_file(given.values):
        raise RainbowError(f"Rain and ET0 are both given by options, so {supplied.name} would not be used.")
    years, gaps = given.settings.selection, given["max_missing"]
    rain = rain_levels(given["monthly_rain"] or supplied.record(given.reading), years, gaps)
    demand = eto_levels(
        given["monthly_eto"] or eto.read_eto(supplied, given.reading, given.values), years, gaps
    )
    return irrigation_chart(rain, demand, practice)


def _check(given: AnalysisContext) -> None:
    _practice(given)
    for levels, name in ((rain_levels, "monthly_rain"), (eto_levels, "monthly_eto")):
        if given[name]:
            levels(given[name], given.settings.selection)


def _idle(given: AnalysisContext) -> list[Notice]:
    idle = ["column", "unit", "absent", "quantity", "nil"]
    if given["monthly_eto"]:
        idle = [option.name for option in (*READING, MAX_MISSING, *SELECTION)]
    named = [remedy(name) for name in idle if name in given.values and given["monthly_rain"]]
    return [_TYPED_AS_THEY_ARE(options=joined(", ", named))] if named else []


def _tailor(option: Option, given: AnalysisContext, _: IrrigationChart | None) -> list[Option]:
    """The preset's figures are shown, to be changed."""
    crop = CROPS[given["crop"]]
    presets = {"planting": (crop.month, 1), "stages": crop.stages, "kc": crop.kc}
    if option.name == "crop":
        return [replace(option, help=f"{option.help} These are for: {crop.region}.")]
    return [replace(option, default=presets.get(option.name, option.default))]


SPEC = AnalysisSpec(
    name="irrigation",
    title="Irrigation chart",
    example="rainbow irrigation synthetic-daily --crop maize --planting 15may --depth 40",
    reads="record",
    groups={
        "crop and practice": [replace(option, outlasts_file=True) for option in _CROP],
        "weather": _WEATHER,
        "selection": SELECTION,
        "reading": READING,
    },
    uses_file=_uses_file,
    compute=_compute,
    subjects=lambda chart: [levels.subject for levels in (chart.rain, chart.eto) if levels.subject],
    page=views.whole_page,
    data=views.irrigation_data,
    unused_option_warnings=_idle,
    screen=ScreenSpec(
        help=_HELP,
        pages=_VIEWS,
        keys=(EditKey("p", "planting", "Planting"),),
        first_page=1,
        rows_for=_tailor,
        check=_check,
        instead_of_record="typed monthly rain",
    ),
)
