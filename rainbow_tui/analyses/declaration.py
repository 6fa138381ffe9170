"""What is said of an analysis. Its subcommand, function, screen, command line and report follow from it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from rainbow_tui.analyses.given import Given
from rainbow_tui.engine.checks.run import check_records
from rainbow_tui.engine.checks.subject import Subject
from rainbow_tui.engine.errors import Progress
from rainbow_tui.engine.notices import Notice
from rainbow_tui.files.stored.document import Document
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.option import Option, Values
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import NO_STORED_SETTINGS, SELECTION
from rainbow_tui.views.page.blocks import Chart, Page, Table

Result = TypeVar("Result")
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
class Declaration:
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
class Shown:
    """The summary that a task prints, in the format asked."""

    page: Page
    data: dict[str, Any]

    @property
    def table(self) -> Table:
        return self.page.tables[0]


@dataclass(frozen=True, kw_only=True, eq=False)
class Task(Declaration):
    """It writes the file that its option `output` names, and has no screen of its own."""

    function: Callable[..., Any]
    """The public one."""
    run: Callable[[Sequence[str], Values, Progress | None], Iterable[str | Shown]]
    """For the command: from the paths and the options to the lines that say what was done."""
    shows: bool = False
    """Whether a `Shown` is among its lines, so that it takes the flags of the output."""
    interrupted: Callable[[Values], str] | None = None
    """What to say after Ctrl+C. A task that has this is long, and shows its progress."""


@dataclass(frozen=True)
class View(Generic[Result]):
    """A page of the screen."""

    label: str
    page: Callable[[Result], Page]
    help: str
    simulated: bool = False
    """Whether it has nothing to show without the simulation."""


@dataclass(frozen=True)
class Shortcut:
    """A key that opens an option's row from any page."""

    key: str
    option: str
    label: str

    @property
    def id(self) -> str:
        return f"edit_{_SHORTCUT_NAMES.get(self.option, self.option)}"


@dataclass(frozen=True)
class Step(Generic[Result]):
    """A key that changes options, from the result on view. `change` may refuse with a RainbowError."""

    key: str
    id: str
    label: str
    help: str
    change: Callable[[Result], Values]


@dataclass(frozen=True, kw_only=True, eq=False)
class Form(Generic[Result]):
    """The screen: a page with a row for each option, then the views."""

    help: str
    views: Sequence[View[Result]]
    keys: Sequence[Shortcut | Step[Result]] = ()
    first_page: int = 2
    start: Callable[[Document], Values] = lambda _: {}
    """The values that it opens with, besides the document's settings. None drops one of those."""
    tailor: Callable[[Option, Given, Result | None], Sequence[Option]] = lambda option, *_: [option]
    """The rows for an option, where they depend on the data."""
    columns: Callable[[Given], tuple[str, ...]] = lambda _: ()
    """Reads the names of the input's columns in a thread, so that `tailor` has them even without a result."""
    check: Callable[[Given], object] = lambda _: None
    """Refuses values that are wrong whatever the data, while their prompt can still return."""
    instead_of_record: str = ""
    """What else will do, for the sentence that asks for a dated record."""
    slow: bool = False
    """The simulation takes so long that the result is first shown without it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Analysis(Declaration, Generic[Result]):
    title: str
    reads: Literal["series", "record", "network"]
    compute: Callable[[Given], Result]
    subjects: Callable[[Result], Sequence[Subject]]
    """The yearly samples that the result rests on. Each meets the shared checks."""
    handles: Collection[str] = ()
    """The codes of the shared checks whose fault it deals with itself."""
    page: Callable[[Result], Page]
    """The whole result, with the warnings of the analysis itself."""
    data: Callable[[Result], dict[str, Any]]
    """For JSON, with `notes`. The warnings and notices are added from the page."""
    table: Callable[[Result], Table] | None = None
    """For CSV. None: the first of the page."""
    more_pages: Callable[[Result], Sequence[Page]] = lambda _: ()
    """Long lists, which files and reports hold and the command's text does not."""
    more_charts: Callable[[Result], Iterable[Chart]] = lambda _: ()
    uses_file: Callable[[Values], bool] | None = None
    """For an analysis whose options can take the place of FILE."""
    idle: Callable[[Given], Iterable[Notice]] = lambda _: ()
    """Warnings about options that were given and have no effect."""
    save: Callable[[Given, Result], str] | None = None
    """Writes the file that the option `output` names, and says so."""
    form: Form[Result] | None = None

    def check(self, result: Result) -> tuple[Notice, ...]:
        """Run the shared checks on the record behind a result."""
        return check_records(self.subjects(result), self.handles)
