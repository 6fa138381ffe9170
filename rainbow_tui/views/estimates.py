"""Write estimates as every analysis shows them: their digits, their phrases, and their cells in a table."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Self

from rainbow_tui.engine.frequency.analysis import FrequencyResult
from rainbow_tui.engine.frequency.estimates import EXTRAPOLATION_FACTOR, Estimate
from rainbow_tui.engine.frequency.rounding import (
    MOST_DECIMALS,
    interval_width,
    round_estimate,
    supported_decimals,
)
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import decimals_for
from rainbow_tui.engine.notices import Notice
from rainbow_tui.engine.settings import Request
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.views.page.blocks import Cell, Column, Tone
from rainbow_tui.views.page.numbers import NO_VALUE_CELL, number, number_cell, stacked, with_unit
from rainbow_tui.views.page.tables import NOTE_COLUMN, TableRow, limit_columns, probability_cells


@frozen()
class EstimatePresenter:
    """This writes the estimates of one result, in the digits that their intervals support.

    Only the text is rounded: a cell keeps the full value for CSV and DataFrames.
    """

    request: Request
    unit: str
    rows: Sequence[Sequence[Estimate]]
    """A reader compares these estimates. Rounding keeps their order along each row and column."""
    nil: float | None = None
    data_decimals: int | None = None
    """An estimate takes these decimals, those of the observed values, while it has no interval."""
    classical: bool = False
    """If this is set, every figure takes the decimals of the observed values, as in the original RAINBOW."""

    @classmethod
    def for_sample(cls, sample: Sample, request: Request, *rows: Sequence[Estimate]) -> Self:
        """Make the presenter of estimates that were made from one sample of yearly values."""
        return cls(request, sample.series.unit, rows, sample.nil, decimals_for(sample.values))

    @classmethod
    def for_fit(cls, analysis: FrequencyResult) -> Self:
        """Make the presenter of a fitted model. A named model keeps the digits that textbooks give."""
        presenter = cls.for_sample(analysis.sample, analysis.request, analysis.estimates)
        return replace(presenter, classical=not analysis.model.is_recommended)

    def is_nil(self, figure: float | None) -> bool:
        """Tell whether a figure is at or below the nil value, up to which a year counts as dry."""
        return figure is not None and self.nil is not None and figure <= self.nil

    def cells(self, estimate: Estimate) -> tuple[Cell, Cell, Cell]:
        """Return the table cells of an estimate's value, lower limit and upper limit."""
        as_data = self._keeps_digits_of_data(estimate)
        rounded = estimate if as_data else round_estimate(estimate, self._most_decimals)

        def figure_cell(figure: float | None, shown: float | None, decimals: int | None = None) -> Cell:
            if figure is None or math.isnan(figure):
                return NO_VALUE_CELL
            if self.is_nil(figure):
                return Cell("nil", figure)
            if math.isinf(figure):
                return Cell("no limit")
            decimals = self._decimals(figure, estimate) if decimals is None else decimals
            return Cell(number(shown, max(decimals, 0)), figure)

        decimals = self._decimals_in_order.get(estimate, self._decimals(estimate.value, estimate))
        value = figure_cell(
            estimate.value, estimate.value if as_data else round(estimate.value, decimals), decimals
        )
        return value, figure_cell(estimate.lower, rounded.lower), figure_cell(estimate.upper, rounded.upper)

    def _keeps_digits_of_data(self, estimate: Estimate) -> bool:
        return self.data_decimals is not None and (self.classical or not interval_width(estimate))

    def _decimals(self, figure: float, estimate: Estimate) -> int:
        """Return the decimals in which an estimate's value or limit is shown when it stands alone."""
        if self._keeps_digits_of_data(estimate):
            return self.data_decimals or 0
        return min(supported_decimals(figure, estimate), self._most_decimals)

    @property
    def _most_decimals(self) -> int:
        """No figure is much finer than the data, so that a dry month's limit is not 0.000095 mm."""
        return MOST_DECIMALS if self.data_decimals is None else self.data_decimals + 2

    @cached_property
    def _decimals_in_order(self) -> dict[Estimate, int]:
        """Return each value's decimals, with more where rounding would show two in the wrong order.

        Otherwise 104.6, with a narrow interval, and 104.9, with a wide one, would read as 105 and 100.
        """
        decimals = {each: self._decimals(each.value, each) for row in self.rows for each in row}
        neighbours: list[tuple[Estimate, Estimate]] = []
        for line in (*self.rows, *zip(*self.rows, strict=True)):
            finite = (each for each in line if math.isfinite(each.value))
            neighbours += pairwise(sorted(finite, key=lambda each: each.value))

        def is_misordered(low: Estimate, high: Estimate) -> bool:
            first, second = round(low.value, decimals[low]), round(high.value, decimals[high])
            return first > second or (low.value == high.value and first != second)

        while pair := next((pair for pair in neighbours if is_misordered(*pair)), None):
            decimals |= dict.fromkeys(pair, max(decimals[each] for each in pair))
        return decimals

    def value_text(self, estimate: Estimate) -> str:
        """Write an estimate's value for a sentence, as `560 mm`."""
        text = self.cells(estimate)[0].text
        if self.is_nil(estimate.value) or math.isnan(estimate.value):
            return text
        return "without limit" if math.isinf(estimate.value) else with_unit(text, self.unit)

    def limits_text(self, estimate: Estimate) -> str:
        """Write an estimate's limits, as `460 to 730`."""
        return " to ".join(cell.text for cell in self.cells(estimate)[1:])

    def with_interval(self, estimate: Estimate, value_text: str = "") -> str:
        """Write an estimate as `560 mm (95 % interval 460 to 730)`, or with other words for its value."""
        has_interval = estimate.lower is not None and not self.is_nil(estimate.upper)
        interval = bracketed_interval(self.request, self.limits_text(estimate)) if has_interval else ""
        return (value_text or self.value_text(estimate)) + interval

    def reading_text(self, place: str, estimate: Estimate) -> str:
        """Write what a chart's cursor reads, as `100-year value: 560 mm (95 % interval 460 to 730)`."""
        template = "{place}: {value}, extrapolated" if estimate.extrapolated else "{place}: {value}"
        return template.format(place=place, value=self.with_interval(estimate))

    def value_cell(self, estimate: Estimate, title: str = "Value") -> TableRow:
        """Return the cell of an estimate's value, under its column."""
        return {Column("value", stacked(title, self.unit)): self.cells(estimate)[0]}

    def limit_cells(self, estimate: Estimate) -> TableRow:
        """Return the cells of an estimate's lower and upper limit, under their columns."""
        return dict(
            zip(limit_columns(self.request.confidence, self.unit), self.cells(estimate)[1:], strict=True)
        )

    def error_cell(self, estimate: Estimate) -> TableRow:
        """Return the cell of an estimate's standard error, under its column."""
        column = Column("standard_error", "Std.\nerror", export="Standard error", unit=self.unit)
        error = estimate.standard_error
        if error is None or not math.isfinite(error):
            return {column: number_cell(error)}
        decimals = self._decimals(error, estimate)
        return {column: Cell(number(round(error, decimals), max(decimals, 0)), error)}

    def named_cells(
        self, id: str, name: str, estimate: Estimate | None, limit_name: str = "", short_name: str = ""
    ) -> TableRow:
        """Return an estimate's value and any limits under named columns, for a row with several estimates.

        `limit_name` heads the limits in CSV, with `{}` for `lower` or `upper`. `short_name` stands for a
        long name over the limits on a page.
        """
        level, columns = f"{self.request.confidence:g} %", [Column(id, stacked(name, self.unit))]
        for end in ("lower", "upper") if self.request.resamples else ():
            heading = limit_name.format(end).capitalize() or f"{name} {end}"
            title = f"{short_name or name}\n{end}"
            columns.append(Column(f"{id}_{end}", title, export=f"{heading} {level}", unit=self.unit))
        return dict(zip(columns, self.cells(estimate) if estimate else [NO_VALUE_CELL] * 3, strict=False))


