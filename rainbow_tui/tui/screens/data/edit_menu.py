"""The editor's less frequent changes, to whole years and to the description of the series."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast

from rainbow_tui.engine.yearly.series import Series, Statistic
from rainbow_tui.tui.screens.data import edits
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import ListDialog, Prompt
from rainbow_tui.tui.workspace.workspace import Workspace

ApplyEdit = Callable[[Series, int], object]
"""It takes the changed series and the year for the cursor."""

_STATISTICS: dict[Statistic | None, Choice] = {
    None: Choice("", "Not stated"),
    "total": Choice("total", "Totals"),
    "max": Choice("max", "Maxima", detail="Gumbel by default"),
    "min": Choice("min", "Minima"),
    "mean": Choice("mean", "Means"),
}


def ask_for_year(app: Workspace, series: Series, apply: ApplyEdit) -> None:
    """Ask for a year to go to, and extend the series as far as that."""

    def go_to_year(text: str) -> None:
        year = edits.parse_year(text)
        apply(edits.extend_to_year(series, year), year)

    hint = "A year before the first or after the last adds the years up to it."
    app.push_screen(Prompt("Go to a year", go_to_year, hint=hint))


def open_edit_menu(app: Workspace, series: Series, year: int, apply: ApplyEdit) -> None:
    """Offer the changes to a series. `year` is under the cursor."""
    first, last = series.first_year, series.last_year
    statistic = _STATISTICS[series.statistic]
    choices: list[Choice] = []
    actions: dict[str, Callable[[], object]] = {}

    def add_row(name: str, label: str, detail: str, action: Callable[[], object]) -> None:
        choices.append(Choice(name, label, detail=detail))
        actions[name] = action

    def field_prompt(title: str, field: str, parse: Callable[[str], Any] = str) -> Callable[[], object]:
        """Return an action that asks for a new value of one field of the series."""

        def set_field(text: str) -> None:
            changed = replace(series, **{field: parse(text)})
            apply(changed, year + changed.first_year - first)

        return lambda: app.push_screen(Prompt(title, set_field, value=str(getattr(series, field))))

    def edit_action(edit: Callable[..., Series], *years: int) -> Callable[[], object]:
        """Return an action that applies one of the `edits` to the series."""
        return lambda: apply(edit(series, *years), year)

    def set_statistic(name: str) -> None:
        apply(replace(series, statistic=cast("Statistic", name) or None), year)

    def ask_statistic() -> None:
        kinds = list(_STATISTICS.values())
        app.push_screen(ListDialog("The values are yearly", kinds, set_statistic, current=statistic.name))

    add_row("description", "Description", series.description, field_prompt("Description", "description"))
    add_row("unit", "Unit", series.unit, field_prompt("Unit (the values are not converted)", "unit"))
    add_row("kind", "Kind of values", statistic.label, ask_statistic)
    renumber = field_prompt("Year of the first value", "first_year", edits.parse_year)
    add_row("first", "First year", f"{first}; renumbers every value", renumber)
    add_row("add", "Add years", "before or after", lambda: ask_for_year(app, series, apply))
    if year in series.years:
        insert, delete = edit_action(edits.insert_row, year), edit_action(edits.delete_row, year)
        add_row("insert", f"Insert a row at {year}", "the values move a year later", insert)
        add_row("delete", f"Delete the row of {year}", "later values move a year earlier", delete)
    if first < year <= last:
        add_row("before", f"Remove years before {year}", "", edit_action(edits.trim_to_years, year, last))
    if year < last:
        add_row("after", f"Remove years after {year}", "", edit_action(edits.trim_to_years, first, year))
    app.push_screen(ListDialog("Change", choices, lambda name: actions[name]()))
