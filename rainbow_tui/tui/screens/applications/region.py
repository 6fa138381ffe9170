"""A region: its stations come from files of their own, and are dropped and taken back by key."""

import contextlib
from functools import partial
from pathlib import Path

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.region.compute_sites import FEWEST_SITES, Network, UnformedRegionError
from rainbow_tui.analyses.region.pages import failed_region_page
from rainbow_tui.analyses.region.read_network import SAMPLE_NETWORK, NetworkInput
from rainbow_tui.analyses.region.spec import stations_to_drop
from rainbow_tui.analyses.region.verdict import h1_text
from rainbow_tui.analyses.screen_options import screen_context
from rainbow_tui.engine.errors import AmbiguousInputError, RainbowError
from rainbow_tui.engine.messages import Remedy
from rainbow_tui.files.disk.folders import working_folder
from rainbow_tui.files.disk.samples import find_sample, is_sample
from rainbow_tui.inputs.command_line import path_for_command
from rainbow_tui.options.derivation import options_from_derivation
from rainbow_tui.options.option import Option, OptionValues, non_default_fields
from rainbow_tui.options.value_types import PATH
from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen
from rainbow_tui.tui.screens.common.next_steps import NextStep
from rainbow_tui.tui.widgets.dialogs import PathPrompt
from rainbow_tui.tui.widgets.keys import action
from rainbow_tui.views.page.blocks import Page

_STATIONS_TAB = 1
_SOURCES = "A folder, a file of many stations, a pattern such as north/*.csv, or a table of L-moments."


