"""The result of an analysis with its checks, in each of the forms that the front ends hand over."""

import contextlib
from functools import cached_property
from pathlib import Path
from typing import Any, Generic

from rainbow_tui.analyses.context import AnalysisContext
from rainbow_tui.analyses.declaration import AnalysisSpec, ResultT
from rainbow_tui.analyses.equivalent_command import equivalent_command
from rainbow_tui.engine.errors import FitError
from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice
from rainbow_tui.files.disk.atomic import write_atomic
from rainbow_tui.outputs.guards import WORKBOOK_SUFFIX, check_report_name, check_workbook_name
from rainbow_tui.views.json_output import notices_json
from rainbow_tui.views.page.blocks import Chart, Page, Table


@frozen(eq=False)
class Answer(Generic[ResultT]):
    """The result of one run of an analysis."""

    spec: AnalysisSpec[ResultT]
    context: AnalysisContext
    result: ResultT
    shared_notices: tuple[Notice, ...] = ()
    """These come from the shared checks and from unused options. No page of the result may lack them."""

    @cached_property
    def data(self) -> dict[str, Any]:
        """The result as the dictionary behind its JSON."""
        return self.spec.json_data(self.result) | notices_json(self.page.warnings)

    @cached_property
    def page(self) -> Page:
        """The whole result as one page."""
        return self.spec.page(self.result).with_notices(self.shared_notices)

    @property
    def pages(self) -> list[Page]:
        """The whole result, followed by its long lists."""
        lists = self.spec.more_pages(self.result)
        return [self.page, *(page.with_notices(self.shared_notices) for page in lists)]

    @property
    def table(self) -> Table:
        """The main table, which is written as CSV."""
        return self.spec.table(self.result) if self.spec.table else self.page.tables[0]

    @property
    def charts(self) -> list[Chart]:
        """Every chart of the result."""
        return [*self.page.charts, *self.spec.more_charts(self.result)]

    def workbook(self) -> bytes:
        """Return every table of the result as an Excel workbook, the main one first."""
        from rainbow_tui.outputs.workbook import workbook_bytes

        pages, main = self.pages, self.table
        others = {table.id: table for page in pages for table in page.tables if table.id != main.id}
        command = equivalent_command(self.spec, self.context)
        return workbook_bytes(self.spec.title, pages, [main, *others.values()], self.data["notes"], command)

    def write_report(self, path: Path) -> str:
        """Write the HTML report, and return the line that says so."""
        self.context.refuse_to_overwrite_inputs(path)
        check_report_name(path)
        write_atomic(path, self.report_html())
        return f"Wrote {path}."

    def write_workbook(self, path: Path) -> str:
        """Write the workbook, and return the line that says so."""
        self.context.refuse_to_overwrite_inputs(path)
        check_workbook_name(path)
        write_atomic(path, self.workbook())
        return f"Wrote {path}."

    def save(self) -> list[str]:
        """Write the file that the option `output` names, if it is given, and return the lines that say so."""
        if not (self.spec.save and "output" in self.context.options):
            return []
        path = Path(self.context["output"])
        if path.suffix.lower() == WORKBOOK_SUFFIX:
            return [self.write_workbook(path)]
        self.context.refuse_to_overwrite_inputs(path)
        return self.spec.save(self.context, self.result).split("\n")

    def report_html(self) -> str:
        from rainbow_tui.analyses.report.spec import full_report
        from rainbow_tui.outputs.html_report import pages_html

        if self.spec.has_full_report:
            # A record can be tested, or its models compared, even if the model of the report fails.
            with contextlib.suppress(FitError):
                return full_report(self.spec, self.context).html
        command = equivalent_command(self.spec, self.context)
        source = command.origin.source
        title = self.data.get("description") or (source.path.name if source else "")
        return pages_html(self.spec.title, title, self.pages, self.data["notes"], command)


def run_analysis(spec: AnalysisSpec[ResultT], context: AnalysisContext) -> Answer[ResultT]:
    """Compute the result of an analysis, and run the shared checks on its record."""
    return with_shared_checks(Answer(spec, context, spec.compute(context)))


def update_analysis(last: Answer[ResultT], context: AnalysisContext) -> Answer[ResultT]:
    """Run an analysis on the same input with other options, reusing its last result where it says how."""
    update = last.spec.screen.quick_update if last.spec.screen else None
    before, now = last.context.options, context.options
    changed = {name for name in (*before, *now) if before.get(name) != now.get(name)}
    if update is None or not changed <= {option.name for option in update.options}:
        return run_analysis(last.spec, context)
    return Answer(last.spec, context, update.compute(last.result, context), last.shared_notices)


def with_shared_checks(answer: Answer[ResultT]) -> Answer[ResultT]:
    # The checks load late, so that a screen can draw its first plot before them.
    from rainbow_tui.analyses.checks import check_records

    spec, context, result = answer.spec, answer.context, answer.result
    notices = check_records(spec.samples_to_check(result), spec.handles)
    return Answer(spec, context, result, (*notices, *spec.unused_option_warnings(context)))
