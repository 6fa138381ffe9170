"""The screen for the irrigation chart."""

import re
from dataclasses import asdict, dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, ClassVar

from textual.binding import BindingType

from rainbow_tui.engine.applications.irrigation.chart import IrrigationChart, irrigation_chart
from rainbow_tui.engine.applications.irrigation.climate import eto_levels, rain_levels
from rainbow_tui.engine.applications.irrigation.crops import CROPS, Practice, day_text, parse_day
from rainbow_tui.engine.dated.derivation import Derivation
from rainbow_tui.engine.dated.record import Record
from rainbow_tui.engine.errors import AmbiguousInputError, Progress, RainbowError
from rainbow_tui.engine.settings import Selection
from rainbow_tui.files.read_options import Reading, Source
from rainbow_tui.files.stored.document import Document
from rainbow_tui.jobs.applications import EtoChoice, NoEtoError, load_data, read_eto
from rainbow_tui.jobs.command_line import SELECTION, Command
from rainbow_tui.options.typed import typed_number
from rainbow_tui.tui.screens.applications import fields
from rainbow_tui.tui.screens.applications.base import ApplicationScreen, View, edit_key, record_of, tab_labels
from rainbow_tui.tui.screens.common.tabbed import tab_keys
from rainbow_tui.tui.widgets.dialogs import Pick
from rainbow_tui.tui.widgets.form import ChoiceField, Field, TextField
from rainbow_tui.tui.widgets.options import Choice
from rainbow_tui.views.applications import irrigation as views
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.numbers import exact


@dataclass(frozen=True)
class Inputs:
    practice: Practice = field(default_factory=Practice)
    monthly_rain: tuple[float, ...] = ()
    monthly_eto: tuple[float, ...] = ()
    eto: EtoChoice = field(default_factory=EtoChoice)
    derivation: Derivation = field(default_factory=Derivation)

    def source(self, document: Document) -> Source | None:
        """The open file, if rain or ET0 comes from it."""
        unused = self.monthly_rain and (self.monthly_eto or self.eto.file)
        return document.source if document.source and document.source.record and not unused else None


def _typed_list(text: str) -> tuple[float, ...]:
    """Repeats are kept. Where spaces part the numbers, a comma inside one is its decimal mark."""
    parts = re.split(r",?[\s;]+", text.strip(", ;"))
    return tuple(map(typed_number, parts if len(parts) > 1 else parts[0].split(","))) if text else ()


def _read_eto(choice: EtoChoice, source: Source | None) -> Record:
    file = load_data(source.path, source.reading.sheet) if source and choice.file is None else None
    return read_eto(choice, file, source.reading if source else Reading())


