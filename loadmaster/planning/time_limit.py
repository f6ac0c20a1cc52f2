"""A time limit for a long calculation, which can also be cancelled."""

import math
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

DEFAULT_SECONDS = 20.0


class CancelledError(Exception):
    """The answer is no longer wanted."""


class TimeLimit:
    """A deadline that long calculations check as they run. `cancel` may be called from another thread."""

    def __init__(self, seconds: float = math.inf) -> None:
        self._end, self.cancelled = time.monotonic() + seconds, False
        self.progress = ""
        """What the calculation has reached, in words, for whoever waits for it."""

    def cancel(self) -> None:
        self.cancelled = True

    def raise_if_cancelled(self) -> None:
        if self.cancelled:
            raise CancelledError

    def unless_cancelled(self, work: Callable[[], T]) -> T | None:
        """What `work` returns, or None if it is cancelled."""
        try:
            return work()
        except CancelledError:
            return None

    @property
    def left_s(self) -> float:
        """The seconds that remain, down to 0. Raises `CancelledError` once cancelled."""
        self.raise_if_cancelled()
        return max(self._end - time.monotonic(), 0.0)
