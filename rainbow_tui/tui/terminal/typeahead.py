"""Keys typed ahead reach the screen that the earlier keys lead to.

Textual routes a key the moment it arrives. On a slow link keys come in bursts, and all of a burst would go
to the widget that had the focus before the first was handled. Here each waits for the one before it.
"""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Collection
from typing import NamedTuple

from textual import events
from textual.app import App

InputEvent = events.Key | events.Paste

# After this long a wait, the user sees that work is running, and these keys mean "stop".
_PATIENCE_SECONDS = 1.0
_QUIT_KEYS = ("ctrl+q", "ctrl+c")


class KeyHold(NamedTuple):
    """This describes work that typed keys must wait for."""

    since: float
    ways_out: Collection[str]
    """These keys, for Back and Help, wait only a moment."""
    can_be_left: bool
    """If so, they wait only for the keys that were typed before them."""


class Typeahead:
    def __init__(self, app: App[int], hold: Callable[[], KeyHold | None]) -> None:
        self._app, self._hold = app, hold
        self._waiting: deque[InputEvent] = deque()
        self._released: InputEvent | None = None
        self._feeder: asyncio.Task[None] | None = None

    @property
    def busy(self) -> bool:
        """Tell whether typed keys are still being delivered."""
        return self._feeder is not None and not self._feeder.done()

    def admits(self, event: InputEvent) -> bool:
        """Tell whether it is this key's turn. If not, queue it to be posted again when it is."""
        if event is self._released:
            return True
        self._waiting.append(event)
        if not self.busy:
            self._feeder = asyncio.create_task(self._deliver_waiting_keys())
        return False

    async def _deliver_waiting_keys(self) -> None:
        await drain(self._app)
        while self._waiting and self._app.is_running:
            if (hold := self._hold()) is None or self._skip_to_way_out(hold):
                self._released = self._waiting.popleft()
                self._app.post_message(self._released)
            else:
                await asyncio.sleep(0.003)
                if self._hold() is not None:
                    continue
            await drain(self._app)

    def _skip_to_way_out(self, hold: KeyHold) -> bool:
        """Tell whether a waiting key need wait no longer, and if so drop the keys that are ahead of it."""
        ways_out = (*hold.ways_out, *_QUIT_KEYS)
        places = (
            i for i, each in enumerate(self._waiting) if isinstance(each, events.Key) and each.key in ways_out
        )
        place = next(places, None)
        if place is None:
            return False
        if not (place == 0 and hold.can_be_left) and time.monotonic() - hold.since < _PATIENCE_SECONDS:
            return False
        # The keys ahead were meant for a result that the user no longer waits for.
        for _ in range(place):
            self._waiting.popleft()
        return True


async def drain(app: App[int]) -> None:
    """Wait until the application and its top screen have handled every message, and those they caused."""
    quiet_rounds = 0
    for _ in range(50):
        reached = asyncio.Event()
        if not app.call_later(reached.set):
            return
        await reached.wait()
        await asyncio.sleep(0)
        nodes = [node for screen in app.screen_stack[-1:] for node in screen.walk_children(with_self=True)]
        busy = any(pump.message_queue_size or not pump.is_running for pump in (app, *nodes))
        quiet_rounds = 0 if busy else quiet_rounds + 1
        if quiet_rounds == 3:
            return
