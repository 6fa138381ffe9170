"""One distribution of the user's choice, fitted to the series."""

from rainbow_tui.analyses.declaration import YEARLY_INPUT, AnalysisSpec
from rainbow_tui.analyses.fit.pages import PLOTS, fit_data, ranked_page, whole_page
from rainbow_tui.engine.checks.leading import fitted_subject
from rainbow_tui.engine.frequency.analysis import analyse, with_uncertainty
from rainbow_tui.options.model import MODEL, REQUEST

SPEC = AnalysisSpec(
    name="fit",
    title="Frequency analysis",
    example="rainbow fit uccle --distribution gumbel --return-periods 10,100",
    reads="series",
    groups={"model": MODEL, "estimates": REQUEST, **YEARLY_INPUT},
    compute=lambda given: with_uncertainty(analyse(given.document.series, given.document.settings)),
    subjects=lambda analysis: [fitted_subject(analysis)],
    page=whole_page,
    data=fit_data,
    more_pages=lambda analysis: [ranked_page(analysis)],
    more_charts=lambda analysis: [draw(analysis) for _, draw in PLOTS.values()],
)
