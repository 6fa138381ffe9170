"""Rainfall and flood frequency analysis. `__all__` lists the public API; see docs/reference/python.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rainbow_tui.analyses.catalogue import CATALOGUE
from rainbow_tui.version import __version__ as __version__

if TYPE_CHECKING:
    from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
    from rainbow_tui.engine.yearly.series import Series

__all__ = ["AmbiguousInputError", "RainbowError", "Series", "read_series"]
__all__ += [name for name in CATALOGUE if name != "series"]

# Loaded on first use, so that the application can draw before numpy is imported.
_HOMES = {
    "AmbiguousInputError": "engine.errors",
    "RainbowError": "engine.errors",
    "Series": "engine.yearly.series",
    "read_series": "api.functions",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return import_module(f"{__name__}.api.functions").public_function(name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
