"""Options given for one run, laid over stored settings."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from numbers import Real
from typing import Any

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.files.stored.document import Document

_GROUPS = {
    "selection": ("from_year", "to_year", "exclude", "nil"),
    "model": tuple(field.name for field in fields(Model)),
    "request": tuple(field.name for field in fields(Request)),
}
OPTIONS = tuple(name for names in _GROUPS.values() for name in names)
_LISTS = ("exclude", "exceedance", "return_periods")
_WHOLE = ("from_year", "to_year", "exclude", "group_size", "resamples", "seed")
_NUMBERS = (*_WHOLE, *_LISTS, "nil", "constant", "boxcox_lambda", "confidence")
NIL_IS_IDLE = "The homogeneity tests take nil values as they are, so --nil does not change them."


def override(stored: Settings, **options: Any) -> Settings:
    """Keywords are OPTIONS; None leaves one as stored. A stored choice that hangs on a replaced one goes."""
    if unknown := [name for name in options if name not in OPTIONS]:
        raise TypeError(f"unexpected option {unknown[0]!r}; the options are {', '.join(OPTIONS)}")
    selection, model, request = (
        {name: _plain(name, options[name]) for name in names if options.get(name) is not None}
        for names in _GROUPS.values()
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
    )


def idle_warnings(options: Mapping[str, Any], model: Model) -> list[str]:
    """For options that were given and do not touch the model in force."""
    idle = {
        "group_size": model.method != "osa" and "--group-size has no effect without --method osa.",
        "boxcox_lambda": model.transform != "boxcox"
        and f"--boxcox-lambda has no effect on a model with --transform {model.transform}.",
    }
    return [sentence for name, sentence in idle.items() if sentence and options.get(name) is not None]


def overridden(document: Document, *, no_stored_settings: bool = False, **options: Any) -> Document:
    settings = override(Settings() if no_stored_settings else document.settings, **options)
    return replace(document, settings=settings).remarked(warnings=idle_warnings(options, settings.model))


def _plain(name: str, value: Any) -> Any:
    """Python's own numbers for numpy's, and a tuple for a list or for a single item."""
    if name in _LISTS:
        several = isinstance(value, Iterable) and not isinstance(value, str)
        return tuple(_number(name, each) for each in (value if several else [value]))
    return value if name not in _NUMBERS or (name == "nil" and value == "off") else _number(name, value)


def _number(name: str, value: Any) -> float:
    whole = name in _WHOLE
    is_number = isinstance(value, Real)
    if not is_number or (whole and value % 1):
        raise RainbowError(f"The option {name} takes {'whole ' * whole}numbers, not {value!r}.")
    return int(value) if whole else float(value)
