"""The head of a page for a notebook: its verdict, its warnings, its first table and its first chart."""

import base64
from html import escape

from rainbow_tui.views.output.figure import figure_bytes
from rainbow_tui.views.page.blocks import Page
from rainbow_tui.views.page.numbers import strip_control_characters


def _html_tag(name: str, text: str) -> str:
    return f"<{name}>{escape(strip_control_characters(text))}</{name}>"


def notebook_html(page: Page, *, chart: bool = True) -> str:
    """Return a page's verdict, warnings, first table and first chart as HTML for a notebook."""
    details = " ".join(filter(None, (page.method, page.settings_line)))
    parts = [f"<p>{_html_tag('b', page.verdict)}<br>{_html_tag('small', details)}</p>"]
    parts += [_html_tag("p", f"Warning: {warning}") for warning in page.warnings]
    for table in (each.for_display() for each in page.tables[:1]):
        head = "".join(_html_tag("th", column.title) for column in table.columns)
        rows = "".join(
            f"<tr>{''.join(_html_tag('td', cell.text) for cell in row)}</tr>" for row in table.rows
        )
        parts.append(f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>")
        parts += [f"<p>{_html_tag('small', note)}</p>" for note in table.notes]
    for each in page.charts[:1] if chart else ():
        # Notebooks strip the styles of an inline SVG.
        picture = base64.b64encode(figure_bytes(each, "svg")).decode()
        parts.append(f'<img alt="{escape(each.title)}" src="data:image/svg+xml;base64,{picture}">')
    return f"<div>{''.join(parts)}</div>"
