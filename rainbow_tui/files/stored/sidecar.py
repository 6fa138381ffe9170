"""Read and write the sidecar: the TOML file beside a .DTA file, with all that it has no room for."""

import os
import tomllib
from dataclasses import field, replace
from pathlib import Path

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.engine.flood_inputs import FloodFacts, FloodSettings
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import UNCLASSIFIED, Notice
from rainbow_tui.engine.settings import Model, Request, Selection, Settings
from rainbow_tui.engine.yearly.kinds import tail_of
from rainbow_tui.engine.yearly.series import Resolution, Series, Statistic
from rainbow_tui.files.disk.atomic import file_errors, real_path
from rainbow_tui.files.stored.plain_values import from_plain, to_plain
from rainbow_tui.files.text.decoding import decode_text

# Version 2 has the keys for floods. It tells a chosen high tail from the one version 1 always wrote.
# Version 3 has the time step behind yearly maxima, and the code and severity of each warning.
SIDECAR_VERSION = 3
MAX_SIDECAR_BYTES = 1_000_000


@frozen()
class SeriesDetails:
    """The fields of `Series`, under the same names, that a .DTA file cannot hold in full."""

    description: str | None = None
    unit: str = ""
    statistic: Statistic | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[Notice, ...] = ()
    floods: FloodFacts | None = None
    resolution: Resolution | None = None


@frozen()
class SavedDtaState:
    """The .DTA file as it was saved, to tell what another program has changed since."""

    header: str | None = None
    checksum: str | None = None


@frozen()
class Sidecar:
    version: int = 1
    series: SeriesDetails = field(default_factory=SeriesDetails)
    selection: Selection = field(default_factory=Selection)
    model: Model = field(default_factory=Model)
    request: Request = field(default_factory=Request)
    flood: FloodSettings | None = None
    dta: SavedDtaState = field(default_factory=SavedDtaState)


def sidecar_path(path: Path) -> Path:
    """Return the path of a file's settings file, such as `rain.DTA.toml`, beside the target of a link.

    The whole name is kept, so that rain.DTA and rain.dta have one each.
    """
    path = real_path(path)
    exact = Path(f"{path}.toml")
    if os.path.lexists(exact):
        return exact
    # A copy through another system may have changed the case of the extension.
    for suffix in (".DTA", ".dta"):
        twin = path.parent / f"{path.stem}{suffix}"
        if path.suffix.lower() == ".dta" and os.path.lexists(path) and not os.path.lexists(twin):
            for orphan in (Path(f"{twin}.toml"), Path(f"{twin}.TOML")):
                if os.path.lexists(orphan):
                    return orphan
    return exact


def read_sidecar(path: Path) -> Sidecar | None:
    """Read a settings file, or return None if there is none. A damaged or newer one raises an error."""
    if not os.path.lexists(path):
        return None
    with file_errors("read", Path(path.name)):
        if not path.is_file() or path.stat().st_size > MAX_SIDECAR_BYTES:
            raise RainbowError(f"{path.name} is not a file of at most {MAX_SIDECAR_BYTES // 10**6} MB.")
        data = path.read_bytes()
    try:
        table = tomllib.loads(decode_text(data))
    except (ValueError, RecursionError) as error:
        raise RainbowError(f"{path.name} is damaged: {error}.") from error
    version = table.get("version")
    if isinstance(version, int) and version > SIDECAR_VERSION:
        raise RainbowError(
            f"{path.name} was written by a newer release (format {version}): upgrade to use it."
        )
    if version not in range(1, SIDECAR_VERSION + 1):
        raise RainbowError(f"{path.name} is damaged: it lacks the line version = 1.")
    try:
        sidecar = from_plain(Sidecar, table)
    except RainbowError as error:
        raise RainbowError(f"{path.name} is damaged: {error}") from error
    return replace(sidecar, request=upgrade_request(sidecar.request, sidecar.version))


def format_version_for(series: Series, settings: Settings) -> int:
    """Return the oldest format version of a sidecar or draft that can hold this series and its settings."""
    if series.resolution or any(warning.code != UNCLASSIFIED for warning in series.warnings):
        return 3
    same_tail = tail_of(upgrade_request(settings.request, 1), series) == tail_of(settings.request, series)
    return 1 if same_tail and not series.floods and not settings.flood else 2


def upgrade_request(request: Request, version: int) -> Request:
    """Clear the high tail of a request saved in format 1, which wrote it whether or not it was chosen."""
    return replace(request, tail=None) if version == 1 and request.tail == "high" else request


def format_sidecar(series: Series, settings: Settings, header: str, checksum: str) -> bytes:
    """Return the bytes of a settings file in TOML, or raise an error if it is too large."""
    import tomli_w

    details = SeriesDetails(**{name: getattr(series, name) for name in vars(SeriesDetails())})
    version = format_version_for(series, settings)
    sidecar = Sidecar(version, details, **vars(settings), dta=SavedDtaState(header, checksum))
    text = f"# Settings of rainbow-tui for the .DTA file of this name.\n{tomli_w.dumps(to_plain(sidecar))}"
    if len(data := text.encode()) > MAX_SIDECAR_BYTES:
        raise RainbowError(
            f"The description and notes are past the limit of {MAX_SIDECAR_BYTES // 10**6} MB."
        )
    return data
