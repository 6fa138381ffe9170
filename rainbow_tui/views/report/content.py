"""The content of a report, apart from its layout. All text here is plain."""

from collections.abc import Sequence
from dataclasses import replace

from rainbow_tui.engine.frozen import frozen
from rainbow_tui.engine.notices import Notice, any_grave, gravest_first
from rainbow_tui.views.page.blocks import Block, Page, Tone


@frozen()
class Headline:
    """A headline is a design value that the report prints in large type."""

    name: str
    value: str
    unit: str
    remarks: tuple[str, ...]


@frozen()
class ReportFinding:
    subject: str
    text: str
    tone: Tone = "neutral"


@frozen()
class Section:
    title: str
    blocks: tuple[Block, ...]


@frozen()
class Report:
    kind: str
    title: str
    settings_line: str
    findings: tuple[ReportFinding, ...]
    warnings: tuple[Notice, ...]
    sections: tuple[Section, ...]
    headlines: tuple[Headline, ...] = ()
    appendices: tuple[Section, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "warnings", gravest_first(self.warnings))

    @property
    def shown_findings(self) -> tuple[ReportFinding, ...]:
        """Return the findings to print. A grave notice opens them, and withholds every Pass."""
        if not any_grave(self.warnings):
            return self.findings
        others = (replace(each, tone="neutral") if each.tone == "good" else each for each in self.findings)
        beware = ReportFinding("Beware", f"{self.warnings[0].headline}: see the first warning.", "caution")
        return beware, *others


def report_from_pages(kind: str, title: str, pages: Sequence[Page], data: Sequence[Block]) -> Report:
    """Build a report from a result's pages and the `data` behind them. What pages repeat stands once.

    The first page is the whole result. The report names its subject already, so its section is named `kind`.
    """
    findings: dict[str, ReportFinding] = {}
    sections, seen = [], list(data)
    for index, page in enumerate(pages):
        findings.setdefault(page.verdict, ReportFinding("Result", page.verdict, page.tone))
        if page.method:
            findings.setdefault(page.method, ReportFinding("Method", page.method))
        if blocks := tuple(block for block in page.blocks if block not in seen):
            sections.append(Section(page.title if index else kind, blocks))
            seen += blocks
    if data:
        sections.append(Section("Data", tuple(data)))
    return Report(
        kind,
        title,
        next((page.settings_line for page in pages if page.settings_line), ""),
        tuple(findings.values()),
        tuple(warning for page in pages for warning in page.warnings),
        tuple(sections),
    )
