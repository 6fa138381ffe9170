"""Declare `design`, which gives the recommended design values with no model to choose."""

from rainbow_tui.analyses.declaration import (
    YEARLY_INPUT,
    AnalysisSpec,
    EditKey,
    PageSpec,
    ScreenSpec,
    with_inputs_page,
)
from rainbow_tui.analyses.design.compute import design_values
from rainbow_tui.analyses.design.pages import (
    design_json,
    design_screen_page,
    information_page,
    whole_result_page,
)
from rainbow_tui.options.model import POSITION, REQUEST
from rainbow_tui.options.selection import SELECTION

_HELP = (
    "There is no model to choose here: a short record cannot tell models apart, so the answer weighs all the "
    "shapes that such values are known to have, and its interval allows for that. Yearly maxima give storms "
    "and floods, minima give lows, and totals the rain to rely on. Settings says which these values are, and "
    "which years take part.\n\n"
    "On a dated record, d gives the rain to rely on or a river's low flows, and m the storm or its floods. "
    "Each starts from a whole year. p then takes one month or season, and u another duration.\n\n"
    "y asks for other return periods and e for other percents. The classical models are under Frequency "
    "analysis, whose page 7 sets them beside this answer. Under Applications, Region pools a short record "
    "with its neighbours, and Trend follows one that is changing."
)
_PAGE_HELP = (
    "The bold lines give the answer. The true value may lie anywhere in its interval, so quote both; the "
    "digits are rounded to what the interval supports. A 100-year value has a 1 % chance of being passed in "
    "any year. The 80 % value is reached four years in five. In the chart each point is a year, and should "
    "lie near the line."
)
_INFORMATION_HELP = "This is what a report should say of the method, and of the values that it was given."

SPEC = AnalysisSpec(
    name="design",
    title="Design values",
    example="rainbow design uccle --return-periods 10,100",
    main_options=("return_periods", "exceedance", "statistic", "months", "report"),
    reads="series",
    inherits=(*SELECTION, *REQUEST, POSITION),
    groups={"estimates": REQUEST, **YEARLY_INPUT},
    compute=lambda context: design_values(context.document.series, context.document.settings),
    samples_to_check=lambda analysis: [analysis.sample_to_check()],
    page=whole_result_page,
    json_data=design_json,
    has_full_report=True,
    screen=ScreenSpec(
        help=_HELP,
        pages=with_inputs_page(
            PageSpec("Answer", design_screen_page, _PAGE_HELP),
            PageSpec("Info", information_page, _INFORMATION_HELP),
        ),
        keys=(EditKey("y", "return_periods", "Years"), EditKey("e", "exceedance", "Percents")),
    ),
)
