"""The Gauges page: each reading with its state and its age, or as it arrives."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from textual.binding import Binding, BindingType

from loadmaster.editing import gauge_edits, tank_edits
from loadmaster.engine.loading.gauges import can_read
from loadmaster.model import parse
from loadmaster.model.errors import EntryError
from loadmaster.model.gauges import LEVELS, GaugeReading
from loadmaster.report.gauges import STATE_WORDS, address, duration, value_words
from loadmaster.report.words import number
from loadmaster.tui.interface import PageSpec
from loadmaster.tui.widgets.sheet.layout import Cell, Column, Row
from loadmaster.tui.widgets.sheet.sheet import Sheet

if TYPE_CHECKING:
    from loadmaster.gauges.monitor import Status

STATE_LOOKS = {"live": "good", "stale": "bold caution", "fault": "bold bad", "overridden": "caution"}
_NAME, _STATE = Column("name", "Gauge", "", 15, text=True), Column("state", "State", "", 7, text=True)
_VALUE, _PROBLEM = Column("value", "Reads", "", 13), Column("problem", "Problem", "", 20, text=True, longest=60)
_USUAL = (
    Column("age", "Age", "", 6),
    Column("percent", "Full", "%", 5),
    Column("rate", "Rate", "m³/h", 7),
    Column("finish", "Finish", "in", 6),
    Column("off", "Off plan", "t", 8),
)
_RAW = (
    Column("from", "From", "", 12, text=True, longest=30),
    Column("raw", "Raw", "", 14, text=True),
    Column("number", "Decoded", "", 11),
)


class GaugeSheet(Sheet):
    HOME_COLUMN = "value"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("c", "confirm", "Confirm", tooltip="Confirm the value that is held for this gauge"),
        Binding("r", "release", "Trust", tooltip="Follow this gauge again"),
        Binding("t", "raw", "Raw", tooltip="Show the raw values beside the decoded ones"),
    ]

    _shows_raw = False

    def make_columns(self) -> Sequence[Column]:
        failed = any(each.problem for each in self.session.condition.gauges)
        if self._shows_raw:
            return _NAME, *_RAW, _VALUE, _STATE, _PROBLEM
        return _NAME, _STATE, _VALUE, *(_USUAL[:2] if failed else _USUAL), _PROBLEM, *(_USUAL[2:] if failed else ())

    def make_rows(self) -> list[Row]:
        live = self.main.live if self.session.is_live else None
        statuses = {each.reading.key: each for each in live.statuses} if live else {}
        rows = [
            Row(
                "gauge",
                each.tank if each.tank and each.measure in LEVELS else each.label,
                partial(self._cells, each, statuses.get(each.key)),
            )
            for each in self.session.condition.gauges
        ]
        return rows or [Row("group", "", lambda: {"name": Cell("Ctrl+E: go live")})]

    def _cells(self, reading: GaugeReading, status: "Status | None") -> dict[str, Cell]:
        cells = {
            "name": Cell(f" {reading.label}"),
            "state": Cell(STATE_WORDS[reading.state], STATE_LOOKS[reading.state]),
            "value": Cell(value_words(reading), "faint" * bool(reading.problem), "" if reading.tank else None),
            "age": Cell(
                duration(status.age_s) if status else f"{reading.time.astimezone():%H:%M}" if reading.time else ""
            ),
            "problem": Cell((status.reading if status else reading).problem or "", "caution"),
        }
        if status:
            decoded = "" if status.number is None else f"{status.number:.6g}"
            cells |= {"from": Cell(address(status)), "raw": Cell(status.raw), "number": Cell(decoded)}
        if reading.tank and reading.measure in LEVELS and can_read(self.session.ship, reading):
            state = tank_edits.tank_state(self.session.result.figures, reading.tank)
            position = self.main.live.position if self.main.live and status else None
            cells["percent"] = Cell(number(state.percent, 1), entry="")
            cells["off"] = Cell(number(position.off_t[reading.tank], 0) if position else "")
            if status and (rate := status.rate_m3_h) and reading.state == "live":
                end_m3 = (rate > 0) * state.space.filling_limit_percent / 100 * state.space.capacity_m3
                planned_m3 = position.ends_m3.get(reading.tank, end_m3) if position else end_m3
                left_m3 = (planned_m3 if (planned_m3 - state.volume_m3) * rate > 0 else end_m3) - state.volume_m3
                cells |= {"rate": Cell(f"{rate:+.0f}"), "finish": Cell(duration(max(3600 * left_m3 / rate, 0)))}
        return cells

    def enter(self, row: Row, column: str, text: str) -> None:
        reading = self._reading()
        measure, tank = (
            "percent" if column == "percent" else reading.measure,
            self.session.ship.tanks[reading.tank or ""],
        )
        entry: dict[str, float] = {measure: parse.for_key(measure, text)}
        self.apply(tank_edits.change(self.session.condition, tank.id, **entry), f"{tank.name}, typed")

    def action_confirm(self) -> None:
        reading = self._reading()
        if not reading.has_failed:
            raise EntryError("", "This gauge has not failed. To overrule it, type the true figure.")
        if reading.value is None:
            raise EntryError("", "This gauge has never given a good value. Sound the tank, and type the figure.")
        confirmed = gauge_edits.confirm(self.session.ship, self.session.condition, reading.key)
        self.apply(confirmed, f"{reading.label} confirmed")

    def action_release(self) -> None:
        if not (self.main.live and self.session.is_live):
            raise EntryError("", "This key is for live mode. Press Ctrl+E.")
        reading = self._reading()
        self.main.live.monitor.trust(reading.key)
        self.apply(gauge_edits.release(self.session.condition, reading.key), f"{reading.label} follows its gauge")

    def action_raw(self) -> None:
        self._shows_raw = not self._shows_raw
        self.reload()

    def _reading(self) -> GaugeReading:
        readings = self.session.condition.gauges
        if not readings or not can_read(self.session.ship, readings[self.cursor_row]):
            raise EntryError("", "Move to the gauge of a tank.")
        return readings[self.cursor_row]


HELP = [
    ("Ctrl+E", "Changes between planning and live mode. In live mode, the tanks follow their gauges."),
    ("Ctrl+D", "Copies the live condition, to plan from."),
    ("Esc", "Acknowledges an alarm."),
    ("Stale, fault", "The last good value is held, and no check can pass. Sound the tank, and type the figure."),
    ("c", "Confirms the value that is held, if you know that the tank has not changed."),
    ("r", "Follows this gauge again, after you have overruled it, or after it has jumped."),
    ("t", "Shows each value as it arrives, for setting up the gauges."),
    ("A plan", "Open one on F10, to see where she is in it. l on F3 locks a tank that must not change."),
]
PAGE = PageSpec(
    "gauges",
    None,
    "G",
    GaugeSheet,
    HELP,
    applies=lambda session: session.ship.has_gauges or bool(session.condition.gauges),
)
