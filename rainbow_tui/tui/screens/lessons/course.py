"""The steps of the lessons: what each says, and on which page.

In a text, `name` stands for the key of the action with that id, {name} for one of the step's `LessonFigures`,
and {step[1].name} for that of another step, counted from 0. A text fills at most three lines of 78.
"""

from collections.abc import Mapping
from dataclasses import field

from rainbow_tui.engine.flood_inputs import AnnualPeak, FloodSettings, Threshold
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.settings import Model, Selection, Settings

# Each of these is the name of a screen and the number of one of its pages, or 0 if it has none.
_MAIN_MENU = ("", 0)
_SETTINGS, _APPLICATIONS, _DESIGN = ("settings", 0), ("applications", 0), ("design", 2)
_DEVIATIONS, _TWO_PERIODS = ("homogeneity", 1), ("homogeneity", 3)
_PLOT, _TABLE, _TESTS, _COMPARE = ("frequency", 2), ("frequency", 4), ("frequency", 5), ("frequency", 7)
_FLOOD_CURVE, _FLOOD_HISTORY, _FLOOD_EFFECT = ("flood", 2), ("flood", 4), ("flood", 5)
_STORM_BARS, _STORM_TABLE = ("storm", 2), ("storm", 3)


@frozen()
class LessonStep:
    """A page, its settings, and what a lesson says there. To reach it is to have done the step before."""

    screen_and_page: tuple[str, int]
    text: str
    settings: Settings = field(default_factory=Settings)
    options: Mapping[str, object] = field(default_factory=dict)
    """These are set on the screen of an analysis."""


@frozen()
class Lesson:
    title: str
    summary: str
    sample: str
    steps: tuple[LessonStep, ...]


_NORMAL = (
    LessonStep(
        _MAIN_MENU,
        "Each bar is the rain of one year in Bombay. How much can a farmer count on? First check that these "
        "{n} years belong together: press `homogeneity`.",
    ),
    LessonStep(
        _DEVIATIONS,
        "The curve adds up each year's departure from the mean. It stays between the lines, so chance can "
        "explain it: the record is homogeneous, and can be used whole. Press `design` for the answer.",
    ),
    LessonStep(
        _DESIGN,
        "Four years in five bring at least {design}: that is the dependable rainfall. For a design, this "
        "page is all that you need. To see how RAINBOW gets there with one classical model, press `back`.",
    ),
    LessonStep(_MAIN_MENU, "Press `frequency` to fit a normal distribution to the same years."),
    LessonStep(
        _PLOT,
        "Each dot is a year: its rain, against the share of years that exceed it. On this scale a normal "
        "distribution is a straight line, and the dots follow it closely (R² {r_squared}). Press `page_5` "
        "for the tests.",
    ),
    LessonStep(
        _TESTS,
        "p is the chance of so large a gap between record and model, if the model were right. Below 0.05 you "
        "would reject the model; the lowest corrected p here is {lowest_p}. Press `page_4` for the values.",
    ),
    LessonStep(
        _TABLE,
        "Find the row of 80 %: four years in five bring at least {value[80]}, close to the design "
        "value. A record is only a sample, so quote the interval too: {interval[80]}. `report` writes a "
        "report to hand in.",
    ),
)

_ROOT = Settings(model=Model(transform="sqrt"))
_TRANSFORMATION = (
    LessonStep(
        _MAIN_MENU,
        "Most Septembers lie below the mean, and a few far above it: the record is lopsided, or "
        "skewed. Press `frequency` to see what that does to a normal fit.",
    ),
    LessonStep(
        _PLOT,
        "The dots bend away from the line, and the tests reject the model. A square root draws in the large "
        "values more than the small ones, which evens the record out. Press `next_transform` to take it.",
    ),
    LessonStep(
        _PLOT,
        "The rain axis is now squeezed on the right, and the dots lie along the line: R² rose from "
        "{step[1].r_squared} to {r_squared}, and the tests pass. Press `page_4` for the values.",
        _ROOT,
    ),
    LessonStep(
        _TABLE,
        "The values are back in mm: there is nothing to square. Nine years in ten bring at least "
        "{value[90]}, where the rejected model said {step[1].value[90]}. Check the plot before you read a "
        "value.",
        _ROOT,
    ),
)


def _with_nil(transform: str = "none") -> Settings:
    """Return the settings of the lesson on nil values, in which 10 mm or less counts as dry."""
    return Settings(Selection(nil=10), Model(transform=transform))


