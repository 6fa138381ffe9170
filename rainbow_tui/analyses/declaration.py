"""How an analysis is declared. Its command, function, screen and report are all made from its `SPEC`."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import field, replace
from typing import Any, Generic, TypeVar

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.engine.checks.sample_to_check import SampleToCheck
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice
from rainbow_tui.files.stored.document import Document
from rainbow_tui.inputs.origin import InputType
from rainbow_tui.inputs.sources import Input
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.model import MODEL, REQUEST, SIMULATION
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import NO_STORED_SETTINGS, SELECTION
from rainbow_tui.options.store import OptionStore
from rainbow_tui.outputs.exports import Export
from rainbow_tui.views.page.blocks import Chart, Page, Table

ResultT = TypeVar("ResultT")
OptionGroups = Mapping[str, Sequence[Option]]

# Users' preferences hold remapped keys under these names, which were released.
_EDIT_KEY_IDS = {"return_periods": "years", "exceedance": "percents", "step": "periods", "at_year": "year"}

YEARLY_INPUT: OptionGroups = {
    "selection": (*SELECTION, NO_STORED_SETTINGS),
    "reading": READING,
    "yearly series from a dated record": DERIVATION,
}

# The model and the probabilities that suit a yearly series need not suit its dated record.
DATED_INHERITS = (*SELECTION, *SIMULATION)


def dated_input_options(
    derivation: Sequence[Option] = DERIVATION, selection: Sequence[Option] = SELECTION
) -> OptionGroups:
    return {"period and gaps": derivation, "selection": selection, "reading": READING}


def year_start_values(document: Document) -> dict[str, Any]:
    """Return the first month of the series' year, so that its years mean the same for its dated record."""
    return {"year_start": document.source.derivation.year_start if document.source else None}


@frozen(kw_only=True, eq=False)
class CommandSpec:
    """What every command declares, be it an analysis or a task."""

    name: str
    example: str
    """This command runs on the samples, and ends the text of `--help`."""
    reads: InputType
    """Its input is a yearly "series", a dated "record", or a "network" of stations."""
    series_instead: Callable[[AnalysisContext], Document | None] = lambda _: None
    """A command that can do with a yearly series in place of its record gives it here, if it has one."""
    groups: OptionGroups
    """The options stand under these headings in `--help`, and in this order on the screen."""
    main_options: Sequence[str] = ()
    """These name the few options that most people need. They open `--help`, on one screen."""
    inherits: Sequence[Option] = (*SELECTION, *MODEL, *REQUEST)
    """These options take their values from the settings of the series, unless the user gives others."""
    argument: Option | None = None
    """This option follows FILE with no flag."""
    paths_help: str = "A file of one or many stations, a folder, or a pattern."

    @property
    def options(self) -> list[Option]:
        """All the options of the command, in order."""
        flags = [option for group in self.groups.values() for option in group]
        return [self.argument, *flags] if self.argument else flags

    def make_context(self, source: Input, values: OptionValues) -> AnalysisContext:
        """Pair an input with the parsed values of this command's options."""
        return AnalysisContext(source, self.options, OptionStore(values))


@frozen()
class TaskSummary:
    """What a task prints as its result, in the format that was asked for."""

    page: Page
    data: dict[str, Any]

    @property
    def table(self) -> Table:
        """The table that is printed as CSV."""
        return self.page.tables[0]


@frozen(kw_only=True, eq=False)
class TaskSpec(CommandSpec):
    """A command that writes the file named by its option `output`, and has no screen."""

    function: Callable[..., Any]
    """This is the public Python function."""
    run: Callable[[Sequence[str], OptionValues, Progress | None], Iterable[str | TaskSummary]]
    """This runs the command on its paths and options, and returns the lines that say what was done."""
    prints_summary: bool = False
    """A task that has a `TaskSummary` among its lines takes the flags of the output."""
    interrupted: Callable[[OptionValues], str] | None = None
    """This gives the message after Ctrl+C. A task that has one is long, and shows its progress."""


@frozen()
class PageSpec(Generic[ResultT]):
    """A page of an analysis's screen."""

    label: str
    page: Callable[[ResultT], Page]
    help: str
    needs_simulation: bool = False
    """Such a page has nothing to show until the simulation has ended."""
    has_options: bool = False
    """The rows of the options stand above this page."""
    other_views: Mapping[str, Callable[[ResultT], Page]] = field(default_factory=dict)
    """One key steps through these, which are listed by their titles."""


