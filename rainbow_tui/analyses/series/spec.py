"""Declare `series`, which shows or saves the yearly series itself."""

from dataclasses import replace
from pathlib import Path

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import YEARLY_INPUT, AnalysisSpec
from rainbow_tui.analyses.series import pages
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.messages import join_messages
from rainbow_tui.engine.settings import Selection
from rainbow_tui.engine.yearly.selection import Sample
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.files.stored.document import save_document
from rainbow_tui.files.stored.dta import has_dta_suffix
from rainbow_tui.options.derivation import STATISTIC
from rainbow_tui.options.option import Option
from rainbow_tui.options.value_types import ValueType
from rainbow_tui.outputs.guards import refuse_to_overwrite
from rainbow_tui.views.output.csv_text import table_to_csv
from rainbow_tui.views.page.blocks import Cell, Column, Table


def _save_as_dta_or_csv(context: AnalysisContext, sample: Sample) -> str:
    document, path = context.document, Path(context["output"])
    refuse_to_overwrite(document.origin, path)
    if not sample.n:
        raise RainbowError(join_messages(" ", ["There is no value to save.", *sample.warnings]))
    if has_dta_suffix(path.name):
        # The file holds the selection itself: the original RAINBOW does not read the settings beside it.
        by_year = pages.values_by_year(sample)
        series = replace(document.series, first_year=min(by_year), values=tuple(by_year.values()))
        settings = replace(document.settings, selection=Selection(nil=sample.selection.nil))
        save_document(replace(document, series=series, settings=settings), path)
    elif path.suffix.lower() == ".csv":
        table = _with_statistic_column(pages.yearly_values_table(sample), sample.series.statistic)
        write_atomic(path, table_to_csv(table))
    else:
        raise RainbowError(f"Cannot tell how to write {path}: end its name in .DTA or .csv.")
    return f"Wrote {sample.n} values to {path}."


def _with_statistic_column(table: Table, statistic: str | None) -> Table:
    """Add a column that says maximum or minimum, so that the file is still known to hold those when read."""
    if statistic not in ("max", "min"):
        return table
    rows = tuple((*row, Cell(STATISTIC.value_type.choices[statistic])) for row in table.rows)
    return replace(table, columns=(*table.columns, Column("statistic", "Statistic")), rows=rows)


SPEC = AnalysisSpec(
    name="series",
    title="Yearly series",
    example="rainbow series synthetic-daily.csv --months 7 -o july.DTA",
    main_options=("statistic", "months", "column", "output"),
    reads="series",
    groups={
        "saving": [Option("output", "", ValueType("OUT"), "Save as OUT.DTA or OUT.csv.")],
        **YEARLY_INPUT,
    },
    compute=lambda context: context.document.sample,
    samples_to_check=lambda sample: [SampleToCheck(sample)],
    page=pages.whole_result_page,
    json_data=pages.series_json,
    save=_save_as_dta_or_csv,
)
