"""The parts of a result page, wherever it is shown. All text here is plain, never markup."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, NamedTuple

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.messages import Remedy, spell_remedies
from rainbow_tui.engine.notices import Notice, any_grave, gravest_first

if TYPE_CHECKING:
    from rainbow_tui.engine.numerics.arrays import Array

Tone = Literal["good", "caution", "bad", "neutral"]


@frozen()
class Cell:
    """A table cell holds text for people and, for a number, its full value for CSV."""

    text: str
    value: float | None = None
    export: str | None = None
    """CSV gets these words where the text is only a mark."""
    missing: bool = False
    """The text only marks a gap, which a file leaves empty."""


@frozen()
class Column:
    id: str
    """Code knows the column by this, whatever its title says."""
    title: str
    """A line break marks where a narrow output may wrap the heading."""
    numeric: bool = True
    optional: bool = False
    """A narrow screen drops optional columns, the last first. Files keep them."""
    export: str | None = None
    """CSV gets this heading where the title is too short to stand alone."""
    unit: str = ""
    """A workbook adds this to a heading that leaves the unit to the table's title or another column."""
    for_files_only: bool = False
    """CSV files and workbooks have this column, and screens, text and reports do not."""


@frozen()
class Table:
    id: str
    """Tables of one result that share an id are shorter and longer forms of the same table."""
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    notes: tuple[str, ...] = ()
    captioned: bool = True
    """It says whether a screen may spend a line on the title."""
    only_beside_chart: bool = False
    """If so, a screen shows it beside the chart that follows it, or leaves it out."""

    def __post_init__(self) -> None:
        if not self.title:
            raise ValueError(f"The table {self.id} needs a title, by which it is offered for export.")
        if len({column.id for column in self.columns}) != len(self.columns):
            raise ValueError(f"Two columns of the table {self.id} have the same id.")
        if any(len(row) != len(self.columns) for row in self.rows):
            raise ValueError(f"A row of the table {self.id} does not have one cell for each column.")

    def for_display(self) -> "Table":
        """Return the table without the columns that only files have."""
        kept = [index for index, column in enumerate(self.columns) if not column.for_files_only]
        rows = tuple(tuple(row[index] for index in kept) for row in self.rows)
        return replace(self, columns=tuple(self.columns[index] for index in kept), rows=rows)


@frozen()
class Facts:
    """Facts are labelled values, shown one to a line."""

    title: str
    items: tuple[tuple[str, str], ...]


@frozen()
class Paragraph:
    text: str
    notes: tuple[str, ...] = ()
    """These notes on the data are part of the text, so a report need not repeat them."""


@frozen()
class Tick:
    position: float
    label: str


@frozen()
class Axis:
    """An axis is linear. For a log or probability scale, a view maps its own data and names the ticks."""

    label: str
    ticks: tuple[Tick, ...] = ()
    """The most important come first, and an output keeps those that fit. If empty, it uses round numbers."""
    limits: tuple[float, float] | None = None
    """If None, the range of the layers is used. What lies outside is clipped."""
    whole_numbers: bool = False


class Reading(NamedTuple):
    """A reading is a place where a chart's cursor stops, with the line of text that it shows there."""

    x: float
    y: float
    text: str


LayerKind = Literal["points", "line", "band", "bars", "answer"]


@frozen()
class Layer:
    """A layer is one set of points, line, band or bars in a chart. Its coordinates are finite.

    An `answer` is the one point that the verdict states, labelled with its value.
    Layers that share a `style` share colour and marker. One with no label is left out of the legend.
    A new kind needs its markers in terminal_chart.py, a painter in plotting.py, and a case in figure.py.
    """

    kind: LayerKind
    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: int = 0
    x2: Sequence[float] = ()
    """For a band this is the other edge, point by point. For bars it is each right edge, `x` the left."""
    y2: Sequence[float] = ()
    """For a band this is the other edge, point by point."""
    readings: Sequence[Reading] = ()
    """These are in order from left to right."""

    def with_readings(self, readings: Iterable[Reading]) -> "Layer":
        """Return the layer with those of these readings that have a place on a chart."""
        placed = (each for each in readings if math.isfinite(each.x) and math.isfinite(each.y))
        return replace(self, readings=sorted(placed))


@frozen()
class Chart:
    title: str
    x: Axis
    y: Axis
    layers: tuple[Layer, ...]
    """Bands and bars are drawn first, then lines, then points, then the answer."""


@frozen(eq=False)
class Map:
    """A map holds values by place, with NaN for none. Text and figures draw it, but no screen does."""

    title: str
    x: "Array"
    y: "Array"
    values: "Array"
    """It has a row for each `y` and a column for each `x`, both rising, or one value for each pair."""
    in_degrees: bool = True


Block = Table | Facts | Paragraph | Chart | Map


@frozen()
class Page:
    """A page gives a result's verdict in plain words, then the evidence."""

    title: str
    verdict: str
    tone: Tone = "neutral"
    blocks: tuple[Block, ...] = ()
    settings_line: str = ""
    """This line states the period, exclusions, nil value and unit behind the result."""
    warnings: tuple[Notice, ...] = ()
    method: str = ""
    """This sentence names the method. It stands under the verdict, which needs no such words."""

    def __post_init__(self) -> None:
        # Every output shows a page, so it is here that the gravest notice comes first and spoils a good tone.
        object.__setattr__(self, "warnings", gravest_first(self.warnings))
        if self.tone != "bad" and any_grave(self.warnings):
            object.__setattr__(self, "tone", "caution")

    def with_notices(self, notices: Sequence[Notice]) -> "Page":
        """Return the page with more notices, which precede its own of the same severity."""
        return replace(self, warnings=(*notices, *self.warnings))

    def with_remedies_spelled(self, spell: Callable[[Remedy], str]) -> "Page":
        """Return the page with each suggested option written as one front end names it."""

        def spell_block(block: Block) -> Block:
            if isinstance(block, Table):
                return replace(block, notes=tuple(spell_remedies(note, spell) for note in block.notes))
            if isinstance(block, Paragraph):
                return replace(block, text=spell_remedies(block.text, spell))
            return block

        return replace(
            self,
            verdict=spell_remedies(self.verdict, spell),
            blocks=tuple(map(spell_block, self.blocks)),
            warnings=tuple(warning.with_spelled_remedies(spell) for warning in self.warnings),
        )

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def charts(self) -> list[Chart]:
        return [block for block in self.blocks if isinstance(block, Chart)]

    @property
    def maps(self) -> list[Map]:
        return [block for block in self.blocks if isinstance(block, Map)]
