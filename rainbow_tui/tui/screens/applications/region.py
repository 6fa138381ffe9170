"""A region: its stations come from files of their own, and are dropped and taken back by key."""

import contextlib
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

from textual.binding import BindingType

from rainbow_tui.analyses.region.network_input import SAMPLE_NETWORK, NetworkInput
from rainbow_tui.analyses.region.pages import unformed_page
from rainbow_tui.analyses.region.sites import FEWEST_SITES, Network, UnformedRegionError
from rainbow_tui.analyses.region.spec import dropped
from rainbow_tui.analyses.region.verdict import h1_text
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import Remedy
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.files.disk.samples import find_sample, is_sample
from rainbow_tui.files.read_options import ReadOptions
from rainbow_tui.inputs.command_line import file_word
from rainbow_tui.inputs.sources import Input
from rainbow_tui.options.derivation import derivation_values
from rainbow_tui.options.option import Option, OptionValues, changed
from rainbow_tui.options.value_types import PATH
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen
from rainbow_tui.tui.widgets.dialogs import PathPrompt
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.blocks import Page

_STATIONS_TAB = 1
_SOURCES = "A folder, a file of many stations, a pattern such as north/*.csv, or a table of L-moments."


class RegionScreen(AnalysisScreen):
    """Among the changes, `path` is where the stations come from, if not from the open file."""

    BINDINGS: ClassVar[list[BindingType]] = [
        action("space", "toggle_station", "Drop/add", "Drop this station, or take it back"),
        action("a", "toggle_all", "All/none", "Take back every station, or drop them all"),
        action("m", "edit('mean')", "Mean", "Give the mean of a place with no gauge", id="edit_mean"),
        action("y", "edit('return_periods')", "Years", "Change: return periods", id="edit_years"),
        action("o", "open_record", "Open", "Name a folder or a file of stations"),
        action("x", "sample_record", "Sample", "Try it on a made-up region"),
    ]
    _stations = NetworkInput([])
    network: Network | None = None
    """The stations that the last finished work returned. They stay while the next is being done."""

    @property
    def lacks_stations(self) -> bool:
        """The open file will not do, and no other has been named."""
        few = self.network is None or len(self.network.sites) < 2
        return self.failure is not None and few and "path" not in self.changes and not self._asks_what_to_drop

    @property
    def _asks_what_to_drop(self) -> bool:
        """A name among those to drop is unknown, which leaves the stations as they were."""
        return isinstance(self.failure, AmbiguousInputError) and self.failure.option == "drop"

    def _latest_network(self) -> Network | None:
        if self.answer:
            network: Network = self.answer.result.network
            return network
        if isinstance(self.failure, UnformedRegionError):
            return self.failure.network
        return self.network if self.failure is None or self._asks_what_to_drop else None

    def subject(self) -> str:
        """H stays in view here when a long list has scrolled the verdict away."""
        if self.answer:
            region = self.answer.result
            return f"{len(region.sites)} stations, {h1_text(region)} · {self._stations.name}"
        return "" if self.lacks_stations else self._stations.name

    def word(self, wanted: Remedy) -> str:
        return (
            f"dropping {wanted.value} (Space, on page 2)" if wanted.option == "drop" else super().word(wanted)
        )

    def _path(self, changes: OptionValues) -> Path | None:
        return Path(changes["path"]) if "path" in changes else self.app.document.origin

    def inputs(self, changes: OptionValues) -> tuple[Input, dict[str, Any]]:
        """Stations that include the open one are read as that was."""
        path, source, values = self._path(changes), self.app.document.source, {}
        if self._stations.paths != (paths := [path] if path else []):
            self._stations, self.network = NetworkInput(paths), None
        if (
            path
            and source
            and (
                source.path.absolute().is_relative_to(path.absolute())
                or source.path.absolute().match(str(path))
            )
        ):
            own = source.reading
            values = derivation_values(source.derivation) | changed(replace(own, station=None), ReadOptions())
            if path == source.path and own.station is None:
                values.pop("column", None)  # which is the station, where they stand side by side
        return self._stations, values | {name: value for name, value in changes.items() if name != "path"}

    def askable(self) -> list[Option]:
        return [] if self.lacks_stations else self.ANALYSIS.options

    def load(self) -> None:
        self.network = self._latest_network()
        was_choosing = self.view.selectable
        choosing = self.view.selectable = self.tab == _STATIONS_TAB
        shown = self.view.page
        cursor, top = self.view.cursor, self.view.top
        super().load()
        if self.lacks_stations:
            need = (
                f"A region pools {FEWEST_SITES} stations or more, and {self.app.document.name} gives no such "
                "set. Press o to name a folder or a file of many stations, or x to try a made-up sample."
            )
            self.show_page(Page("Stations are needed", need))
        elif choosing and self.failure and self.network and self.network.sites:
            self.show_page(unformed_page(self.network, self._dropped(self.network), str(self.failure)))
        elif choosing and not (self.answer or self.failure):
            # The list stands still until the new verdict comes.
            self.view.show(shown)
        if choosing and was_choosing and self.view.page:
            self.view.cursor, self.view.top = min(cursor, max(self.view.count - 1, 0)), top
        self.refresh_title()

    def _dropped(self, network: Network) -> tuple[str, ...]:
        with contextlib.suppress(RainbowError):
            return dropped(self.given["drop"], network)
        return ()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("toggle_station", "toggle_all"):
            return self.view.count > 0
        if action in ("open_record", "sample_record"):
            return action == "open_record" or self.lacks_stations
        return not (action == "edit" and self.lacks_stations) and super().check_action(action, parameters)

    def on_cursor_lines_chosen(self) -> None:
        self.action_toggle_station()

    def action_toggle_station(self) -> None:
        if self.network and self.view.count:
            names = [site.name for site in self.network.sites]
            out = {*self._dropped(self.network)} ^ {names[self.view.cursor]}
            self.change({"drop": tuple(name for name in names if name in out) or None})

    def action_toggle_all(self) -> None:
        if self.network:
            names = tuple(site.name for site in self.network.sites)
            self.change({"drop": None if self._dropped(self.network) else names})

    def _use(self, path: Path) -> None:
        """What was said of other stations goes."""
        self.changes, self._stations = {}, NetworkInput([])
        self.view.show(None)
        self.change({"path": str(path)})
        self.action_turn_to(_STATIONS_TAB)

    def action_open_record(self) -> None:
        def use(text: str) -> None:
            if not text:
                raise RainbowError("Type the name of a folder or a file. A full stop is this folder.")
            assert PATH.typed
            self._use(Path(PATH.typed(text)))

        path = self._path(self.changes)
        own = (
            "" if path is None or is_sample(path) else file_word(path.parent if self.lacks_stations else path)
        )
        self.app.push_screen(PathPrompt("Stations from", use, working_folder(), value=own, hint=_SOURCES))

    def action_sample_record(self) -> None:
        self._use(find_sample(SAMPLE_NETWORK) or Path(SAMPLE_NETWORK))
