"""The editor's less frequent changes: whole years, and what the series is."""

from collections.abc import Callable
from dataclasses import replace

from rainbow_tui.engine.yearly.series import Series, Statistic
from rainbow_tui.tui.screens.data import edits
from rainbow_tui.tui.widgets.dialogs import Dialog, Pick, Prompt
from rainbow_tui.tui.widgets.options import Choice

Apply = Callable[[Series, int], object]
"""Takes the changed series and the year for the cursor."""

_STATISTICS: dict[Statistic | None, Choice] = {
    None: Choice("", "Not stated"),
    "total": Choice("total", "Totals"),
    "max": Choice("max", "Maxima", detail="Gumbel by default"),
    "min": Choice("min", "Minima"),
    "mean": Choice("mean", "Means"),
}


def year_prompt(series: Series, apply: Apply) -> Prompt:
    def go(text: str) -> None:
        year = edits.parse_year(text)
        apply(edits.reaching(series, year), year)

    return Prompt(
        "Go to a year", go, hint="A year before the first or after the last adds the years up to it."
    )


def edit_menu(series: Series, year: int, apply: Apply, ask: Callable[[Dialog], object]) -> Pick:
    """`year` is under the cursor; `ask` shows a further question."""
    first, last = series.first_year, series.last_year
    kind = _STATISTICS[series.statistic]

    def prompt(title: str, value: str, change: Callable[[str], Series]) -> Callable[[], object]:
        def take(text: str) -> None:
            changed = change(text)
            apply(changed, year + changed.first_year - first)

        return lambda: ask(Prompt(title, take, value=value))

    def pick_kind() -> None:
        statistics = {choice.name: statistic for statistic, choice in _STATISTICS.items()}
        ask(
            Pick(
                "The values are yearly",
                list(_STATISTICS.values()),
                lambda name: apply(replace(series, statistic=statistics[name]), year),
                current=kind.name,
            )
        )

    rows: dict[str, tuple[str, str, Callable[[], object]]] = {
        "description": (
            "Description",
            series.description,
            prompt("Description", series.description, lambda text: replace(series, description=text)),
        ),
        "unit": (
            "Unit",
            series.unit,
            prompt(
                "Unit (the values are not converted)", series.unit, lambda text: replace(series, unit=text)
            ),
        ),
        "kind": ("Kind of values", kind.label, pick_kind),
        "first": (
            "First year",
            f"{first}; renumbers every value",
            prompt(
                "Year of the first value",
                str(first),
                lambda text: replace(series, first_year=edits.parse_year(text)),
            ),
        ),
        "add": ("Add years", "before or after", lambda: ask(year_prompt(series, apply))),
    }
    if year in series.years:
        rows |= {
            "insert": (
                f"Insert a row at {year}",
                "the values move a year later",
                lambda: apply(edits.with_gap(series, year), year),
            ),
            "delete": (
                f"Delete the row of {year}",
                "later values move a year earlier",
                lambda: apply(edits.without_row(series, year), year),
            ),
        }
    if first < year <= last:
        rows["before"] = (
            f"Remove years before {year}",
            "",
            lambda: apply(edits.between(series, year, last), year),
        )
    if year < last:
        rows["after"] = (
            f"Remove years after {year}",
            "",
            lambda: apply(edits.between(series, first, year), year),
        )
    options = [Choice(name, label, detail=detail) for name, (label, detail, _) in rows.items()]
    return Pick("Change", options, lambda name: rows[name][2]())
