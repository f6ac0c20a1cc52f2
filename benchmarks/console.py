"""How soon the console appears, and how soon an edit is repainted. Linux only.

    python benchmarks/console.py SHIPS

SHIPS is a folder that holds sofia. The real command runs in a pseudo-terminal, and the clock stops at the last byte
that it writes.
"""

import contextlib
import fcntl
import os
import pty
import select
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path

from timing import report

F3, DOWN = b"\x1bOR", b"\x1b[B"
STARTS, EDITS = 5, 6
QUIET_S = 0.25


def painted_ms(terminal, since, marker=b""):
    """Until the marker has been written and the output has then stopped."""
    written, last = b"", since
    while select.select([terminal], [], [], QUIET_S if marker in written else 20)[0]:
        written, last = written + os.read(terminal, 1 << 16), time.perf_counter()
    assert marker in written, written[-2000:]
    return 1000 * (last - since)


def press(terminal, keys, marker=b""):
    since = time.perf_counter()
    os.write(terminal, keys)
    return painted_ms(terminal, since, marker)


@contextlib.contextmanager
def console_in_a_terminal(arguments, size, marker):
    """The terminal, once the marker is on it; and how long that took."""
    terminal, its_end = pty.openpty()
    fcntl.ioctl(its_end, termios.TIOCSWINSZ, struct.pack("4H", *size[::-1], 0, 0))
    with tempfile.TemporaryDirectory() as home:
        settings = os.environ | {"LOADMASTER_HOME": home, "TERM": "xterm-256color", "COLORTERM": "truecolor"}
        command, since = [sys.executable, "-m", "loadmaster", "open", *arguments], time.perf_counter()
        with subprocess.Popen(command, stdin=its_end, stdout=its_end, stderr=its_end, env=settings) as console:
            try:
                yield terminal, painted_ms(terminal, since, marker)
            finally:
                console.kill()


def session(sofia, *size):
    with tempfile.TemporaryDirectory() as scratch:
        # She is opened without her test conditions, since two of them differ and the console would ask about that.
        own = shutil.copytree(sofia, Path(scratch, "sofia"), ignore=shutil.ignore_patterns("conditions"))
        arguments, edits_ms = [own, sofia / "conditions/1-homogeneous-departure.toml"], []
        with console_in_a_terminal(arguments, size, b"Crew") as (terminal, start_ms):
            press(terminal, F3 + 3 * DOWN, b"Ballast")
            for edit in range(EDITS):
                press(terminal, b"%d" % (20 + edit))
                edits_ms.append(press(terminal, b"\r", b"GM "))
    return start_ms, edits_ms


def main(ships):
    rows = []
    for size in (80, 24), (200, 50):
        starts_ms, edits_ms = zip(*(session(ships / "sofia", *size) for _ in range(STARTS)), strict=True)
        edits_ms = [each for run in edits_ms for each in run]
        start_ms, edit_ms, name = statistics.median(starts_ms), statistics.median(edits_ms), "{} × {}".format(*size)
        rows.append((f"First screen, {name}", f"{start_ms:.0f} ms", "1500 ms", start_ms <= 1500))
        rows.append((f"An edit, {name}", f"{edit_ms:.0f} ms; slowest {max(edits_ms):.0f} ms", "150 ms", edit_ms <= 150))
    report(rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
