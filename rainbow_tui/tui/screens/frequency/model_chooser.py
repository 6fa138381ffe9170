"""Choosing the model of the open series, by its rows or by stepping through the choices."""

from dataclasses import replace
from typing import Any

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.frequency import choices
from rainbow_tui.engine.settings import Model
from rainbow_tui.engine.yearly.selection import select_sample
from rainbow_tui.options.model import MODEL
from rainbow_tui.options.option import Option
from rainbow_tui.tui.screens.common.option_rows import option_row
from rainbow_tui.tui.widgets.form import FormField
from rainbow_tui.tui.workspace.workspace import Workspace


class ModelChooser:
    """The model of the document as it is now, with the ways to change it."""

    def __init__(self, app: Workspace) -> None:
        self._app = app
        self._settings = app.document.settings
        self._sample = select_sample(app.document.series, self._settings.selection)
        try:
            self._model = choices.resolve_model(self._settings.model, self._sample.series)
        except RainbowError:  # A saved name is unknown, so the rows start from the default model.
            self._model = choices.resolve_model(Model(), self._sample.series)

    def form_fields(self) -> list[FormField]:
        """Build a row for each option of the model that applies."""
        return [self._model_row(option) for option in MODEL if option.applies(vars(self._model))]

    def step_choice(self, field: choices.ModelField, by: int) -> None:
        """Set a field of the model to the next or the previous choice that suits the values."""
        self.adopt(choices.cycle_model_field(self._model, field, self._sample, by))
        if choices.resolve_model(self._app.document.settings.model, self._sample.series) == self._model:
            self._app.notify("No other choice suits this model and these values. Page 1 says why.")

    def adopt(self, model: Model) -> None:
        """Make this the model of the series. Coming back to the default is no change to save."""
        plain = replace(model, distribution=None, method=None)
        is_default = choices.resolve_model(plain, self._sample.series) == model
        if model != self._model:
            self._app.change_settings(replace(self._settings, model=plain if is_default else model))

    def _model_row(self, option: Option) -> FormField:
        """Build the row of one option of the model, with the reason for each choice that it refuses."""
        model, name = self._model, option.name
        field = next((field for field in choices.MODEL_LABELS if field == name), None)
        if field:
            refusals = choices.refusals_by_choice(field, self._sample, model)
            option = replace(option, unset="", refusals=refusals)

        def apply(value: Any) -> None:
            if not field:
                self.adopt(replace(model, **{name: value}))
            elif value != getattr(model, name):
                self.adopt(choices.change_model_field(model, field, value, self._sample))

        return option_row(option, getattr(model, name), apply)