class RegionScreen(AnalysisScreen):
    """The screen of a region. Among its changes, `path` names the stations, if not the open file."""

    BINDINGS = [
        action("space", "toggle_station", "Drop/add", "Drop this station, or take it back"),
        action("a", "toggle_all", "All/none", "Take back every station, or drop them all"),
        action("m", "edit('mean')", "Mean", "Give the mean of a place with no gauge", id="edit_mean"),
        action("y", "edit('return_periods')", "Years", "Change: return periods", id="edit_years"),
        action("o", "open_record", "Open", "Name a folder or a file of stations"),
        action("x", "sample_record", "Sample", "Try it on a made-up region"),
    ]
    _stations = NetworkInput([])
    network: Network | None = None
    """The last finished work returned these stations. They stay while the next is being done."""

    @property
    def lacks_stations(self) -> bool:
        """Whether the open file has too few stations, and no other has been named."""
        few = self.network is None or len(self.network.sites) < 2
        return self.failure is not None and few and "path" not in self.changes and not self._asks_what_to_drop

    @property
    def _asks_what_to_drop(self) -> bool:
        """Whether a name among those to drop is unknown, which leaves the stations as they were."""
        return isinstance(self.failure, AmbiguousInputError) and self.failure.option == "drop"

    def title_subject(self) -> str:
        """Name the stations in the title line, with H1, since a long list scrolls the verdict away."""
        if self.answer:
            region = self.answer.result
            return f"{len(region.sites)} stations, {h1_text(region)} · {self._stations.name}"
        return "" if self.lacks_stations else self._stations.name

    def spell_remedy(self, wanted: Remedy) -> str:
        if wanted.option == "drop":
            return f"dropping {wanted.value} (Space, on page 2)"
        return super().spell_remedy(wanted)

    def next_step_for(self, wanted: Remedy) -> NextStep | None:
        if wanted.option == "drop" and wanted.value:
            dropped = {"drop": (*self._dropped, wanted.value)}
            return NextStep(f"Drop {wanted.value}", partial(self.change_options, dropped))
        # Any other screen would show the open series, which need not be the station in question.
        return (
            super().next_step_for(wanted)
            if any(row.name == wanted.option for row in self.option_rows)
            else None
        )

    def _stations_path(self, changes: OptionValues) -> Path | None:
        return Path(changes["path"]) if "path" in changes else self.app.document.origin

    def make_context(self, changes: OptionValues) -> AnalysisContext:
        """Build the context of the stations' files. Those that include the open one are read as it was."""
        path, source, values = self._stations_path(changes), self.app.document.source, {}
        if self._stations.paths != (paths := [path] if path else []):
            self._stations, self.network = NetworkInput(paths), None
        opened = source.path.absolute() if source else None
        if path and source and opened and (opened.is_relative_to(path.absolute()) or opened.match(str(path))):
            values = options_from_derivation(source.derivation) | non_default_fields(source.reading)
            if values.pop("station", None) is None and path == source.path:
                # Where the stations stand side by side, the column is the station.
                values.pop("column", None)
        return screen_context(self.spec, self.app.document, {**values, **changes}, self._stations)

    def page_while_computing(self) -> Page | None:
        """Keep the list of stations still until the new verdict comes."""
        return self.view.page if self.tab == _STATIONS_TAB else None

    def askable_options(self) -> list[Option]:
        return [] if self.lacks_stations else self.spec.options

    def show_current_tab(self) -> None:
        if self.answer:
            self.network = self.answer.result.network
        elif self.failure and not self._asks_what_to_drop:
            self.network = self.failure.network if isinstance(self.failure, UnformedRegionError) else None
        was_choosing = self.view.selectable
        choosing = self.view.selectable = self.tab == _STATIONS_TAB
        cursor, top = self.view.cursor, self.view.top
        super().show_current_tab()
        if choosing and was_choosing and self.view.page:
            self.view.cursor, self.view.top = min(cursor, max(self.view.item_count - 1, 0)), top
        self.refresh_title()

    def failure_page(self, failure: RainbowError) -> Page:
        if self.lacks_stations:
            name = self.app.document.name
            need = f"A region pools {FEWEST_SITES} stations or more, and {name} gives no such set."
            return Page("Stations are needed", need)
        if self.tab == _STATIONS_TAB and self.network and self.network.sites:
            return failed_region_page(self.network, self._dropped, str(failure))
        return super().failure_page(failure)

    def step_past_failure(self) -> NextStep | None:
        if self.failure is None or self.lacks_stations or self.tab <= _STATIONS_TAB:
            return None
        return NextStep("Choose the stations", partial(self.action_turn_to, _STATIONS_TAB))

    @property
    def _dropped(self) -> tuple[str, ...]:
        """The names of the stations that are dropped, or none if one of the names is unknown."""
        with contextlib.suppress(RainbowError):
            return stations_to_drop(self.context["drop"], self.network) if self.network else ()
        return ()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("toggle_station", "toggle_all"):
            return self.view.item_count > 0
        if action in ("open_record", "sample_record"):
            return action == "open_record" or self.lacks_stations
        return not (action == "edit" and self.lacks_stations) and super().check_action(action, parameters)

    def on_cursor_lines_chosen(self) -> None:
        """Drop or take back the station on which Enter was pressed."""
        self.action_toggle_station()

    def action_toggle_station(self) -> None:
        if self.network and self.view.item_count:
            names = [site.name for site in self.network.sites]
            out = {*self._dropped} ^ {names[self.view.cursor]}
            self.change_options({"drop": tuple(name for name in names if name in out) or None})

    def action_toggle_all(self) -> None:
        if self.network:
            names = tuple(site.name for site in self.network.sites)
            self.change_options({"drop": None if self._dropped else names})

    def _open_stations(self, path: Path) -> None:
        """Analyse the stations at this path, and forget the options set for others."""
        self.changes, self._stations = {}, NetworkInput([])
        self.view.show(None)
        self.change_options({"path": str(path)})
        self.action_turn_to(_STATIONS_TAB)

    def action_open_record(self) -> None:
        def use(text: str) -> None:
            if not text:
                raise RainbowError("Type the name of a folder or a file. A full stop is this folder.")
            assert PATH.parse_prompt
            self._open_stations(Path(PATH.parse_prompt(text)))

        path = self._stations_path(self.changes)
        current = ""
        if path and not is_sample(path):
            current = path_for_command(path.parent if self.lacks_stations else path)
        self.app.push_screen(PathPrompt("Stations from", use, working_folder(), value=current, hint=_SOURCES))

    def action_sample_record(self) -> None:
        self._open_stations(find_sample(SAMPLE_NETWORK) or Path(SAMPLE_NETWORK))
