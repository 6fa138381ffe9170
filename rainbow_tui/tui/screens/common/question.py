"""The dialog that asks the user about something that a file leaves open."""

from collections.abc import Callable

from rainbow_tui.engine.errors import AmbiguousInputError, Offer
from rainbow_tui.files.read_options import ALL_STATIONS, READ_CHOICES, ROWS_ARE_YEARS
from rainbow_tui.files.values.codes import possible_code_meanings
from rainbow_tui.options.derivation import STATISTIC, YEAR_START
from rainbow_tui.tui.widgets.cursor import Choice
from rainbow_tui.tui.widgets.dialogs import TEXT_WIDTH, ListDialog
from rainbow_tui.tui.widgets.lines import WrappedText
from rainbow_tui.views.page.lines import wrap

_MEANINGS = {
    **READ_CHOICES,
    "statistic": {name: f"each year's {word}" for name, word in STATISTIC.value_type.choices.items()},
    "year_start": YEAR_START.value_type.choices,
    "station": {ALL_STATIONS: "they are one gauge: join their rows"},
    "real": {ROWS_ARE_YEARS: "each row is one year"},
}
_CODE_MEANINGS = {
    "missing": "read it as missing",
    "trace": "a trace: count it as 0",
    "real": "a real value: use it",
}


class QuestionDialog(ListDialog):
    """This dialog asks about ambiguous input, and gives `apply` an option's name and the chosen word."""

    DEFAULT_CSS = "QuestionDialog #question { margin-bottom: 1; }"

    def __init__(self, error: AmbiguousInputError, text: str, apply: Callable[[str, str], object]) -> None:
        offers = _offers_by_name(error)
        choices = [Choice(name, offer.label, detail=offer.detail) for name, offer in offers.items()]
        super().__init__(error.title, choices, lambda name: apply(offers[name].option, offers[name].value))
        self.body.insert(0, WrappedText(text, id="question"))
        self._list.rows_for_others += 1 + len(wrap(text, TEXT_WIDTH))


def _offers_by_name(question: AmbiguousInputError) -> dict[str, Offer]:
    """List the ways to answer a question, under the names by which typing finds them."""
    option, meanings = question.option, _MEANINGS.get(question.option, {})
    if question.offers:
        return {f"{offer.option} {offer.value}": offer for offer in question.offers}
    if option == "missing":
        # A code has several answers, which differ in the option that they set.
        return {
            f"{code} {name}": Offer(name, code, code, _CODE_MEANINGS[name])
            for code in question.choices
            for name in possible_code_meanings(code)
        }
    return {word: Offer(option, word, word, meanings.get(word, "")) for word in question.choices}
