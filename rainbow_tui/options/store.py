"""The one store of option values. Flags, keywords, the rows of a screen and saved settings all meet here."""

from collections.abc import Iterable
from dataclasses import fields, replace
from functools import cached_property
from typing import Any, TypeVar

from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.flood_inputs import FloodSettings
from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType
from rainbow_tui.engine.perception_thresholds import with_overrides
from rainbow_tui.engine.settings import Model, Settings
from rainbow_tui.engine.yearly.selection import selected_period
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options.derivation import derivation_from_options
from rainbow_tui.options.option import Option, OptionValues, non_default_fields

NEEDS_OTHER_OPTION = NoticeType(
    UNUSED_OPTION, "info", "An option has no effect", "{option} has no effect without {needed}."
)
_OTHER_TRANSFORM = NEEDS_OTHER_OPTION.with_template("{option} has no effect on a model with {transform}.")

_Fields = TypeVar("_Fields")


class OptionStore(dict[str, Any]):
    """The parsed options of one run, by name, and the typed values that the computations take from them.

    An option sets the field of the same name. A store is not changed once it is made.
    """

    @cached_property
    def reading(self) -> ReadOptions:
        """How the file is to be read."""
        return _with_fields(ReadOptions(), self)

    @cached_property
    def derivation(self) -> Derivation:
        """How a dated record is to become one value a year."""
        return derivation_from_options(self)

    @cached_property
    def flood(self) -> FloodSettings:
        """The history and the method that the options give for a flood study."""
        return _with_fields(FloodSettings(), self)

    @cached_property
    def settings(self) -> Settings:
        """The selection, model and request for an input that has no saved settings."""
        return self.override(Settings())

    def override(self, saved: Settings) -> Settings:
        """Lay the options over saved settings, and drop the saved choices that depend on a replaced one."""
        implied: dict[str, Any] = {}
        if self.get("distribution", saved.model.distribution) != saved.model.distribution:
            implied["method"] = None
        if "boxcox_lambda" in self:
            implied["transform"] = "boxcox"
        if self.keys() & {"exceedance", "return_periods"}:
            implied |= {"exceedance": None, "return_periods": None}
        # A flood's history is added to the saved one, which `apply_to` does, and never replaces it.
        values = {name: value for name, value in self.items() if not hasattr(FloodSettings, name)}
        return replace_settings(saved, implied | values)

    def apply_to(self, document: Document) -> Document:
        """Return the document with the options laid over its saved settings."""
        saved = Settings() if "no_stored_settings" in self else document.settings
        period = self.get("from_year"), self.get("to_year")
        if period not in ((None, None), selected_period(document.series, saved.selection)):
            # Another period takes the place of the saved half of a split record.
            saved = replace_settings(saved, {"part": None})
        settings = self.override(saved)
        if self.flood != FloodSettings():
            settings = replace(
                settings, flood=with_overrides(saved.flood or FloodSettings(), overrides=self.flood)
            )
        warnings = self.unused_model_option_warnings(settings.model)
        return replace(document, settings=settings).with_remarks(warnings=warnings)

    def unused_model_option_warnings(self, model: Model) -> list[Notice]:
        """Warn of the options that were given and have no effect on this model."""
        warnings = []
        if "group_size" in self and model.method != "osa":
            warnings.append(NEEDS_OTHER_OPTION(option=remedy("group_size"), needed=remedy("method", "osa")))
        if "boxcox_lambda" in self and model.transform != "boxcox":
            transform = remedy("transform", model.transform)
            warnings.append(_OTHER_TRANSFORM(option=remedy("boxcox_lambda"), transform=transform))
        return warnings


def replace_settings(settings: Settings, values: OptionValues) -> Settings:
    """Set each setting that `values` names, and no other. None restores a default."""
    flood = _with_fields(settings.flood or FloodSettings(), values)
    return Settings(
        _with_fields(settings.selection, values),
        _with_fields(settings.model, values),
        _with_fields(settings.request, values),
        None if flood == FloodSettings() else flood,
    )


def saved_values(document: Document, options: Iterable[Option]) -> dict[str, Any]:
    """Return the values of these options that give the document's settings, leaving out the defaults."""
    settings = document.settings
    values: dict[str, Any] = {}
    for part in (settings.selection, settings.model, settings.request, settings.flood or FloodSettings()):
        values |= non_default_fields(part)
    if settings.selection.split_year is not None and settings.selection.part != "whole":
        values["from_year"], values["to_year"] = selected_period(document.series, settings.selection)
    if "boxcox_lambda" in values:
        # The power alone would imply the Box-Cox transformation.
        values["transform"] = settings.model.transform
    return {option.name: values[option.name] for option in options if option.name in values}


def _with_fields(instance: _Fields, values: OptionValues) -> _Fields:
    """Copy a dataclass with the fields that `values` names. None restores a field's default."""
    dataclass: Any = instance
    changes = {
        field.name: field.default if values[field.name] is None else values[field.name]
        for field in fields(dataclass)
        if field.name in values
    }
    copy: _Fields = replace(dataclass, **changes)
    return copy
