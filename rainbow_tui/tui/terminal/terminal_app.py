"""The look, input and output of an application on a terminal that may be far away, slow or old."""

import asyncio
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from rich.color import ColorSystem
from rich.console import COLOR_SYSTEMS, RenderableType
from rich.segment import Segment
from textual import events
from textual.actions import ActionParseResult
from textual.app import App
from textual.binding import Binding
from textual.dom import DOMNode
from textual.driver import Driver
from textual.filter import LineFilter, Monochrome, NoColor
from textual.screen import Screen

from rainbow_tui.engine.errors import RainbowError
from rainbow_tui.tui.terminal.looks import THEMES, AsciiFilter, TerminalLook
from rainbow_tui.tui.terminal.painter import Painter
from rainbow_tui.tui.terminal.typeahead import KeyHold, Typeahead

# A frame waits at most this long for the keys and work that would change it again.
_FRAME_PATIENCE_SECONDS = 0.25
# The Windows console garbles longer ones.
_LONGEST_WRITE = 8192
_NO_COLOUR, _ASCII = NoColor(), AsciiFilter()


def add_binding(node: DOMNode, binding: Binding) -> None:
    """Give one screen a key that its class does not have. Textual lets only the application do so."""
    node._bindings.key_to_bindings[binding.key] = [binding]


class TerminalApp(App[int], inherit_bindings=False):
    ENABLE_COMMAND_PALETTE = False
    ALLOW_SELECT = False
    look = TerminalLook()

    def __init__(self) -> None:
        super().__init__()
        self.animation_level = "none"
        self.typeahead = Typeahead(self, self.key_hold)
        self._painter = Painter(COLOR_SYSTEMS.get(self.console.color_system or "", ColorSystem.STANDARD))
        self.frame_is_out = threading.Event()
        """Clear while a frame is being made."""
        self.frame_is_out.set()
        self.work_ended = asyncio.Event()
        self._has_painted = False
        self._styled_in: str | None = None
        self._next_frame: asyncio.Task[None] | None = None
        for theme in THEMES.values():
            self.register_theme(theme)

    def key_hold(self) -> KeyHold | None:
        """Describe the work that keys must wait for, if there is any."""
        return None

    def after_first_frame(self) -> None:
        pass

    def before_key(self) -> None:
        pass

    def show_error(self, error: Exception) -> None:
        raise error

    def call_showing_errors(self, act: Callable[[], object]) -> None:
        try:
            act()
        except RainbowError as error:
            self.show_error(error)

    async def run_action(
        self,
        action: "str | ActionParseResult",
        default_namespace: DOMNode | None = None,
        namespaces: Mapping[str, DOMNode] | None = None,
    ) -> bool:
        """Run a key's action, and show the user any RainbowError that it raises."""
        try:
            return await super().run_action(action, default_namespace, namespaces)
        except RainbowError as error:
            self.show_error(error)
            return True

    def set_look(self, look: TerminalLook) -> None:
        self.look = look
        self.theme = look.theme
        if self._styled_in is None:
            self.stylesheet.set_variables(self.get_css_variables())
            self._styled_in = look.theme
        if set_mouse_reporting := getattr(self._driver, "set_mouse_reporting", None):
            set_mouse_reporting(not look.lite)
        for screen in self.screen_stack:
            for widget in screen.walk_children(with_self=True):
                widget.refresh(layout=True)

    def refresh_css(self, animate: bool = True) -> None:
        """Reload the styles only if the theme has changed. Textual would parse them twice at the start."""
        if self.theme != self._styled_in:
            self._styled_in = self.theme
            super().refresh_css(animate)

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from rainbow_tui.tui.terminal.posix_driver import PosixDriver

        return PosixDriver

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = [one for one in super().get_line_filters() if not isinstance(one, Monochrome | NoColor)]
        if not self.look.colour:
            filters.append(_NO_COLOUR)
        return [*filters, _ASCII] if self.look.ascii_only else filters

    async def on_event(self, event: events.Event) -> None:
        """Make typed keys wait their turn, redraw after a resize, and pass other events on."""
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            if not self.typeahead.admits(event):
                return
            self.before_key()
            self._schedule_frame()
        if isinstance(event, events.Resize | Driver.SignalResume):
            self.action_redraw()
        # Losing the window's focus would blur the widget and repaint it, on a link that should be idle.
        if not isinstance(event, events.AppBlur):
            await super().on_event(event)

    def lay_out_now(self) -> None:
        """Lay the screen out at once, and not at Textual's next tick, a sixtieth of a second away."""
        self.screen._on_timer_update()

    def action_redraw(self) -> None:
        self._painter.forget_screen()
        self.refresh()

    def _display(self, screen: Screen[Any], renderable: RenderableType | None) -> None:
        """Replace Textual's own painting with a request for a frame."""
        if renderable is not None:
            self._schedule_frame()

    def _schedule_frame(self) -> None:
        if not self.is_headless and self._next_frame is None:
            self.frame_is_out.clear()
            self._next_frame = asyncio.create_task(self._paint_frame_when_idle())

    async def _paint_frame_when_idle(self) -> None:
        # From Python 3.12 Textual's tasks start at once: this one must not end before it is noted as due.
        await asyncio.sleep(0)
        deadline = time.monotonic() + _FRAME_PATIENCE_SECONDS
        while (self.typeahead.busy or self.key_hold()) and time.monotonic() < deadline:
            # Each look takes the interpreter from the work, so work says when it has ended.
            self.work_ended.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(0.03 if self.key_hold() else 0.002):
                    await self.work_ended.wait()
        try:
            if rows := self._render_frame():
                self._send_frame_to_terminal(rows)
        except Exception as error:
            self._handle_exception(error)
        self._next_frame = None
        self.frame_is_out.set()

    def _send_frame_to_terminal(self, rows: Sequence[Sequence[Segment]]) -> None:
        if self._driver and (output := self._painter.paint(rows)):
            self._begin_update()
            for start in range(0, len(output), _LONGEST_WRITE):
                self._driver.write(output[start : start + _LONGEST_WRITE])
            self._end_update()
            self._driver.flush()
        if not self._has_painted:
            self._has_painted = True
            self.after_first_frame()

    def _render_frame(self) -> list[list[Segment]] | None:
        """Return the screen's rows, or None if it is not ready, in which case it asks again later."""
        if not (self._running and self.screen_stack and self.screen.is_mounted) or self._batch_count:
            return None
        self.lay_out_now()
        if self.screen._compositor.size != self.size:
            return None
        update: Any = self.screen._compositor.render_update(True, self._background_screens)
        return [[segment for strip in row for segment in strip] for row in update.strips]