_NIL = (
    LessonStep(
        _MAIN_MENU,
        "In {nil_count} of these {n} Octobers no rain fell. No smooth curve fits such a heap of zeros, so "
        "dry years are counted apart, as nil. Press `settings` to say what counts as dry.",
    ),
    LessonStep(
        _SETTINGS,
        "A few mm in a whole month are of no use to a crop. Count 10 mm or less as nil: press `nil`, type 10 "
        "and press Enter.",
    ),
    LessonStep(
        _SETTINGS,
        "Now {nil_count} years are nil. The model is fitted to the others, and the share of nil years then "
        "lowers the chance of every amount. Press `frequency` to fit it.",
        _with_nil(),
    ),
    LessonStep(
        _PLOT,
        "Only the wet years are drawn. They are lopsided too, and bend away from the line. Press "
        "`next_transform` for their square root.",
        _with_nil(),
    ),
    LessonStep(_PLOT, "That fits. Press `next_transform` again, for the cube root.", _with_nil("sqrt")),
    LessonStep(_PLOT, "So does that. Once more `next_transform`, for the log.", _with_nil("cbrt")),
    LessonStep(
        _PLOT,
        "The log is the textbook choice for this record, and R² {r_squared} looks good. Yet the first line "
        "calls the fit doubtful. Press `page_5` to see why.",
        _with_nil("log"),
    ),
    LessonStep(
        _TESTS,
        "Kolmogorov-Smirnov's textbook p, {ks_textbook}, forgets that the line was fitted to these very "
        "dots. Corrected for that it is {ks_corrected}, just under 0.05. One narrow rejection is a doubt, "
        "not a proof. Press `page_4` to see if it matters.",
        _with_nil("log"),
    ),
    LessonStep(
        _TABLE,
        "One October in ten exceeds {value[10]} ({interval[10]}). The cube root gave {step[5].value[10]}: "
        "the short record matters more than the doubt. The first line says that no October rain "
        "can be counted on.",
        _with_nil("log"),
    ),
)

_GUMBEL = Settings(model=Model("gumbel", "moments"))
_EXTREMES = (
    LessonStep(
        _MAIN_MENU,
        "Each bar is the wettest day of a year at Uccle. A culvert must carry the rain of a day that comes "
        "once in 100 years, and there are only {n} years to go by. Press `design`.",
    ),
    LessonStep(
        _DESIGN,
        "The 100-year day brings {design}. The interval is wide, as it allows for not knowing the true "
        "distribution: quote it with the value. Press `back` to see what choosing one model would do.",
    ),
    LessonStep(_MAIN_MENU, "Press `frequency` for the classical models. The normal comes first."),
    LessonStep(
        _PLOT,
        "The wettest days lie far to the right of the normal line: a culvert sized from it would be too "
        "small. Maxima need a distribution with a longer tail. Press `page_7` to try them all.",
    ),
    LessonStep(
        _COMPARE,
        "Under the design value stand the classical models. Many fit, yet they disagree on the 100-year "
        "value: the record cannot choose. Move down to Gumbel, the usual one for maxima, and press `adopt`.",
    ),
    LessonStep(
        _PLOT,
        "On Gumbel's scale the dots follow the line (R² {r_squared}). The band around it widens to the "
        "right: the rarer the rain, the less the record can say. Press `page_4` for the values.",
        _GUMBEL,
    ),
    LessonStep(
        _TABLE,
        "Gumbel gives {value[1]} ({interval[1]}). That interval is narrow because it takes Gumbel to be "
        "right, which no one knows. Size the culvert from the design value, {design}.",
        _GUMBEL,
    ),
)

_LATER = Settings(Selection(split_year=1898, part="second"))
_BREAK = (
    LessonStep(
        _MAIN_MENU,
        "Each bar is a year's flow of the Nile. The early years lie mostly above the mean. Is that chance, "
        "or did the river change? Press `homogeneity` to test it.",
    ),
    LessonStep(
        _DEVIATIONS,
        "The curve climbs while years are above the mean, and falls while they are below. It crosses even "
        "the 99 % line, and peaks in {break_year}: there the record breaks. Press `page_3` to see both "
        "periods.",
    ),
    LessonStep(
        _TWO_PERIODS,
        "One distribution cannot describe two rivers. With a record of your own, look for the cause: a moved "
        "gauge, a dam, a drier climate. Press `split` to split the record here.",
    ),
    LessonStep(
        _SETTINGS,
        "The later period is chosen, as it is more like today. The early years are left out, not deleted. "
        "Press `back` to test the {n} that remain.",
        _LATER,
    ),
    LessonStep(
        _TWO_PERIODS,
        "These years are homogeneous. The chart still shows the likeliest cut, but chance can explain so "
        "small a step. Press `frequency` to fit them.",
        _LATER,
    ),
    LessonStep(_PLOT, "The normal distribution fits this period. Press `page_4` for the values.", _LATER),
    LessonStep(
        _TABLE,
        "One year in ten exceeds {value[10]}. The whole record would have promised {step[0].value[10]}, far "
        "outside the interval of {interval[10]}. Test a record before you fit it.",
        _LATER,
    ),
)


