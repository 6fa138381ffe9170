"""Drive the application by keys and read its screen."""

import asyncio
import re
import time
from contextlib import asynccontextmanager

from textual import events
from textual.keys import _character_to_key, key_to_character

from rainbow_tui.tui.app import RainbowApp
from rainbow_tui.tui.terminal.typeahead import drain


class User:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    def send(self, *keys):
        """All at once, as a slow link delivers them."""
        for key in keys:
            name = _character_to_key(key) if len(key) == 1 else key
            self.app.post_message(events.Key(name, key if len(key) == 1 else key_to_character(key)))

    async def press(self, *keys):
        """Each key when the work started by the one before has ended."""
        for key in keys[:-1]:
            self.send(key)
            await self.settle(paint=False)
        self.send(*keys[-1:])
        await self.settle()

    async def type(self, text):
        self.send(*text)
        await self.settle()

    async def enter(self, text):
        """Replace the text of a prompt and accept it."""
        self.send("end", "ctrl+u", *text, "enter")
        await self.settle()

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self.settle()

    async def resize(self, width, height):
        await self.pilot.resize_terminal(width, height)
        await self.settle()

    async def settle(self, paint=True):
        """Wait for keys, messages, background work and, with `paint`, the layout."""
        app, deadline = self.app, time.monotonic() + 30
        while app.is_running and app.return_code is None:
            await self._drain()
            if not (app.typeahead.busy or any(screen.jobs for screen in app.screens)):
                if paint and app.screen_stack:
                    app.screen._on_timer_update()
                    await self._drain()
                    paint = False
                    continue
                return
            assert time.monotonic() < deadline, "the application never came to rest"
            await asyncio.sleep(0.002)

    async def _drain(self):
        """An application that has crashed handles no more messages, and must not be waited for."""
        draining = asyncio.ensure_future(drain(self.app))
        while not (await asyncio.wait([draining], timeout=1))[0]:
            if self.app.return_code is not None:
                draining.cancel()
                return
        draining.result()

    @property
    def strips(self):
        """Each row of the screen, with its styles."""
        return self.app.screen._compositor.render_update(True, self.app._background_screens).strips

    @property
    def lines(self):
        return ["".join(strip.text for strip in row).rstrip() for row in self.strips]

    @property
    def text(self):
        return "\n".join(self.lines)

    @property
    def words(self):
        """The screen as one line without borders and bars, to find a sentence that was wrapped."""
        return " ".join(re.sub("[│▲▼▀-▟]", " ", self.text).split())

    def line_with(self, text):
        found = [line for line in self.lines if text in line]
        assert found, f"{text!r} is not on the screen:\n{self.text}"
        return found[0]


@asynccontextmanager
async def running(path=None, size=(80, 24), **options):
    # As `App.run` does from Python 3.12, and `run_test` does not.
    asyncio.get_running_loop().set_task_factory(getattr(asyncio, "eager_task_factory", None))
    app = RainbowApp(path, **options)
    async with app.run_test(size=size) as pilot:
        user = User(app, pilot)
        await user.settle()
        yield user


def write_series(folder, values, description="Test station", first_year=1961):
    """A .DTA file; None is a missing year."""
    path = folder / "station.DTA"
    rows = [
        description,
        first_year,
        first_year + len(values) - 1,
        *(-999 if v is None else v for v in values),
    ]
    path.write_text("".join(f"{row}\n" for row in rows), encoding="utf-8")
    return path
