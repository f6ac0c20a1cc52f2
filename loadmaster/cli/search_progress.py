"""A search's progress, on one line of the terminal."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import click

from loadmaster.planning.time_limit import TimeLimit

INTERVAL_S, WIDTH = 0.25, 60


@contextmanager
def showing_progress(time_limit: TimeLimit) -> Iterator[None]:
    """Shows what a search has reached, while it runs. Nothing is shown unless standard error is a terminal."""
    done = threading.Event()

    def show() -> None:
        while sys.stderr.isatty() and not done.wait(INTERVAL_S):
            click.echo(f"\r{time_limit.progress:{WIDTH}}", nl=False, err=True)
        if sys.stderr.isatty():
            click.echo(f"\r{'':{WIDTH}}\r", nl=False, err=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
