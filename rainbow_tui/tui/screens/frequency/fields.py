"""The choices of a frequency analysis, as the rows of a form."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency import choices
from rainbow_tui.engine.settings import Model, Request
from rainbow_tui.engine.yearly.selection import Sample, select
from rainbow_tui.options.typed import typed_number, typed_numbers, typed_whole
from rainbow_tui.tui.widgets.form import ChoiceField, Field, TextField
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.tui.workspace.workspace import Workspace
from rainbow_tui.views.page.numbers import exact


class AnalysisFields:
    """Of the document as it is now."""

    def __init__(self, app: Workspace) -> None:
        self._app = app
        self._settings = app.document.settings
        self._sample: Sample = select(app.document.series, self._settings.selection)

    def rows(self) -> list[Field | str]:
        return [*self._model_rows(), self.exceedance(), self.return_periods(), *self._request_rows()]

    def step(self, field: choices.Field, by: int) -> None:
        before = self._model()
        self.adopt(choices.step(before, field, self._sample, by))
        after = choices.resolve(self._app.document.settings.model, self._sample.series)
        if after == before:
            self._app.notify("No other choice suits this model and these values. Page 1 says why.")

    def adopt(self, model: Model) -> None:
        """Coming back to the default model is no change to save."""
        plain = replace(model, distribution=None, method=None)
        is_default = choices.resolve(plain, self._sample.series) == model
        if model != self._model():
            self._app.change_settings(replace(self._settings, model=plain if is_default else model))

    def exceedance(self) -> TextField:
        return self._list(
            "Exceedance (%)", "exceedance", "The rows of the table, in percent, as in 1 10 50 80."
        )

    def return_periods(self) -> TextField:
        return self._list(
            "Return periods", "return_periods", "The rows of the table, in years, as in 2 10 100."
        )

    def _model(self) -> Model:
        """A name that this release does not know, from a settings file, gives way to the default."""
        try:
            return choices.resolve(self._settings.model, self._sample.series)
        except RainbowError:
            return choices.resolve(Model(), self._sample.series)

    def _change_model(self, **changes: Any) -> None:
        self.adopt(replace(self._model(), **changes))

    def _ask_for(self, **changes: Any) -> None:
        self._app.change_settings(replace(self._settings, request=replace(self._settings.request, **changes)))

    def _choice(self, label: str, field: choices.Field, hint: str) -> ChoiceField:
        model = self._model()

        def apply(name: str) -> None:
            if name != getattr(model, field):
                self.adopt(choices.change(model, field, name, self._sample))

        options = [Choice(c.name, c.label, c.refusal) for c in choices.choices(field, self._sample, model)]
        return ChoiceField(label, getattr(model, field), options, apply, hint)

    def _list(self, label: str, name: str, hint: str) -> TextField:
        request = self._settings.request
        text = " ".join(map(exact, getattr(request, name)))
        default = "-" if request.exceedance or request.return_periods else "the usual ones"

        def apply(typed: str) -> None:
            if typed != text:
                self._ask_for(**{"exceedance": (), "return_periods": (), name: typed_numbers(typed)})

        return TextField(label, text, apply, f"{hint} Leave it empty for the usual ones.", text or default)

    def _model_rows(self) -> Sequence[Field]:
        model = self._model()
        power = "" if model.boxcox_lambda is None else exact(model.boxcox_lambda)
        boxcox = TextField(
            "Box-Cox λ",
            power,
            lambda text: self._change_model(boxcox_lambda=typed_number(text) if text else None),
            "The power to raise the values to. Leave it empty for the one that removes their skewness.",
            power or "fitted",
        )
        groups = ChoiceField(
            "Group size",
            str(model.group_size),
            [Choice("5", "5 years"), Choice("6", "6 years")],
            lambda size: self._change_model(group_size=int(size)),
            "Order statistics cut the record into groups of consecutive years.",
        )
        return [
            self._choice(
                "Distribution", "distribution", "The shape assumed for the values. Page 7 compares them."
            ),
            self._choice("Method", "method", "How the distribution is fitted to the record."),
            *[groups] * (model.method == "osa"),
            self._choice(
                "Transformation", "transform", "Evens out a lopsided record. Results stay in its own unit."
            ),
            *[boxcox] * (model.transform == "boxcox"),
            TextField(
                "Constant",
                exact(model.constant),
                lambda text: self._change_model(constant=typed_number(text or "0")),
                "Added to each value before the transformation, and taken off the results.",
            ),
            self._choice(
                "Plotting position",
                "position",
                "The formula that turns the rank of a value into its probability.",
            ),
        ]

    def _request_rows(self) -> Sequence[Field]:
        request, usual = self._settings.request, Request()
        return [
            ChoiceField(
                "Rare events are",
                request.tail or "high",
                [Choice("high", "high: storms, floods"), Choice("low", "low: droughts, low flows")],
                lambda tail: self._ask_for(tail=tail),
                "The side that return periods refer to.",
            ),
            TextField(
                "Confidence (%)",
                exact(request.confidence),
                lambda text: self._ask_for(confidence=typed_number(text) if text else usual.confidence),
                "How often an interval made in this way holds the true value.",
            ),
            TextField(
                "Resamples",
                str(request.resamples),
                lambda text: self._ask_for(resamples=typed_whole(text) if text else usual.resamples),
                "Simulated records behind the intervals and the corrected tests. 0 turns both off.",
            ),
            TextField(
                "Seed",
                str(request.seed),
                lambda text: self._ask_for(seed=typed_whole(text) if text else usual.seed),
                "Starts the simulation: the same seed gives the same digits.",
            ),
        ]
