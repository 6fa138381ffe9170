"""Check for the optional libraries that the core installation leaves out."""

from importlib.util import find_spec

from rainbow_tui.engine.errors import RainbowError

_MODULES = {"grid": ("xarray", "netCDF4", "cftime"), "cluster": ("distributed",)}


def require_extra(extra: str, purpose: str) -> None:
    """Raise an error that says how to install an optional extra, if its libraries are absent."""
    if absent := [name for name in _MODULES[extra] if find_spec(name) is None]:
        raise RainbowError(
            f"{purpose} needs {' and '.join(absent)}, which this installation lacks. In the folder that "
            f"rainbow-tui was installed from, run: python -m pip install '.[{extra}]'"
        )
