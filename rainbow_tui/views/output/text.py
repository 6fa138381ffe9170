"""A page as plain text."""

import textwrap
from collections.abc import Callable
from functools import partial

from rainbow_tui.views.page.ascii import terminal_text
from rainbow_tui.views.page.blocks import Chart, Facts, Map, Page, Paragraph, Table

_CHART_HEIGHT, _MAP_HEIGHT = 22, 19
_Clean = Callable[[str], str]


def page_text(page: Page, width: int = 100, charts: bool = False, ascii_only: bool = False) -> str:
    """Return a result page as plain text. Sentences wrap at `width`, but a table keeps all its columns."""
    clean = partial(terminal_text, ascii_only=ascii_only)

    def wrap_texts(*texts: str) -> list[str]:
        return [line for text in texts for line in _wrap_at_spaces(clean(text), width)]

    sections = [wrap_texts(page.title, page.settings_line), wrap_texts(page.verdict, page.method)]
    sections.append(wrap_texts(*(f"Warning: {warning}" for warning in page.warnings)))
    for block in page.blocks:
        match block:
            case Table():
                sections.append(
                    [
                        *wrap_texts(block.title),
                        *_format_table(block.for_display(), clean),
                        *wrap_texts(*block.notes),
                    ]
                )
            case Facts():
                sections.append([*wrap_texts(block.title), *_format_labelled_values(block, clean, width)])
            case Paragraph():
                sections.append(wrap_texts(block.text))
            case Map():
                from rainbow_tui.views.output.terminal_map import map_to_text

                sections.append(map_to_text(block, width, _MAP_HEIGHT, ascii_only).splitlines())
            case Chart() if charts:
                from rainbow_tui.views.output.terminal_chart import chart_to_text

                sections.append(chart_to_text(block, width, _CHART_HEIGHT, ascii_only).splitlines())
    return "\n\n".join("\n".join(line.rstrip() for line in lines) for lines in sections if lines) + "\n"


def _wrap_at_spaces(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, max(width, 20), break_on_hyphens=False, break_long_words=False)


def _format_labelled_values(facts: Facts, clean: _Clean, width: int) -> list[str]:
    indent = max((len(clean(label)) for label, _ in facts.items), default=0)
    return [
        f"  {'' if index else clean(label):<{indent}}  {line}"
        for label, value in facts.items
        for index, line in enumerate(_wrap_at_spaces(clean(value), width - indent - 4) or [""])
    ]


def _format_table(table: Table, clean: _Clean) -> list[str]:
    headings = [column.title.split("\n") for column in table.columns]
    depth = max(map(len, headings))
    columns = []
    for index, (column, heading) in enumerate(zip(table.columns, headings, strict=True)):
        texts = [clean(text) for text in (*heading, *[""] * (depth - len(heading)))]
        texts += [clean(row[index].text) for row in table.rows]
        size = max(map(len, texts))
        columns.append([text.rjust(size) if column.numeric else text.ljust(size) for text in texts])
    return ["  " + "  ".join(cells) for cells in zip(*columns, strict=True)]
