"""Options given for one run, laid over stored settings."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

from rainbow_tui.engine.messages import remedy
from rainbow_tui.engine.notices import UNUSED_OPTION, Notice, NoticeType
from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.files.stored.document import Document

_GROUPS = {
    "selection": ("from_year", "to_year", "exclude", "nil"),
    "model": tuple(field.name for field in fields(Model)),
    "request": tuple(field.name for field in fields(Request)),
}
OPTIONS = tuple(name for names in _GROUPS.values() for name in names)

NEEDS_OTHER_OPTION = NoticeType(
    UNUSED_OPTION,
    "info",
    "An option has no effect",
    "{option} has no effect without {needed}.",
)
_OTHER_TRANSFORM = NoticeType(
    UNUSED_OPTION,
    "info",
    "An option has no effect",
    "{option} has no effect on a model with {transform}.",
)


def override(stored: Settings, **options: Any) -> Settings:
    """Keywords are OPTIONS; None leaves one as stored. A stored choice that hangs on a replaced one goes."""
    selection, model, request = (
        {name: options[name] for name in names if options.get(name) is not None} for names in _GROUPS.values()
    )
    if selection.keys() & {"from_year", "to_year"}:
        selection["part"] = Selection.part
    if model.get("distribution", stored.model.distribution) != stored.model.distribution:
        model.setdefault("method", None)
    if "boxcox_lambda" in model:
        model.setdefault("transform", "boxcox")
    if request.keys() & {"exceedance", "return_periods"}:
        request = {"exceedance": (), "return_periods": ()} | request
    return Settings(
        replace(stored.selection, **selection),
        replace(stored.model, **model),
        replace(stored.request, **request),
        stored.flood,
    )


def unused_model_option_warnings(options: Mapping[str, Any], model: Model) -> list[Notice]:
    """For options that were given and do not touch the model in force."""
    found = []
    if options.get("group_size") is not None and model.method != "osa":
        found.append(NEEDS_OTHER_OPTION(option=remedy("group_size"), needed=remedy("method", "osa")))
    if options.get("boxcox_lambda") is not None and model.transform != "boxcox":
        transform = remedy("transform", model.transform)
        found.append(_OTHER_TRANSFORM(option=remedy("boxcox_lambda"), transform=transform))
    return found


def overridden(document: Document, *, no_stored_settings: bool = False, **options: Any) -> Document:
    settings = override(Settings() if no_stored_settings else document.settings, **options)
    return replace(document, settings=settings).remarked(
        warnings=unused_model_option_warnings(options, settings.model)
    )
