"""Rows of input that several applications have, and the flags that stand for them."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.periods import months_label, parse_months
from rainbow_tui.engine.frequency.choices import LABELS
from rainbow_tui.engine.messages import flag_words
from rainbow_tui.engine.settings import Model, Request, Settings
from rainbow_tui.files.flags import to_flags
from rainbow_tui.files.read_options import Reading
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options.typed import typed_number, typed_numbers
from rainbow_tui.tui.widgets.form import ChoiceField, TextField
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.views.page.numbers import exact


def spaced(values: Iterable[float]) -> str:
    return " ".join(map(exact, values))


def flags(**options: str | float | tuple[float, ...] | None) -> tuple[str, ...]:
    """What is None or empty is left out."""
    words: list[str] = []
    for name, value in options.items():
        if value is not None and value not in ("", ()):
            text = value if isinstance(value, str) else ",".join(map(exact, _several(value)))
            words += flag_words(name, text)
    return tuple(words)


def _several(value: float | tuple[float, ...]) -> tuple[float, ...]:
    return value if isinstance(value, tuple) else (value,)


def derivation_flags(derivation: Derivation) -> tuple[str, ...]:
    return tuple(to_flags(Reading(), derivation))


def own_settings(document: Document, model: Model, asked: Request) -> Settings:
    """The document's years and simulation. Its model and probabilities were chosen for another series."""
    request = replace(
        document.settings.request,
        exceedance=asked.exceedance,
        return_periods=asked.return_periods,
        tail="high",
    )
    return Settings(document.settings.selection, model, request)


def numbering_years_as(document: Document) -> Derivation:
    """So that a period set under Settings means the same years here."""
    return Derivation(year_start=document.source.derivation.year_start if document.source else None)


def return_periods_field(asked: Request, apply: Callable[[Request], None]) -> TextField:
    text = spaced(asked.return_periods)
    return TextField(
        "Return periods",
        text,
        lambda typed: apply(Request(return_periods=typed_numbers(typed))),
        "In years, as in 2 10 100. Leave it empty for the usual ones.",
        text or ("-" if asked.exceedance else "the usual ones"),
    )


def distribution_field(model: Model, default: str, hint: str, apply: Callable[[Model], None]) -> ChoiceField:
    """`default` is the label of what no choice means."""
    labels = {"": default} | {
        name: label for name, label in LABELS["distribution"].items() if label != default
    }
    return ChoiceField(
        "Distribution",
        model.distribution or "",
        [Choice(name, label) for name, label in labels.items()],
        lambda name: apply(replace(model, distribution=name or None)),
        hint,
    )


def months_field(derivation: Derivation, apply: Callable[[Derivation], None]) -> TextField:
    text = months_label(derivation.months) if derivation.months else ""
    return TextField(
        "Months",
        text,
        lambda typed: apply(replace(derivation, months=parse_months(typed) if typed else ())),
        "Only this season, as in 6-9 or nov-mar. Leave it empty for the whole year.",
        text or "all",
    )


def gaps_field(derivation: Derivation, apply: Callable[[Derivation], None]) -> TextField:
    text = "" if derivation.max_missing is None else exact(derivation.max_missing)
    return TextField(
        "Most missing (%)",
        text,
        lambda typed: apply(replace(derivation, max_missing=typed_number(typed) if typed else None)),
        "A period with more than this missing is left out. Empty: 0 for totals, otherwise 10.",
        text or "the usual limit",
    )
