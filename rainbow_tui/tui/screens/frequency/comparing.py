"""How the user has arranged the comparison of models."""

from dataclasses import dataclass, replace

from rainbow_tui.analyses.compare.compute import Comparison
from rainbow_tui.analyses.compare.pages import compare_page, lmoment_page, overlay_page
from rainbow_tui.engine.settings import Model
from rainbow_tui.views.page.blocks import Cell, Page, Table

COMPARE_VIEWS = ("Ranking", "Frequency curves", "L-moment ratio diagram")


@dataclass(frozen=True)
class Arrangement:
    rank_by: str = "recommended"
    marked: frozenset[Model] = frozenset()
    """The models whose curves are overlaid."""

    def page(self, comparison: Comparison, view: int) -> Page:
        return (self._ranking, self._curves, lmoment_page)[view](comparison)

    def _curves(self, comparison: Comparison) -> Page:
        return overlay_page(comparison, [each for each in comparison.fitted if each.model in self.marked])

    def _ranking(self, comparison: Comparison) -> Page:
        """The marks are for the screen: files get the plain names."""
        page = compare_page(comparison)
        table: Table = page.tables[0]
        rows = tuple(
            (Cell(f"+ {row[0].text}", export=row[0].text), *row[1:])
            if candidate.model in self.marked
            else row
            for candidate, row in zip(comparison.candidates, table.rows, strict=True)
        )
        return replace(page, blocks=(replace(table, rows=rows),))
