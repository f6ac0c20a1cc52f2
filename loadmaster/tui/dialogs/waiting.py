"""A dialog that waits for a long calculation, which the officer can cancel."""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from textual.app import ComposeResult
from textual.widgets import Static

from loadmaster.model.errors import LoadmasterError
from loadmaster.planning.time_limit import TimeLimit
from loadmaster.tui.dialogs.basic import Dialog
from loadmaster.tui.interface import ConsoleScreen
from loadmaster.tui.widgets.report_text import plain

T = TypeVar("T")


class _Waiting(Dialog[bool]):
    def __init__(self, title: str, task: "asyncio.Future[object]", time_limit: TimeLimit) -> None:
        super().__init__(title)
        self._awaited, self._time_limit = task, time_limit

    def contents(self) -> ComposeResult:
        yield Static(id="progress")
        yield Static("Calculating… Esc cancels", classes="keys")

    def on_mount(self) -> None:
        self.set_interval(0.05, self._leave_if_done)

    def _leave_if_done(self) -> None:
        if self._awaited.done() and self.is_active:
            self.dismiss(True)
        elif self._time_limit.progress:
            self.query("#progress").first(Static).update(plain(self._time_limit.progress))


async def wait_for(screen: ConsoleScreen, title: str, time_limit: TimeLimit, work: Callable[[], T]) -> T | None:
    """The result of `work`, which runs in another thread behind a dialog. None if the officer cancels."""

    def caught() -> T | LoadmasterError | None:
        try:
            return time_limit.unless_cancelled(work)
        except LoadmasterError as error:
            return error

    task = asyncio.ensure_future(asyncio.to_thread(caught))
    try:
        finished = await screen.dialog(_Waiting(title, task, time_limit))  # type: ignore[arg-type]
    finally:
        time_limit.cancel()
    if not finished:
        screen.show("Cancelled. Nothing is changed.")
        return None
    if isinstance(answer := task.result(), LoadmasterError):
        raise answer
    return answer
