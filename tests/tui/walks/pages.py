"""Lead the application through every page of every screen, by keys."""

from rainbow_tui.tui.screens.common.analysis_screen import AnalysisScreen
from rainbow_tui.tui.screens.common.destinations import APPLICATIONS, DESTINATIONS
from rainbow_tui.tui.screens.common.tabbed import TabbedScreen
from rainbow_tui.tui.widgets.dialogs import Dialog

ROUTES = {
    **{name: [place.key] for name, place in DESTINATIONS.items() if place.key},
    **{name: [DESTINATIONS["applications"].key, place.key] for name, place in APPLICATIONS.items()},
}
# These keys, or else x for a sample, give a screen what it asks for, so that its results are seen too.
ANSWERS = {"storm": ["enter", "end", "enter"]}


async def every_page(user, routes=ROUTES):
    """Yield the name of each page while it is on the screen. The walk starts and ends on the main menu."""
    app = user.app
    yield "main menu"
    for name, keys in routes.items():
        if not DESTINATIONS[name].applies(app.document):
            continue
        document = app.document
        await user.press(*keys)
        async for page in _pages_of_screen(user):
            yield f"{name} {page}"
        if isinstance(screen := app.screen, AnalysisScreen) and screen.failure:
            await user.press(*ANSWERS.get(name, ["x"]))
            async for page in _pages_of_screen(user):
                yield f"{name}, answered, {page}"
        while len(app.screen_stack) > 1:
            await user.press("escape")
        app.set_document(document)


async def _pages_of_screen(user):
    if isinstance(user.app.screen, Dialog):
        yield "dialog"
        await user.press("escape")
    screen = user.app.screen
    if not isinstance(screen, TabbedScreen):
        yield ""
        return
    for number in range(1, len(screen.TABS) + 1):
        await user.press(str(number))
        yield str(number)
        for view in screen.page_spec.other_views if isinstance(screen, AnalysisScreen) else ():
            await user.press("v")
            yield f"{number}, {view}"
