"""Rainfall and flood frequency analysis. The names in `__all__` are the public API; see docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rainbow_tui.api import compare, fit, homogeneity, read_series
    from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
    from rainbow_tui.engine.yearly.series import Series
    from rainbow_tui.jobs.batch.run import batch

__version__ = "1.0.0"

__all__ = [
    "AmbiguousInputError",
    "RainbowError",
    "Series",
    "batch",
    "compare",
    "fit",
    "homogeneity",
    "read_series",
]

# Loaded on first use, so that the application can draw before numpy is imported.
_HOMES = {
    "AmbiguousInputError": "engine.errors",
    "RainbowError": "engine.errors",
    "Series": "engine.yearly.series",
    "batch": "jobs.batch.run",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
