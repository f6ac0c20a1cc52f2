"""The progress of a build, on stderr."""

import sys
import threading
import time
from typing import Self

import click

BAR = 30
INTERVAL_S = 3.0


class BuildProgress:
    """Shows a bar on a terminal. Elsewhere it prints a line as each table is finished, and one every few seconds.

    Those come from a thread of their own, so that no step of the build has to make room for them.
    """

    def __init__(self) -> None:
        self._on_terminal, self._step = sys.stderr.isatty(), "hull: reading"
        self._started = self._last_line = time.monotonic()
        self._finished, self._thread = threading.Event(), threading.Thread(target=self._keep_reporting, daemon=True)

    def __enter__(self) -> Self:
        if not self._on_terminal:
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        if not self._on_terminal:
            self._thread.join()

    def show(self, name: str, share: float) -> None:
        """Takes a table's name and the fraction of it that is done."""
        if self._on_terminal:
            click.echo(f"\r{name:16} {'█' * round(BAR * share):░<{BAR}} {100 * share:3.0f} %", nl=share == 1, err=True)
        elif share == 1:
            self._step = "tables: checking"
            self._print(f"{name}: done")
        else:
            self._step = f"{name}: {100 * share:.0f} %" if share else f"{name}: working"

    def _keep_reporting(self) -> None:
        while not self._finished.wait(self._last_line + INTERVAL_S - time.monotonic()):
            if (now := time.monotonic()) >= self._last_line + INTERVAL_S:
                self._print(f"{self._step} ({now - self._started:.0f} s)")

    def _print(self, line: str) -> None:
        self._last_line = time.monotonic()
        click.echo(line, err=True)
