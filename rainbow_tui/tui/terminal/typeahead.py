"""Keys typed ahead reach the screen that the earlier keys lead to.

Textual routes a key the moment it arrives. On a slow link keys come in bursts, and all of a burst would go
to the widget that had the focus before the first was handled. Here each waits for the one before it.
"""

import asyncio
import time
from collections import deque
from collections.abc import Callable

from textual import events
from textual.app import App

InputEvent = events.Key | events.Paste

# After this long a wait, the user sees that work is running, and these keys mean "stop".
_PATIENCE_SECONDS = 1.0
_INTERRUPTS = ("escape", "ctrl+q", "ctrl+c")


class Typeahead:
    def __init__(self, app: App[int], held_since: Callable[[], float | None]) -> None:
        self._app, self._held_since = app, held_since
        self._waiting: deque[InputEvent] = deque()
        self._released: InputEvent | None = None
        self._feeder: asyncio.Task[None] | None = None
        self._interrupted = False

    @property
    def busy(self) -> bool:
        """Tell whether typed keys are still being delivered."""
        return self._feeder is not None and not self._feeder.done()

    def admits(self, event: InputEvent) -> bool:
        """Tell whether it is this key's turn. If not, queue it to be posted again when it is."""
        if event is self._released:
            return True
        since = self._held_since()
        impatient = since is not None and time.monotonic() - since > _PATIENCE_SECONDS
        if impatient and isinstance(event, events.Key) and event.key in _INTERRUPTS:
            # The keys that wait were meant for a result that will not come.
            self._waiting.clear()
            self._interrupted = True
        self._waiting.append(event)
        if not self.busy:
            self._feeder = asyncio.create_task(self._deliver_waiting_keys())
        return False

    async def _deliver_waiting_keys(self) -> None:
        await drain(self._app)
        while self._waiting and self._app.is_running:
            if self._held_since() is None or self._interrupted:
                self._interrupted, self._released = False, self._waiting.popleft()
                self._app.post_message(self._released)
            else:
                await asyncio.sleep(0.003)
                if self._held_since() is not None:
                    continue
            await drain(self._app)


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
