"""What an analysis's screen says and offers when it has no result to show."""

from collections.abc import Iterable, Sequence

from textual.binding import Binding

from rainbow_tui.engine.errors import AmbiguousInputError
from rainbow_tui.engine.messages import remedies_in, text_before_remedies
from rainbow_tui.tui.screens.common.next_steps import NextStep
from rainbow_tui.tui.widgets.form import FormField
from rainbow_tui.tui.widgets.keys import key_name
from rainbow_tui.views.page.blocks import Facts


def question_text(question: AmbiguousInputError) -> str:
    """Return a question's words. Offers take the place of the sentences that name the options."""
    return text_before_remedies(str(question)) if question.offers else str(question)


def record_needed_text(file_name: str, alternative: str) -> str:
    wanted = f"daily rain, or {alternative}" if alternative else "daily rain"
    return f"{file_name} holds one value a year, and this needs a dated record, such as {wanted}."


def row_that_mends(error: Exception, rows: Iterable[FormField]) -> FormField | None:
    """Return the row of an option that an error names: the first empty one, or else the first."""
    named = {remedy.option for remedy in remedies_in(str(error))}
    return min((row for row in rows if row.id in named), key=lambda row: bool(row.value), default=None)


def what_to_do(keys: Sequence[Binding], step: NextStep | None) -> Facts:
    """List the keys that lead on from a page. `step` is what the action `mend` would do there."""
    items = (
        (key_name(each.key), step.label if each.id == "mend" and step else each.tooltip) for each in keys
    )
    return Facts("What you can do", tuple(items))