def _with_floods(floods: int, threshold: bool = True) -> Settings:
    """Return the settings of the lesson on floods, with its first few historical floods entered."""
    known = ((1897, 25000), (1919, 21000), (1927, 18500))[:floods]
    peaks = tuple(AnnualPeak(year, flow, flow, "historical") for year, flow in known)
    return Settings(flood=FloodSettings(peaks, (Threshold(1890, 1929, 18000),) if threshold else ()))


_HISTORY = (
    LessonStep(
        _MAIN_MENU,
        "Each dot is a year's largest flow of the Big Sandy River, in Tennessee. A bridge must pass its "
        "100-year flood, and the gauge has only {n} years. Press `applications`.",
    ),
    LessonStep(_APPLICATIONS, "Floods can use more than a gauge has seen. Press `flood`."),
    LessonStep(
        _FLOOD_CURVE,
        "From the gauge alone the 100-year flood is {flood}. Yet three floods before the gauge were larger "
        "than any that it saw. Press `page_4` to enter them.",
    ),
    LessonStep(_FLOOD_HISTORY, "The largest came first. Press `add_flood`, and type 1897, then 25000."),
    LessonStep(
        _FLOOD_HISTORY,
        "One flood says little until we know the years that had none so large. Here any above 18000 was "
        "noted from 1890 on. Press `add_threshold`, and type 1890-1929, then 18000.",
        _with_floods(1, threshold=False),
    ),
    LessonStep(
        _FLOOD_HISTORY,
        "Each shaded year now counts as a flood below 18000, so every larger one must be listed. Two are "
        "missing. Press `add_flood`, and type 1919, then 21000.",
        _with_floods(1),
    ),
    LessonStep(
        _FLOOD_HISTORY, "And the last. Press `add_flood`, and type 1927, then 18500.", _with_floods(2)
    ),
    LessonStep(
        _FLOOD_HISTORY,
        "The record now spans 84 years. Press `page_5` to see what that changed.",
        _with_floods(3),
    ),
    LessonStep(
        _FLOOD_EFFECT,
        "The 100-year flood rose from {step[2].flood} to {flood}: the gauged years were quiet ones. A bridge "
        "sized from them alone would not have passed the floods of 1897 and 1919.",
        _with_floods(3),
    ),
)

_NO_RATIO, _LOCAL_RATIO = {"ratio": "unknown"}, {"ratio": 0.4}
_STORM = (
    LessonStep(
        _MAIN_MENU,
        "Each bar is the wettest day of a year at Uccle. But a culvert is filled by the rain of an hour or "
        "two, which a gauge read once a day does not show. Press `applications`.",
        options=_NO_RATIO,
    ),
    LessonStep(
        _APPLICATIONS,
        "A design storm needs to know how the rain of a day is spread. On your own file it asks. Here, the "
        "answer starts as I do not know. Press `storm`.",
        options=_NO_RATIO,
    ),
    LessonStep(
        _STORM_BARS,
        "The storm brings {storm}: a wide interval, as climates differ so much. At Uccle, the wettest hour "
        "holds about 40 % of the wettest 24 hours. Press `edit_ratio`, and type 0.4.",
        options=_NO_RATIO,
    ),
    LessonStep(
        _STORM_BARS,
        "Now it is {storm}: local knowledge narrows the interval. The tallest bar is the 25-year rain of 10 "
        "minutes, and with its neighbours that of 20, 30 and so on. Press `page_3` for the blocks.",
        options=_LOCAL_RATIO,
    ),
    LessonStep(
        _STORM_TABLE,
        "These blocks go into a model of runoff: `write` writes them for SWMM or HEC-HMS. In your report, "
        "say that they are inferred from daily rain, and quote the ratio and the interval.",
        options=_LOCAL_RATIO,
    ),
)

LESSONS = (
    Lesson("A normal fit", "the rain to count on: Bombay's yearly total", "bombay-total.DTA", _NORMAL),
    Lesson("A transformation", "a lopsided record: September", "bombay-september.DTA", _TRANSFORMATION),
    Lesson("Nil values", "dry years, and a doubtful fit: October", "bombay-october.DTA", _NIL),
    Lesson("Extremes", "the 100-year day at Uccle", "uccle.DTA", _EXTREMES),
    Lesson("A break", "a river that changed: the Nile", "nile.DTA", _BREAK),
    Lesson(
        "Historical floods", "what came before the gauge: Big Sandy River", "usgs-big-sandy.DTA", _HISTORY
    ),
    Lesson("A design storm", "from a daily gauge to a culvert: Uccle", "uccle.DTA", _STORM),
)
