"""The result of an analysis, in each of the forms that it can be handed over in."""

from functools import cached_property
from typing import Any, Generic

from rainbow_tui.analyses.checks import check_records
from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, CommandSpec, ResultT
from rainbow_tui.inputs.command_line import Command, settings_values
from rainbow_tui.options.derivation import DERIVATION
from rainbow_tui.options.model import MODEL
from rainbow_tui.options.option import words_of
from rainbow_tui.options.reading import READING
from rainbow_tui.options.selection import NO_STORED_SETTINGS
from rainbow_tui.views.json_output import notices_data
from rainbow_tui.views.page.blocks import Chart, Page, Table


class Answer(Generic[ResultT]):
    """Making one does the computation, and runs the shared checks on the record."""

    def __init__(self, analysis: AnalysisSpec[ResultT], given: AnalysisContext) -> None:
        self.spec, self.context = analysis, given
        self.result = analysis.compute(given)
        self._shared_notices = (
            *check_records(analysis.subjects(self.result), analysis.handles),
            *analysis.unused_option_warnings(given),
        )

    def checked(self, page: Page) -> Page:
        """Add to a page of this result the notices that no view of it may lack."""
        return page.with_notices(self._shared_notices)

    @cached_property
    def data(self) -> dict[str, Any]:
        return self.spec.data(self.result) | notices_data(self.page.warnings)

    @cached_property
    def page(self) -> Page:
        return self.checked(self.spec.page(self.result))

    @property
    def pages(self) -> list[Page]:
        return [self.page, *map(self.checked, self.spec.more_pages(self.result))]

    @property
    def table(self) -> Table:
        return self.spec.table(self.result) if self.spec.table else self.page.tables[0]

    @property
    def charts(self) -> list[Chart]:
        return [*self.page.charts, *self.spec.more_charts(self.result)]

    @property
    def command(self) -> Command:
        return equivalent_command(self.spec, self.context, self.spec.reads == "series")

    def html(self) -> str:
        from rainbow_tui.outputs.html_report import pages_html

        command = self.command
        origin = self.context.input.origin(command, self.context.reading, self.context.derivation)
        about = self.data.get("description") or (origin.source.path.name if origin.source else "")
        return pages_html(self.spec.title, about, self.pages, self.data["notes"], command, origin)


def equivalent_command(declaration: CommandSpec, given: AnalysisContext, yearly: bool) -> Command:
    """Every setting that is not a default is named, whatever is stored with the file."""
    if declaration.many_paths:
        return Command(
            declaration.name, (*given.input.words, *words_of(declaration.options, given.values)), "nothing"
        )
    values = settings_values(given.document) if yearly else {}
    if not set(MODEL) & set(declaration.options):
        # Its `distribution`, if it has one, is its own and not the stored model's.
        values.pop("distribution", None)
    values |= given.values
    # How the file is read belongs to the origin of the values.
    elsewhere = {option.name for option in (*READING, *DERIVATION * yearly, NO_STORED_SETTINGS)}
    flags = [each for group in declaration.groups.values() for each in group if each.name not in elsewhere]
    argument = declaration.argument
    first = [argument.value_type.text(values[argument.name])] if argument and argument.name in values else []
    words = (*first, *words_of(flags, values))
    return Command(
        declaration.name, words, "series" if yearly else "record" if given.input.name else "nothing"
    )
