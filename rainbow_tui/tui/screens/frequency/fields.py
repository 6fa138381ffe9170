"""The choices of a frequency analysis, as the rows of a form."""

from dataclasses import replace
from typing import Any

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency import choices
from rainbow_tui.engine.settings import Model, Request
from rainbow_tui.engine.yearly.selection import Sample, select
from rainbow_tui.options.model import MODEL, REQUEST
from rainbow_tui.options.option import Option
from rainbow_tui.tui.screens.common.option_rows import option_row
from rainbow_tui.tui.widgets.form import FormField
from rainbow_tui.tui.workspace.workspace import Workspace


class AnalysisFields:
    """Of the document as it is now."""

    def __init__(self, app: Workspace) -> None:
        self._app = app
        self._settings = app.document.settings
        self._sample: Sample = select(app.document.series, self._settings.selection)

    def rows(self) -> list[FormField | str]:
        model = vars(self._model())
        return [
            *(self._model_row(option) for option in MODEL if option.applies(model)),
            *map(self.request_row, REQUEST),
        ]

    def step(self, field: choices.ModelField, by: int) -> None:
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

    def _model(self) -> Model:
        """A name that this release does not know, from a settings file, gives way to the default."""
        try:
            return choices.resolve(self._settings.model, self._sample.series)
        except RainbowError:
            return choices.resolve(Model(), self._sample.series)

    def _model_row(self, option: Option) -> FormField:
        model, name = self._model(), option.name
        field = next((field for field in choices.LABELS if field == name), None)
        if field:
            refusals = choices.choices(field, self._sample, model)
            option = replace(option, unset="", refusals=refusals)

        def apply(value: Any) -> None:
            if value != getattr(model, name):
                self.adopt(
                    choices.change(model, field, value, self._sample)
                    if field
                    else replace(model, **{name: value})
                )

        return option_row(option, getattr(model, name), apply)

    def request_row(self, option: Option) -> FormField:
        request, usual = self._settings.request, Request()

        def apply(value: Any) -> None:
            changes = {name: getattr(usual, name) for name in (*option.clears, option.name)}
            changes |= {} if value is None else {option.name: value}
            if changes[option.name] != getattr(request, option.name):
                self._app.change_settings(replace(self._settings, request=replace(request, **changes)))

        return option_row(option, getattr(request, option.name), apply)
