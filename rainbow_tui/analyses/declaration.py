"""What is said of an analysis. Its subcommand, function, screen, command line and report follow from it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.engine.checks.subject import SampleToCheck
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.notices import Notice
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.option import Option, OptionValues
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import NO_STORED_SETTINGS, SELECTION
from rainbow_tui.views.page.blocks import Chart, Page, Table

ResultT = TypeVar("ResultT")
Groups = Mapping[str, Sequence[Option]]
# Users' preferences hold remapped keys under these names, which were released.
_SHORTCUT_NAMES = {"return_periods": "years", "exceedance": "percents", "step": "periods", "at_year": "year"}

YEARLY_INPUT: Groups = {
    "selection": (*SELECTION, NO_STORED_SETTINGS),
    "reading": READING,
    "yearly series from a dated record": DERIVATION,
}


def dated_input(derivation: Sequence[Option] = DERIVATION, selection: Sequence[Option] = SELECTION) -> Groups:
    return {"period and gaps": derivation, "selection": selection, "reading": READING}


@dataclass(frozen=True, kw_only=True, eq=False)
class CommandSpec:
    name: str
    example: str
    """A command that runs on the samples."""
    groups: Groups
    """Its options, under the headings of `--help`, in the order of their rows."""
    argument: Option | None = None
    """An option that follows FILE with no flag."""
    many_paths: bool = False
    paths_help: str = "A file of one or many stations, a folder, or a pattern."

    @property
    def options(self) -> list[Option]:
        flags = [option for group in self.groups.values() for option in group]
        return [self.argument, *flags] if self.argument else flags


@dataclass(frozen=True)
class TaskSummary:
    """The summary that a task prints, in the format asked."""

    page: Page
    data: dict[str, Any]

    @property
    def table(self) -> Table:
        return self.page.tables[0]


@dataclass(frozen=True, kw_only=True, eq=False)
class TaskSpec(CommandSpec):
    """It writes the file that its option `output` names, and has no screen of its own."""

    function: Callable[..., Any]
    """The public one."""
    run: Callable[[Sequence[str], OptionValues, Progress | None], Iterable[str | TaskSummary]]
    """For the command: from the paths and the options to the lines that say what was done."""
    shows: bool = False
    """Whether a `TaskSummary` is among its lines, so that it takes the flags of the output."""
    interrupted: Callable[[OptionValues], str] | None = None
    """What to say after Ctrl+C. A task that has this is long, and shows its progress."""


@dataclass(frozen=True)
class PageSpec(Generic[ResultT]):
    """A page of the screen."""

    label: str
    page: Callable[[ResultT], Page]
    help: str
    simulated: bool = False
    """Whether it has nothing to show without the simulation."""


@dataclass(frozen=True)
class EditKey:
    """A key that opens an option's row from any page."""

    key: str
    option: str
    label: str

    @property
    def id(self) -> str:
        return f"edit_{_SHORTCUT_NAMES.get(self.option, self.option)}"


@dataclass(frozen=True)
class StepKey(Generic[ResultT]):
    """A key that changes options, from the result on view. `change` may refuse with a RainbowError."""

    key: str
    id: str
    label: str
    help: str
    change: Callable[[ResultT], OptionValues]


@dataclass(frozen=True, kw_only=True, eq=False)
class ScreenSpec(Generic[ResultT]):
    """The screen: a page with a row for each option, then the views."""

    help: str
    pages: Sequence[PageSpec[ResultT]]
    keys: Sequence[EditKey | StepKey[ResultT]] = ()
    first_page: int = 2
    start: Callable[[Document], OptionValues] = lambda _: {}
    """The values that it opens with, besides the document's settings. None drops one of those."""
    rows_for: Callable[[Option, AnalysisContext, ResultT | None], Sequence[Option]] = lambda option, *_: [
        option
    ]
    """The rows for an option, where they depend on the data."""
    columns: Callable[[AnalysisContext], tuple[str, ...]] = lambda _: ()
    """Reads the names of the columns in a thread, so that `rows_for` has them even without a result."""
    check: Callable[[AnalysisContext], object] = lambda _: None
    """Refuses values that are wrong whatever the data, while their prompt can still return."""
    instead_of_record: str = ""
    """What else will do, for the sentence that asks for a dated record."""
    slow: bool = False
    """The simulation takes so long that the result is first shown without it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class AnalysisSpec(CommandSpec, Generic[ResultT]):
    title: str
    reads: Literal["series", "record", "network"]
    compute: Callable[[AnalysisContext], ResultT]
    subjects: Callable[[ResultT], Sequence[SampleToCheck]]
    """The yearly samples that the result rests on. Each meets the shared checks."""
    handles: Collection[str] = ()
    """The codes of the shared checks whose fault it deals with itself."""
    page: Callable[[ResultT], Page]
    """The whole result, with the warnings of the analysis itself."""
    data: Callable[[ResultT], dict[str, Any]]
    """For JSON, with `notes`. The warnings and notices are added from the page."""
    table: Callable[[ResultT], Table] | None = None
    """For CSV. None: the first of the page."""
    more_pages: Callable[[ResultT], Sequence[Page]] = lambda _: ()
    """Long lists, which files and reports hold and the command's text does not."""
    more_charts: Callable[[ResultT], Iterable[Chart]] = lambda _: ()
    uses_file: Callable[[OptionValues], bool] | None = None
    """For an analysis whose options can take the place of FILE."""
    unused_option_warnings: Callable[[AnalysisContext], Iterable[Notice]] = lambda _: ()
    """Warnings about options that were given and have no effect."""
    save: Callable[[AnalysisContext, ResultT], str] | None = None
    """Writes the file that the option `output` names, and says so."""
    screen: ScreenSpec[ResultT] | None = None
