"""Keys in the order in which they were typed, each going where the one before left the cursor.

Textual hands a key to whatever has the focus as it arrives. On a slow computer, a figure typed straight after F3
would then land on the cargo page, and two fields typed quickly would run into one.
"""

import asyncio
import time

from textual import events
from textual.app import App

PATIENCE_S = 1.0
"""No key waits longer than this for the one before it."""
QUIET_TURNS = 4


class OrderedKeysApp(App[None]):
    def __init__(self) -> None:
        super().__init__()
        self.typed: asyncio.Queue[events.Event] = asyncio.Queue()
        self._admitted: events.Event | None = None

    def between_screens(self) -> bool:
        """Whether a dialog is on its way, so that the next key belongs to it."""
        return False

    def on_load(self) -> None:
        self.run_worker(self._admit_keys(), "keys")

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded and event is not self._admitted:
            self.typed.put_nowait(event)
        else:
            await super().on_event(event)

    async def _admit_keys(self) -> None:
        while True:
            event = await self.typed.get()
            await self._settle()
            self._admitted = event
            self.post_message(event)
            await self._settle()
            self.typed.task_done()

    async def _settle(self) -> None:
        quiet, deadline = 0, time.monotonic() + PATIENCE_S
        while quiet < QUIET_TURNS and time.monotonic() < deadline:
            busy = not self.screen_stack or self.between_screens() or self._has_messages()
            quiet = 0 if busy else quiet + 1
            await asyncio.sleep(0.001 if busy else 0)

    def _has_messages(self) -> bool:
        """Along the path that a key takes, from the focused widget up to the application."""
        return any(node.message_queue_size for node in (self.focused or self.screen).ancestors_with_self)