def bracketed_interval(request: Request, limits: str) -> str:
    """Write what follows a value in a sentence, as ` (95 % interval 460 to 730)`."""
    return f" ({interval_label(request)} {limits})"


def interval_label(request: Request) -> str:
    """Name the interval that was asked for, as `95 % interval`."""
    return f"{request.confidence:g} % interval"


def limits_note(request: Request) -> str:
    """Write the footnote to limits whose headings do not give their level, or nothing if there are none."""
    return f"Lower and upper: the {interval_label(request)}." if request.resamples else ""


def extrapolation_mark(estimate: Estimate) -> TableRow:
    """Return the table cell that stars an estimate if it is extrapolated, under its column."""
    return {NOTE_COLUMN: Cell("*", export="extrapolated") if estimate.extrapolated else Cell("")}


def estimate_rows(estimates: Sequence[Estimate], cells: Iterable[TableRow]) -> list[TableRow]:
    """Build a table row for each estimate: its probability, the given cells, and a star if extrapolated."""
    starred = any(each.extrapolated for each in estimates)
    return [
        probability_cells(each.exceedance_percent, each.return_period)
        | middle
        | (extrapolation_mark(each) if starred else {})
        for each, middle in zip(estimates, cells, strict=True)
    ]


def extrapolation_note(estimates: Iterable[Estimate], years: float = 0, record: str = "the record") -> str:
    """Write the footnote to the star of extrapolated estimates, or nothing if there are none."""
    if not any(each.extrapolated for each in estimates):
        return ""
    period = f"{EXTRAPOLATION_FACTOR * years:.0f} years, " if years else ""
    return f"* Extrapolated: rarer than once in {period}twice {record}."


def index_of_nearest(candidates: Sequence[float], wanted: float) -> int:
    """Return the index of the return period or duration that is closest in ratio to the wanted one."""
    return min(range(len(candidates)), key=lambda index: abs(math.log(candidates[index] / wanted)))


def result_tone(warnings: Sequence[Notice], rejected: bool = False) -> Tone:
    """Choose the tone of a result's verdict: bad for a rejected model, and caution if it has warnings."""
    return "bad" if rejected else "caution" if warnings else "neutral"