@frozen()
class EditKey:
    """A key that opens an option's row from any page."""

    key: str
    option: str
    label: str

    @property
    def id(self) -> str:
        """The name under which a user's preferences remap the key."""
        return f"edit_{_EDIT_KEY_IDS.get(self.option, self.option)}"


@frozen()
class StepKey(Generic[ResultT]):
    """A key that changes options, going by the result on view. `change` may refuse with a RainbowError."""

    key: str
    id: str
    label: str
    help: str
    change: Callable[[ResultT], OptionValues]


def with_inputs_page(*pages: PageSpec[ResultT]) -> tuple[PageSpec[ResultT], ...]:
    """Put a page of options before these pages. It shows the first of them under its rows."""
    return replace(pages[0], label="Inputs", help="", has_options=True), *pages


@frozen()
class QuickUpdate(Generic[ResultT]):
    """A way to get a new result from the last one, if no other options than these have changed."""

    options: Sequence[Option]
    compute: Callable[[ResultT, AnalysisContext], ResultT]


@frozen(kw_only=True, eq=False)
class ScreenSpec(Generic[ResultT]):
    """The screen of an analysis."""

    pages: Sequence[PageSpec[ResultT]]
    help: str = ""
    """This follows the help of each page."""
    keys: Sequence[EditKey | StepKey[ResultT]] = ()
    first_page: int = 2
    """The screen opens on this page, counting from 1."""
    starting_values: Callable[[Document], OptionValues] = lambda _: {}
    """This gives the values that the screen opens with, besides the inherited ones."""
    saves: Sequence[Option] = ()
    """A change to one of these options goes into the settings of the series, to be saved with it."""
    rows_for: Callable[[Option, AnalysisContext, ResultT | None], Sequence[Option]] = lambda option, *_: [
        option
    ]
    """This gives the rows of an option, where they depend on the data."""
    columns: Callable[[AnalysisContext], tuple[str, ...]] = lambda _: ()
    """This reads the names of the columns in a thread, so that `rows_for` has them even without a result."""
    check: Callable[[AnalysisContext], object] = lambda _: None
    """This refuses values that are wrong whatever the data, while their prompt can still return."""
    instead_of_record: str = ""
    """The sentence that asks for a dated record names this as an alternative."""
    preview: Callable[[AnalysisContext], ResultT] | None = None
    """This computes the result without its simulation, to be shown while that runs."""
    quick_update: QuickUpdate[ResultT] | None = None
    spare_charts: Callable[[ResultT], Page] | None = None
    """On a tall screen, the charts of this page fill the room under a lone table."""
    busy_label: str = "Computing"


@frozen(kw_only=True, eq=False)
class AnalysisSpec(CommandSpec, Generic[ResultT]):
    """An analysis: how its result is computed, checked and shown."""

    title: str
    compute: Callable[[AnalysisContext], ResultT]
    samples_to_check: Callable[[ResultT], Sequence[SampleToCheck]]
    """This gives the yearly samples that the result rests on. Each meets the shared checks."""
    handles: Collection[str] = ()
    """These are the codes of the shared checks whose fault the analysis deals with itself."""
    page: Callable[[ResultT], Page]
    """This shows the whole result, with the warnings of the analysis itself."""
    json_data: Callable[[ResultT], dict[str, Any]]
    """This gives the JSON, which must have `notes`. The warnings and notices are added from the page."""
    table: Callable[[ResultT], Table] | None = None
    """This gives the table for CSV. By default that is the first one of the page."""
    more_pages: Callable[[ResultT], Sequence[Page]] = lambda _: ()
    """This gives long lists, which files and reports hold and the command's text does not."""
    more_charts: Callable[[ResultT], Iterable[Chart]] = lambda _: ()
    has_full_report: bool = False
    """If so, its report is the document of `rainbow report`, and not a layout of its own pages."""
    uses_file: Callable[[OptionValues], bool] | None = None
    """An analysis whose options can take the place of FILE says here whether it needs one."""
    unused_option_warnings: Callable[[AnalysisContext], Iterable[Notice]] = lambda _: ()
    save: Callable[[AnalysisContext, ResultT], str] | None = None
    """This writes the file that the option `output` names, and returns the lines that say so."""
    exports: Callable[[ResultT], Sequence[Export]] = lambda _: ()
    """This gives the files for other programs, which a screen offers before its tables and charts."""
    screen: ScreenSpec[ResultT] | None = None
