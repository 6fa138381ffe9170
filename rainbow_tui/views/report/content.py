"""What a report holds, apart from its looks. All text here is plain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rainbow_tui.engine.notices import Notice, any_grave, gravest_first
from rainbow_tui.views.page.blocks import Block, Page, Table, Tone


@dataclass(frozen=True)
class Headline:
    """A design value, set large."""

    name: str
    value: str
    unit: str
    remarks: tuple[str, ...]


@dataclass(frozen=True)
class Finding:
    subject: str
    text: str
    tone: Tone = "neutral"


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Report:
    kind: str
    title: str
    in_force: str
    findings: tuple[Finding, ...]
    warnings: tuple[Notice, ...]
    sections: tuple[Section, ...]
    headlines: tuple[Headline, ...] = ()
    appendices: tuple[Section, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "warnings", gravest_first(self.warnings))
        # A reader takes any "Pass" for a blessing on the numbers, so a grave notice withholds them all.
        if any_grave(self.warnings):
            doubted = (
                replace(each, tone="caution") if each.tone == "good" else each for each in self.findings
            )
            object.__setattr__(self, "findings", tuple(doubted))


def with_columns(table: Table, indices: list[int]) -> Table:
    rows = tuple(tuple(row[index] for index in indices) for row in table.rows)
    return replace(table, columns=tuple(table.columns[index] for index in indices), rows=rows)


def pages_report(kind: str, title: str, pages: Sequence[Page], data: Sequence[Block]) -> Report:
    """The pages of a screen, then the `data` behind them. What several pages repeat stands once."""
    findings: dict[str, Finding] = {}
    sections, seen = [], list(data)
    for page in pages:
        findings.setdefault(page.verdict, Finding("Result", page.verdict, page.tone))
        if blocks := tuple(block for block in page.blocks if block not in seen):
            sections.append(Section(kind if page.title == title else page.title, blocks))
            seen += blocks
    report = Report(
        kind,
        title,
        next((page.in_force for page in pages if page.in_force), ""),
        tuple(findings.values()),
        tuple(warning for page in pages for warning in page.warnings),
        tuple(sections),
    )
    return replace(report, sections=(*sections, Section("Data", tuple(data)))) if data else report
