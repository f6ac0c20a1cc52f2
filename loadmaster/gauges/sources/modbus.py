"""Modbus TCP and RTU, by functions 3 and 4."""

import logging
import struct
from collections.abc import Iterator, Mapping, Sequence

from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from pymodbus.exceptions import ModbusException

from loadmaster.gauges.settings import Channel, Source, Table
from loadmaster.gauges.sources.poll import TIMEOUT_S, Poll, Sample

USUAL_PORT, MOST_REGISTERS = 502, 125
FAULT_CODES = {
    "uint16": (0xFFFF, 0x1_0000 - 9999),
    "int16": (0x7FFF, -0x8000),
    "uint32": (0xFFFF_FFFF,),
    "int32": (2**31 - 1, -(2**31)),
}

_FORMATS = {"uint16": ">H", "int16": ">h", "uint32": ">I", "int32": ">i", "float32": ">f"}
_FUNCTIONS = {"holding": 3, "input": 4}

Device = tuple[int, Table]
Span = tuple[int, int]
"""The first register, and how many."""

# It would write its errors over the console. Each one reaches the officer as a channel's problem.
logging.getLogger("pymodbus").addHandler(logging.NullHandler())
logging.getLogger("pymodbus").propagate = False


def device_of(source: Source, channel: Channel) -> Device:
    return source.unit if channel.unit is None else channel.unit, channel.table or source.table


def decode(channel: Channel, registers: Sequence[int]) -> float:
    words = registers if channel.word_order == "big" else registers[::-1]
    number: float = struct.unpack(
        _FORMATS[channel.type], b"".join(each.to_bytes(2, channel.byte_order) for each in words)
    )[0]
    return number


def encode(channel: Channel, number: float) -> list[int]:
    data = struct.pack(_FORMATS[channel.type], number if channel.type == "float32" else round(number))
    words = [int.from_bytes(data[at : at + 2], channel.byte_order) for at in range(0, len(data), 2)]
    return words if channel.word_order == "big" else words[::-1]


class ModbusReader:
    def __init__(self, source: Source, channels: Mapping[int, Channel]) -> None:
        self._source, self._channels = source, channels
        self.has_heartbeat = source.heartbeat_register is not None
        self._spans: dict[Device, set[Span]] = {}
        if source.heartbeat_register is not None:
            self._spans[source.unit, source.table] = {(source.heartbeat_register, 1)}
        for channel in channels.values():
            own = self._spans.setdefault(device_of(source, channel), set())
            own.add((channel.address or 0, channel.size))
            own.update([] if channel.status_register is None else [(channel.status_register, 1)])
        framer = FramerType.RTU if source.protocol == "modbus-rtu" else FramerType.SOCKET
        self._client: ModbusTcpClient | ModbusSerialClient
        if source.host:
            port = source.port or USUAL_PORT
            self._client = ModbusTcpClient(source.host, port=port, framer=framer, timeout=TIMEOUT_S, retries=0)
        else:
            self._client = ModbusSerialClient(
                source.serial_port or "",
                baudrate=source.baud or 19_200,
                parity=(source.parity or "even")[0].upper(),
                stopbits=source.stop_bits,
                timeout=TIMEOUT_S,
                retries=0,
            )

    def poll(self) -> Poll:
        poll, read = Poll(), dict[tuple[Device, int], int | str]()
        for device, spans in self._spans.items():
            if not self._client.connect():
                poll.problem = f"no connection to {self._source.host or self._source.serial_port}"
                break
            try:
                for block in _blocks(spans):
                    read |= {(device, address): each for address, each in self._read(device, block)}
            except (ModbusException, OSError):
                self.close()  # or a late reply could be taken for the next one
                poll.problem = "it does not answer, or its answer cannot be read"
        for at, channel in self._channels.items():
            if sample := _sample(channel, device_of(self._source, channel), read):
                poll.samples[at] = sample
        beat = read.get(((self._source.unit, self._source.table), self._source.heartbeat_register or 0))
        poll.heartbeat = beat if self.has_heartbeat and isinstance(beat, int) else None
        return poll

    def close(self) -> None:
        self._client.close()  # type: ignore[no-untyped-call]

    def _read(self, device: Device, block: list[Span]) -> Iterator[tuple[int, int | str]]:
        """Each register of a block, or why it has no value. One wrong address spoils a block, so that is then split."""
        (unit, table), first = device, block[0][0]
        count = max(start + size for start, size in block) - first
        ask = self._client.read_holding_registers if table == "holding" else self._client.read_input_registers
        reply = ask(first, count=count, device_id=unit)
        values: Sequence[int | str] = reply.registers
        if reply.isError() and len(block) > 1 and reply.exception_code == 2:
            for half in block[: len(block) // 2], block[len(block) // 2 :]:
                yield from self._read(device, half)
            return
        if reply.isError():
            values = [f"the device refuses it, with code {reply.exception_code}"] * count
        elif len(values) != count or reply.function_code != _FUNCTIONS[table]:
            values = [f"the reply has {len(values)} registers for {count}, or is of another kind"] * count
        yield from enumerate(values, first)


def _blocks(spans: set[Span]) -> list[list[Span]]:
    """Runs of registers with no gap, since a device refuses an address that it does not have."""
    blocks: list[list[Span]] = []
    for start, size in sorted(spans):
        joins = blocks and start <= sum(blocks[-1][-1]) and start + size - blocks[-1][0][0] <= MOST_REGISTERS
        blocks += [[*blocks.pop(), (start, size)]] if joins else [[(start, size)]]
    return blocks


def _sample(channel: Channel, device: Device, read: Mapping[tuple[Device, int], int | str]) -> Sample | None:
    addresses = [(channel.address or 0) + at for at in range(channel.size)]
    addresses += [] if channel.status_register is None else [channel.status_register]
    found = [read.get((device, address)) for address in addresses]
    if problem := next((each for each in found if isinstance(each, str)), None):
        return Sample("", None, problem)
    if len(words := [each for each in found if isinstance(each, int)]) < len(found):
        return None
    own, raw = words[: channel.size], " ".join(f"{each:04X}" for each in words)
    number, swapped = decode(channel, own), decode(channel, own[::-1]) if own[1:] else None
    if channel.status_register is not None and words[-1] & channel.status_mask != channel.status_good:
        return Sample(raw, number, f"its status is {words[-1]:04X}")
    smallest = 1e-3 if swapped is not None and 0.1 < swapped < 1e5 else 1e-6
    if channel.type == "float32" and 0 < abs(number) < smallest:  # it would pass for an empty tank
        return Sample(raw, number, "its words seem swapped: check word_order")
    return Sample(raw, number, "it sends a fault code" * (number in FAULT_CODES.get(channel.type, ())), swapped)