class IrrigationScreen(ApplicationScreen[Inputs, IrrigationChart]):
    HEADING = "Irrigation chart"
    HELP = (
        "The chart tells a farmer how many days to leave between irrigations, for each ten days of the "
        "season and for the weather that he or she sees. It needs rain and reference evapotranspiration "
        "(ET0): from the open record, a second file or twelve typed monthly values.\n\n"
        "The crop's stage lengths and coefficients (Kc) are presets from FAO paper 56: replace them with "
        "local ones if you have them. Choose an application no deeper than the roots can hold.\n\n"
        f"{views.BALANCE}"
    )
    VIEWS = (
        View(
            "Intervals",
            views.table_page,
            "Find today's row, judge the weather of the last days, and read the days to the next irrigation. "
            "Hot and dry has no rain at all; dry has the rain that is reached four years in five.",
        ),
        View(
            "Chart", views.chart_page, "The lowest point of a line sets the capacity that the system needs."
        ),
        View(
            "Water balance",
            views.balance_page,
            "These are the figures behind each interval. The seasonal need supposes that one kind of weather "
            "lasts all season, so the outer two are bounds, not forecasts.",
        ),
    )
    TABS = tab_labels(VIEWS)
    FIRST_TAB = 0
    BINDINGS: ClassVar[list[BindingType]] = [edit_key("p", "Planting", "Planting"), *tab_keys(TABS)]

    def __init__(self) -> None:
        super().__init__()
        # Most changes are to the crop, and need no new look at the weather.
        self._read_eto = lru_cache(1)(_read_eto)
        self._rain_levels = lru_cache(1)(rain_levels)
        self._eto_levels = lru_cache(1)(eto_levels)

    def default_inputs(self, document: Document) -> Inputs:
        return Inputs()

    def inputs_hang_on(self, document: Document) -> object:
        return self.HEADING

    def calculate(self, document: Document, inputs: Inputs, progress: Progress) -> IrrigationChart:
        source, gaps = inputs.source(document), inputs.derivation.max_missing
        selection = document.settings.selection if source else Selection()
        rain = inputs.monthly_rain or record_of(document, ", or typed monthly rain")
        eto = inputs.monthly_eto or self._read_eto(inputs.eto, source)
        return irrigation_chart(
            self._rain_levels(rain, selection, gaps), self._eto_levels(eto, selection, gaps), inputs.practice
        )

    def failed(self, error: Exception) -> None:
        if isinstance(error, NoEtoError):
            error = RainbowError("No ET0 was found. On page 1, type monthly ET0 or name its file or column.")
        super().failed(error)
        if isinstance(error, AmbiguousInputError) and error.option.startswith("eto_"):
            name, options = error.option.removeprefix("eto_"), [Choice(each, each) for each in error.choices]
            self.app.push_screen(Pick(str(error), options, lambda answer: self._find_eto(**{name: answer})))

    def whole_page(self, result: IrrigationChart) -> Page:
        return views.whole_page(result)

    def own_command(self) -> Command:
        inputs, practice = self.inputs, self.inputs.practice
        crop, preset = practice.crop, CROPS[practice.crop.name]
        own = fields.flags(
            crop=crop.name,
            planting=day_text(*practice.planting_day).replace(" ", "").lower(),
            stages=None if crop.stages == preset.stages else crop.stages,
            kc=None if crop.kc == preset.kc else crop.kc,
            depth=practice.depth,
            efficiency=practice.efficiency,
            effective_rain=None
            if practice.effective_rain == Practice.effective_rain
            else practice.effective_rain,
            monthly_rain=inputs.monthly_rain,
            monthly_eto=inputs.monthly_eto,
            max_missing=inputs.derivation.max_missing,
            **{f"eto_{name}": value for name, value in asdict(inputs.eto).items()},
        )
        if inputs.source(self.app.document):
            return Command("irrigation", own, SELECTION, "record")
        return Command("irrigation", own, (), "nothing")

    def _practise(self, **changes: Any) -> None:
        self.change(practice=replace(self.inputs.practice, **changes))

    def _find_eto(self, **changes: Any) -> None:
        self.change(eto=replace(self.inputs.eto, **changes), monthly_eto=())

    def _type_rain(self, text: str) -> None:
        if values := _typed_list(text):
            rain_levels(values, Selection())  # Refused here, the text returns to be mended.
        self.change(monthly_rain=values)

    def _type_eto(self, text: str) -> None:
        if values := _typed_list(text):
            eto_levels(values, Selection())
        self.change(monthly_eto=values, eto=EtoChoice())

    def _name_eto_file(self, text: str) -> None:
        try:
            path = str(Path(text).expanduser()) if text else None
        except RuntimeError as error:
            raise RainbowError(f"There is no home folder for {text}.") from error
        self.change(eto=EtoChoice("./-" if path == "-" else path), monthly_eto=())

    def fields(self) -> list[Field]:
        return [*self._crop_fields(), *self._water_fields(), *self._weather_fields()]

    def _crop_fields(self) -> list[Field]:
        practice, crop = self.inputs.practice, self.inputs.practice.crop
        return [
            ChoiceField(
                "Crop",
                crop.name,
                [Choice(name, name, detail=each.region) for name, each in CROPS.items()],
                lambda name: self._practise(crop=crop if name == crop.name else CROPS[name]),
                f"Sets the stages and Kc, from FAO paper 56 ({crop.region}).",
            ),
            TextField(
                "Planting",
                day_text(*practice.planting_day),
                lambda text: self._practise(planting=parse_day(text)),
                "As in 15 May. The season may run past New Year.",
            ),
            TextField(
                "Stages (days)",
                fields.spaced(crop.stages),
                lambda text: self._practise(crop=replace(crop, stages=_typed_list(text))),
                "Four lengths: initial, development, mid-season and late.",
            ),
            TextField(
                "Kc",
                fields.spaced(crop.kc),
                lambda text: self._practise(crop=replace(crop, kc=_typed_list(text))),
                "The crop's demand as a share of ET0: at the start, in mid-season and at harvest.",
            ),
        ]

    def _water_fields(self) -> list[Field]:
        def row(name: str, label: str, hint: str) -> TextField:
            value = exact(getattr(self.inputs.practice, name))
            return TextField(label, value, lambda text: self._practise(**{name: typed_number(text)}), hint)

        return [
            row("depth", "Application (mm)", "The gross depth of one irrigation."),
            row("efficiency", "Efficiency (%)", "How much of an application stays in the root zone."),
            row(
                "effective_rain",
                "Effective rain (%)",
                "How much of the rain does. Lower it where rain runs off.",
            ),
        ]

    def _weather_fields(self) -> list[Field]:
        inputs, eto = self.inputs, self.inputs.eto
        rain, typed_eto = fields.spaced(inputs.monthly_rain), fields.spaced(inputs.monthly_eto)
        return [
            TextField(
                "Monthly rain",
                rain,
                self._type_rain,
                "Twelve means in mm, from January. Leave it empty to use the open record.",
                rain or "from the record",
            ),
            TextField(
                "Monthly ET0",
                typed_eto,
                self._type_eto,
                "Twelve means from January, in mm a day or mm a month. Leave it empty to use a record.",
                typed_eto or "from a record",
            ),
            TextField(
                "ET0 file",
                eto.file or "",
                self._name_eto_file,
                "The path of a second file. Leave it empty if the rain file holds ET0 too.",
                eto.file or ("-" if typed_eto else "the same as the rain"),
            ),
            TextField(
                "ET0 column",
                eto.column or "",
                lambda text: self._find_eto(column=text or None),
                "Its heading. Leave it empty if that plainly says ET0 or evaporation.",
                eto.column or ("-" if typed_eto else "found by its name"),
            ),
            fields.gaps_field(inputs.derivation, lambda changed: self.change(derivation=changed)),
        ]
