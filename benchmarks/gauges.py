"""An edit while 200 gauges are polled each second, and memory over 10,000 polls. Linux only.

    python benchmarks/gauges.py

The ship is the general cargo ship, with each tank divided into several. Every tank is being pumped.
"""

import gc
import os
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

import tomli_w
from console import console_in_a_terminal
from timing import report

from loadmaster import load_ship
from loadmaster.gauges.monitor import Monitor
from loadmaster.gauges.settings import load_settings

CHANNELS, POLLS, PARTS = 200, 10_000, 9


def write_ship(folder):
    shutil.copytree(
        load_ship("general-cargo").folder,
        folder,
        ignore=shutil.ignore_patterns("conditions", "built.toml", "geometry.toml"),
    )
    ship = tomllib.loads((folder / "ship.toml").read_text())
    ship["tanks"] = [tank | {"id": f"{tank['id']}-{part}"} for tank in ship["tanks"] for part in range(PARTS)]
    header, *lines = (line.split(",") for line in (folder / "tank_tables.csv").read_text().split())
    divided = [header.index(name) for name in ("volume_m3", "inertia_m4")]
    rows = [
        [
            f"{line[0]}-{part}",
            *(f"{float(cell) / PARTS}" if at in divided else cell for at, cell in enumerate(line) if at),
        ]
        for part in range(PARTS)
        for line in lines
    ]
    (folder / "tank_tables.csv").write_text("".join(",".join(row) + "\n" for row in [header, *rows]))
    with socket.create_server(("127.0.0.1", 0)) as free:
        source = {"id": "a", "protocol": "modbus-tcp", "host": "127.0.0.1", "port": free.getsockname()[1]}
    ids = [tank["id"] for tank in ship["tanks"][:CHANNELS]]
    channels = [
        {"source": "a", "tank": each, "measure": "percent", "register": 2 * at, "type": "float32"}
        for at, each in enumerate(ids)
    ]
    files = {
        "ship.toml": ship,
        "gauges.toml": {"format": 1, "simulated": True, "sources": [source], "channels": channels},
        "plans/fill.toml": {"format": 1, "condition": {}, "steps": [{"pump": {each: {"percent": 90} for each in ids}}]},
    }
    for name, data in files.items():
        (folder / name).write_text(tomli_w.dumps(data))


def until_ms(terminal, keys, marker):
    """The screen is never quiet, so the clock stops when the edit's own words have been written."""
    since, written = time.perf_counter(), b""
    os.write(terminal, keys)
    while marker not in written:
        assert time.perf_counter() < since + 30, written[-2000:]
        written += os.read(terminal, 1 << 16)
    return 1000 * (time.perf_counter() - since)


def edits_ms(folder):
    with console_in_a_terminal([folder], (80, 24), b"Undo") as (terminal, _):
        until_ms(terminal, b"\x05", b"ALARM")
        until_ms(terminal, b"50\r", b"typed:")
        found = []
        for _ in range(15):
            for key, marker in (b"\x1a", b"Undid"), (b"\x19", b"Redid"):
                time.sleep(0.37)
                found.append(until_ms(terminal, key, marker))
    return found


def blocks_held(folder):
    monitor = Monitor(ship := load_ship(folder), settings := load_settings(ship))
    reader, held = monitor.reader(settings.sources[0]), []
    for count in range(1, POLLS + 1):
        monitor.poll(settings.sources[0], reader)
        if count in (POLLS // 5, POLLS):
            gc.collect()
            held.append(sys.getallocatedblocks())
    assert all(each.reading.state == "live" for each in monitor.statuses())
    return held


def main(folder):
    write_ship(folder)
    command = [sys.executable, "-m", "loadmaster", "simulate", folder, "fill", "--step-seconds", "3000", "--restart"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as simulator:
        try:
            simulator.stdout.readline()
            found, (early, late) = edits_ms(folder), blocks_held(folder)
        finally:
            simulator.kill()
    edit_ms = statistics.median(found)
    report(
        [
            ("An edit, with 200 channels", f"{edit_ms:.0f} ms; slowest {max(found):.0f} ms", "150 ms", edit_ms <= 150),
            ("Blocks of memory, after 2,000 and 10,000 polls", f"{early:,}; {late:,}", "flat", late < 1.02 * early),
        ]
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["LOADMASTER_HOME"] = scratch
        main(Path(scratch, "ship"))
