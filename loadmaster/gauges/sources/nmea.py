"""NMEA 0183 XDR sentences, from a serial port or a TCP connection."""

import re
import socket
import time
from collections.abc import Iterator, Mapping
from functools import reduce
from operator import xor
from typing import NamedTuple

import serial

from loadmaster.gauges.settings import Channel, Source
from loadmaster.gauges.sources.poll import TIMEOUT_S, Poll, Sample, text_sample

LONGEST_LINE, MOST_BYTES, SILENT_S = 1024, 1 << 20, 10.0
_KINDS = {"volume_m3": ("V,M",), "percent": ("E,P", "V,P"), "temperature_c": ("C,C",), "heel_deg": ("A,D",)}


class Group(NamedTuple):
    type: str
    value: str
    unit: str
    name: str


def groups_in(line: bytes) -> list[Group]:
    """The readings of one XDR sentence. There are none unless its checksum is right and every group is whole."""
    found = re.search(rb"\$([A-Z0-9]{2}XDR,[ -#%-)+-~]*)\*([0-9A-Fa-f]{2})\s*$", line)
    if not found or reduce(xor, found[1]) != int(found[2], 16):
        return []
    fields = [each.strip() for each in found[1].decode("ascii").split(",")[1:]]
    return [] if len(fields) % 4 else [Group(*fields[at : at + 4]) for at in range(0, len(fields), 4)]


class NmeaReader:
    def __init__(self, source: Source, channels: Mapping[int, Channel], listen_s: float) -> None:
        self._source, self._channels, self._listen_s = source, channels, listen_s
        self.has_heartbeat = source.heartbeat_name is not None
        self._link: socket.socket | serial.Serial | None = None
        self._rest, self._heard = b"", 0.0

    def poll(self) -> Poll:
        poll, latest = Poll(problem="nothing is heard from it"), dict[str, dict[str, Group]]()
        try:
            for group in (group for line in self._lines() for group in groups_in(line)):
                latest.setdefault(group.name, {})[f"{group.type},{group.unit}"] = group
        except OSError:
            self.close()
            poll.problem = f"no connection to {self._source.host or self._source.serial_port}"
        for at, channel in self._channels.items():
            own, kinds = (
                latest.get(channel.name or "", {}),
                (channel.xdr,) if channel.xdr else _KINDS.get(channel.measure, ("D,M",)),
            )
            if right := next((own[kind] for kind in kinds if kind in own), None):
                poll.samples[at] = text_sample(right.value)._replace(raw=",".join(right[:3])[:30])
            elif other := next((kind for kind in own if kind[:1] == kinds[0][:1]), None):
                poll.samples[at] = Sample(
                    ",".join(own[other][:3])[:30], None, f"it is sent as {other[:9]}, and not {kinds[0]}"
                )
        poll.heartbeat = next(
            (each.value for each in latest.get(self._source.heartbeat_name or "\n", {}).values()), None
        )
        return poll

    def close(self) -> None:
        link, self._link, self._rest = self._link, None, b""
        if link:
            link.close()

    def _lines(self) -> Iterator[bytes]:
        """The whole lines that arrive within the time of one poll."""
        link, end, size = self._link or self._open(), time.monotonic() + self._listen_s, 0
        while time.monotonic() < end and size < MOST_BYTES:
            try:
                data = link.recv(4096) if isinstance(link, socket.socket) else link.read(4096)
            except TimeoutError:
                # A sender that lost its power never closes the connection.
                if time.monotonic() - self._heard > SILENT_S:
                    raise
                continue
            if not data and isinstance(link, socket.socket):
                raise ConnectionError
            *lines, rest = re.split(rb"[\r\n]", self._rest + data)
            self._rest, self._heard, size = rest[-LONGEST_LINE:], time.monotonic(), size + len(data)
            yield from (line for line in lines if len(line) <= LONGEST_LINE)

    def _open(self) -> socket.socket | serial.Serial:
        source, wait_s = self._source, min(self._listen_s, 0.1)
        if source.host:
            self._link = socket.create_connection((source.host, source.port or 0), TIMEOUT_S)
            self._link.settimeout(wait_s)
        else:
            parity = (source.parity or "none")[0].upper()
            self._link = serial.Serial(source.serial_port, source.baud or 4800, 8, parity, source.stop_bits, wait_s)
        self._heard = time.monotonic()
        return self._link
