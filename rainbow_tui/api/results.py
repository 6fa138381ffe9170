"""What the functions return: dictionaries that also give their tables, figures and report."""

import html
import math
import os
from collections.abc import Hashable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rainbow_tui.analyses.answer import Answer
from rainbow_tui.engine.messages import remedy_as_keyword
from rainbow_tui.views.json_output import to_json_types
from rainbow_tui.views.output.csv_text import export_column_names, export_rows
from rainbow_tui.views.page.blocks import Page, Table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Result(dict[str, Any]):
    """The JSON of a command. A copy or a pickle of it is the plain dictionary."""

    def __init__(self, answer: Answer[Any]) -> None:
        super().__init__(to_json_types(answer.data))
        self._answer = answer

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def to_frame(self) -> "pd.DataFrame":
        """Return the main table as a DataFrame, as `--format csv` gives it."""
        return _table_as_dataframe(self._answer.table)

    @property
    def tables(self) -> "dict[str, pd.DataFrame]":
        """Every table of the result as a DataFrame, by its title."""
        return {
            table.title: _table_as_dataframe(table) for page in self._answer.pages for table in page.tables
        }

    @property
    def figures(self) -> "dict[str, Figure]":
        """Every chart of the result as a matplotlib figure, by its title."""
        from rainbow_tui.views.output.figure import styled_figure

        return {chart.title: styled_figure(chart) for chart in self._answer.charts}

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write the report of this result as one HTML file."""
        self._answer.write_report(Path(path))

    def write_workbook(self, path: str | os.PathLike[str]) -> None:
        """Write every table of this result, with its source, notices and command, as an Excel workbook."""
        self._answer.write_workbook(Path(path))

    def _repr_html_(self) -> str:
        from rainbow_tui.views.output.notebook import notebook_html

        return notebook_html(self._page_naming_keywords)

    @property
    def _page_naming_keywords(self) -> Page:
        return self._answer.page.with_remedies_spelled(remedy_as_keyword)


class Results(dict[Hashable, Result]):
    """A result for each station of a DataFrame."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def to_frame(self) -> "pd.DataFrame":
        """Return the main tables as one DataFrame, indexed by station."""
        import pandas as pd

        frames = [result.to_frame() for result in self.values()]
        stations = [station for station, frame in zip(self, frames, strict=True) for _ in range(len(frame))]
        return pd.concat(frames).set_axis(pd.Index(stations, name="station", tupleize_cols=False))

    def _repr_html_(self) -> str:
        from rainbow_tui.views.output.notebook import notebook_html

        pages = {html.escape(str(name)): result._page_naming_keywords for name, result in self.items()}
        return "".join(f"<h4>{name}</h4>{notebook_html(page, chart=False)}" for name, page in pages.items())


def _table_as_dataframe(table: Table) -> "pd.DataFrame":
    """Convert a table. Numbers keep all their digits, and what is missing is NaN."""
    import pandas as pd

    rows = [[math.nan if field is None else field for field in row] for row in export_rows(table)]
    return pd.DataFrame(rows, columns=export_column_names(table))
