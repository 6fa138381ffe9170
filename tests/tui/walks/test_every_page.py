"""Walk every page of every screen, and fail on what would look crude or be a dead end."""

import re
from collections import Counter
from pathlib import Path

import pytest
from rich.cells import cell_len

from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen
from rainbow_tui.tui.widgets.lines import LineWidget
from rainbow_tui.views.page.blocks import Facts
from rainbow_tui.views.page.geometry import runs_off
from rainbow_tui.views.page.lines import line_text
from tests.tui.pilot import running
from tests.tui.walks.pages import ROUTES, every_page

# The browser shortens the names of files in the middle, and shows their raw lines.
WALKED = {name: keys for name, keys in ROUTES.items() if name != "data"}
IDENTIFIER = re.compile(r"[A-Za-z]_[A-Za-z]")


def cut_words(user):
    for widget in user.app.screen.query(LineWidget):
        if widget.display:
            for line in widget.visible_lines()[: widget.size.height]:
                text = line_text(line)
                if re.search(r"\w…", text) or cell_len(text.rstrip()) > widget.size.width:
                    yield f"a cut word in {text!r}"


def bad_headings(page):
    for table in (each.for_display() for each in page.tables):
        titles = [column.title for column in table.columns]
        yield from (f"{title!r} twice in {table.id}" for title, count in Counter(titles).items() if count > 1)
        names = [table.title, *titles, *(row[0].text for row in table.rows)]
        yield from (f"the identifier {name!r}" for name in names if IDENTIFIER.search(name))
    names = [text for block in page.blocks if isinstance(block, Facts) for text, _ in block.items]
    names += [text for chart in page.charts for text in (chart.title, chart.x.label, chart.y.label)]
    names += [layer.label for chart in page.charts for layer in chart.layers]
    yield from (f"the identifier {name!r}" for name in names if IDENTIFIER.search(name))


def bad_charts(view):
    for chart in view.page.charts:
        if not any(layer.readings for layer in chart.layers):
            yield f"no cursor in {chart.title}"
        if any(layer.kind == "band" and runs_off(chart, layer) for layer in chart.layers):
            yield f"a cut interval in {chart.title}"
    for placed in view._laid_out[1].charts if view._laid_out else ():
        drawn = placed.drawn
        rows = drawn.lines[drawn.axis_row - drawn.y.cells : drawn.axis_row]
        for row in rows[0], rows[-1]:
            if not (
                line_text(row)[drawn.axis_column + 1 :].strip()
                or any("band" in ink or "on-" in ink for _, ink in row)
            ):
                yield f"an empty row in {placed.chart.title}"


def dead_ends(user):
    """A result page has evidence or rows to change, or else it names a key that works there."""
    screen, page = user.app.screen, user.app.screen.view.page
    if screen.form.display or (screen.answer and not is_list_of_keys(page)):
        return
    keys = [key for block in page.blocks if isinstance(block, Facts) for key, _ in block.items]
    if not (keys or page.tables) or not all(key.lower() in screen.active_bindings for key in keys):
        yield f"no key to press, or a wrong one, among {keys}"


def is_list_of_keys(page):
    return not page.blocks or [getattr(block, "title", "") for block in page.blocks] == ["What you can do"]


def faults(user):
    screen = user.app.screen
    yield from cut_words(user)
    if (view := getattr(screen, "view", None)) and view.display and view.page:
        yield from bad_headings(view.page)
        yield from bad_charts(view)
        if view.page.warnings and view.page.warnings[0].headline not in user.words and view.top == 0:
            yield "the gravest notice's headline is not shown"
    if isinstance(screen, AnalysisScreen):
        yield from dead_ends(user)
        # The command's text and the report show these.
        for page in screen.answer.pages if screen.answer and screen.tab == 0 else ():
            yield from bad_headings(page)


async def assert_no_faults(path, size=(80, 24), routes=WALKED, **look):
    found, pages = [], 0
    async with running(path, size=size, **look) as user:
        if len(user.app.screen_stack) > 1:
            await user.press("enter")
        async for name in every_page(user, routes):
            found += [f"{name}: {fault}" for fault in faults(user)]
            pages += 1
    assert not found, "\n".join(found)
    assert pages > 3 * len(routes)


@pytest.mark.slow
async def test_a_real_daily_record_with_warnings(stations):
    await assert_no_faults(stations / "KurandaRailwayStation.csv")


@pytest.mark.slow
async def test_a_yearly_sample_with_a_break_in_ascii():
    await assert_no_faults(Path("nile"), ascii_only=True)


@pytest.mark.slow
async def test_a_yearly_sample_with_dry_years_on_a_large_screen():
    routes = {name: WALKED[name] for name in ("frequency", "design", "event", "trend", "flood")}
    await assert_no_faults(Path("bombay-october"), (120, 40), routes)
