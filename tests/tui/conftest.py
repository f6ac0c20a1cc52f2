import asyncio

import pytest
from textual import events

from loadmaster.editing.session import Session
from loadmaster.tui.app import Console


class Officer:
    """Works the console by keystroke, and reads the screen."""

    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app
        self.keys = 0

    @property
    def session(self):
        return self.app.main.session

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def press(self, *keys):
        self.keys += len(keys)
        for key in keys:
            if key.isalnum() and len(key) == 1:  # the pilot would wait for the processor to be idle after each
                self.app.typed.put_nowait(events.Key(key, key))
            else:
                await self.app.typed.join()
                await self.pilot.press(key)
        await self.app.typed.join()
        await self.pilot.pause()

    async def fill_in(self, *texts):
        """Types each text, with Enter after it."""
        for text in texts:
            await self.press(*text, "enter")

    async def accept(self, *texts):
        """Fills in the first fields of a form, and accepts it."""
        await self.fill_in(*texts[:-1])
        await self.press(*"".join(texts[-1:]), "ctrl+s")

    async def sees(self, text):
        """Waits for work in the background."""
        for _ in range(600):
            if text in self.screen:
                return
            await self.pilot.pause(0.05)
        pytest.fail(f"{text!r} is not on the screen:\n{self.screen}")


@pytest.fixture
def console(ship):
    """Runs a story in a console that has a session, or a condition of the box, open."""

    def play(start, story, size=(80, 24)):
        async def played():
            app = Console(start if isinstance(start, Session) else Session(ship, start))
            async with app.run_test(size=size) as pilot:
                await pilot.pause()
                await story(Officer(pilot))

        asyncio.run(played())

    return play
