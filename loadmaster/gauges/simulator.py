"""A Modbus server on 127.0.0.1 that stands in for her gauges, and plays a plan through them."""

import asyncio
import contextlib
import math
import struct
import time
from collections.abc import Callable
from typing import get_args

import numpy as np
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from loadmaster.engine.loading.oil import oil_in
from loadmaster.evaluation import evaluate_intact
from loadmaster.gauges.settings import Channel, Settings
from loadmaster.gauges.sources.modbus import FAULT_CODES, USUAL_PORT, device_of, encode
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError, LoadmasterError, suggest
from loadmaster.model.gauges import LEVELS, Sensed
from loadmaster.model.plan import Plan
from loadmaster.model.result import IntactResult
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import known
from loadmaster.planning.voyage.check_plan import planned_steps

LOOPBACK, TICK_S = "127.0.0.1", 0.25
FAULTS = {
    "stuck": "the tank's gauge stays at its value",
    "code": "it sends a fault code, or NaN",
    "zero": "it sends 0",
    "swapped": "its two registers change places",
    "status": "its status says that it is bad",
    "ok": "it works again",
}
ALL = "all"
"""In place of a tank: every gauge, and the heartbeat too."""


class Simulator:
    def __init__(self, ship: Ship, settings: Settings, plan: Plan, start: Condition) -> None:
        sources = [each for each in settings.sources if each.protocol == "modbus-tcp" and each.host == LOOPBACK]
        if not settings.simulated or len(sources) < len(settings.sources):
            raise LoadmasterError(
                f"Simulated readings must never be taken for real ones. In a copy of her folder, give gauges.toml"
                f' simulated = true, and give every source protocol = "modbus-tcp" and host = "{LOOPBACK}".'
            )
        self.ship, self.settings, self._start = ship, settings, start
        self.paths = [path for path in planned_steps(evaluate_intact(ship, start), plan).paths if path.moves]
        self.faults: dict[str, str] = {}
        self.steps_done = 0.0
        self._registers: dict[tuple[int, int, int, int], int] = {}
        """By port, unit, function and address."""
        self._beats = 0

    def set_fault(self, text: str) -> None:
        """Takes a text such as CT2P=stuck."""
        name, _, fault = text.replace("=", " ").strip().rpartition(" ")
        names = [ALL, *(each.tank or each.measure for each in self.settings.channels)]
        for word, known_words in (name.strip(), names), (fault, FAULTS):
            if word not in known_words:
                raise EntryError(
                    "", f'"{word}" is not known. Write it like {names[1]}=stuck. {suggest(word, known_words)}'
                )
        self.faults = ({} if name == ALL else self.faults) | {name.strip(): fault}

    async def serve(self, step_s: float, each_tick: Callable[[], None]) -> None:
        """Runs until it is cancelled. At the plan's end she stays as she is."""
        self._fill()
        servers = [self._server(port) for port in {key[0] for key in self._registers}]
        try:
            for server in servers:
                try:
                    await server.serve_forever(background=True)
                except (OSError, RuntimeError):
                    raise LoadmasterError("Its port is in use. Is another simulator running?") from None
            last = time.monotonic()
            while True:
                each_tick()
                await asyncio.sleep(TICK_S)
                then, last = last, time.monotonic()
                self.steps_done = min(self.steps_done + (last - then) / step_s, len(self.paths))
                self._fill()
        finally:
            for server in servers:
                with contextlib.suppress(Exception):
                    await server.shutdown()  # type: ignore[no-untyped-call]

    def _server(self, port: int) -> ModbusTcpServer:
        def device(unit: int) -> SimDevice:
            async def answer(
                function: int, first: int, address: int, count: int, registers: list[int], _: object
            ) -> None:
                for at in range(address, min(address + count, first + len(registers))):
                    registers[at - first] = self._registers.get((port, unit, function, at), 0)

            addresses = sorted({key[3] for key in self._registers if key[:2] == (port, unit)})
            return SimDevice(
                unit, [SimData(at, datatype=DataType.REGISTERS, readonly=True) for at in addresses], action=answer
            )

        units = {key[1] for key in self._registers if key[0] == port}
        return ModbusTcpServer([device(unit) for unit in units], address=(LOOPBACK, port))

    def _fill(self) -> None:
        at = min(int(self.steps_done), len(self.paths) - 1)
        result = evaluate_intact(self.ship, self.paths[at].at(self.steps_done - at) if self.paths else self._start)
        self._beats += self.faults.get(ALL) != "stuck"
        for source in self.settings.sources:
            port = source.port or USUAL_PORT
            if source.heartbeat_register is not None:
                self._registers[port, source.unit, 3 + (source.table == "input"), source.heartbeat_register] = (
                    self._beats % 65_536
                )
            for channel in self.settings.channels_of(source).values():
                (unit, table), fault = (
                    device_of(source, channel),
                    self.faults.get(channel.tank or channel.measure) or self.faults.get(ALL),
                )
                device = port, unit, 3 + (table == "input")
                if fault != "stuck" or (*device, channel.address) not in self._registers:
                    words = _words(channel, _true_value(channel, result), fault)
                    self._registers |= {(*device, at): each for at, each in enumerate(words, channel.address or 0)}
                if channel.status_register is not None:
                    others = self._registers.get((*device, channel.status_register), 0) & ~channel.status_mask
                    own = channel.status_good ^ channel.status_mask * (fault == "status")
                    self._registers[*device, channel.status_register] = others | own


def _words(channel: Channel, value: float | None, fault: str | None) -> list[int]:
    code = FAULT_CODES.get(channel.type, (math.nan,))[0]
    number = (
        code if value is None or fault == "code" else 0 if fault == "zero" else (value - channel.offset) / channel.scale
    )
    try:
        words = encode(channel, number)
    except (struct.error, OverflowError):
        words = encode(channel, code)
    return words[::-1] if fault == "swapped" else words


def _true_value(channel: Channel, result: IntactResult) -> float | None:
    ship, position = result.figures.ship, known(result.figures.position)
    if channel.tank is None:
        keel_m = ship.particulars.keel_thickness_m
        drafts_m = [position.draft_at(x_m) + keel_m if position else None for x_m in ship.drafts_read_x_m]
        return dict(
            zip(get_args(Sensed), (*drafts_m, result.heel_to_starboard_deg, result.trim_by_stern_m), strict=True)
        )[channel.measure]
    state = next(each for each in result.figures.loading.tanks if each.space.id == channel.tank)
    if channel.measure not in LEVELS:
        oil = (fill := result.figures.condition.tanks.get(channel.tank)) and oil_in(fill, state.grade)
        return oil.temperature_c if oil else 15.0
    if channel.corrected and state.space.is_corrected and channel.measure in ("sounding_m", "ullage_m"):
        table = state.space.table
        return float(
            np.interp(
                state.volume_m3,
                table.gauge_volumes_m3,
                (channel.measure == "ullage_m" and table.ullages_m) or table.soundings_m,
            )
        )
    value: float | None = getattr(state, channel.measure)
    return value
