"""The Tanks page: the tanks, grouped by what they hold."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar

from rich.cells import cell_len
from textual.binding import Binding, BindingType

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.oil import oil_in
from loadmaster.engine.loading.weights import combine
from loadmaster.model import parse
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError
from loadmaster.model.figures import TankState
from loadmaster.model.spaces import CONTENTS_NAMES, Tank
from loadmaster.report.words import number
from loadmaster.tui.dialogs.form import Field, Form, optional_number
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.flows import grades
from loadmaster.tui.interface import PageSpec
from loadmaster.tui.widgets.sheet.cells import (
    TYPED,
    basis_cell,
    calculated_cells,
    figure,
    fullness,
    grade_cell,
    group_cells,
    next_basis,
)
from loadmaster.tui.widgets.sheet.layout import Cell, Column, Row
from loadmaster.tui.widgets.sheet.sheet import TYPING_HELP, Sheet

_QUANTITIES = (
    Column("sounding_m", "Sound", "m", 6),
    Column("ullage_m", "Ullage", "m", 6),
    Column("percent", "Full", "%", 6),
    Column("volume_m3", "Volume", "m³", 7),
)
_DENSITY, _MASS = Column("density_t_m3", "Dens.", "t/m³", 5), Column("mass_t", "Mass", "t", 8)
_OTHERS = (
    Column("fsm_tm", "FSM", "t·m", 6),
    Column("free_surface", "Free", "surf.", 5, text=True, toggled_by="m"),
    Column("lcg_m", "LCG", "m", 7),
    Column("tcg_m", "TCG", "m", 6),
    Column("vcg_m", "VCG", "m", 5),
    Column("basis", "Basis", "", 9, text=True, toggled_by="b"),
    Column("id", "Id", "", 5, text=True),
)


class TankSheet(Sheet):
    HOME_COLUMN = "percent"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "fill", "Fill", tooltip="Fill this tank"),
        Binding("e", "empty", "Empty", tooltip="Empty this tank"),
        Binding("delete", "empty", "Empty", show=False),
        Binding("F", "fill_pair", "Fill pair", show=False, tooltip="Fill the port and starboard pair"),
        Binding("E", "empty_pair", "Empty pair", show=False, tooltip="Empty the port and starboard pair"),
        Binding("p", "match_partner", "Pair", show=False, tooltip="Match the tank on the other side"),
        Binding("t", "transfer", "Transfer", show=False, tooltip="Transfer to another tank"),
        Binding("m", "free_surface", "Max free surface", show=False, tooltip="Use the maximum free surface"),
        Binding("space", "select", "Select", tooltip="Select this tank or group, to change several at once"),
        Binding("g", "grade", "Grade", tooltip="Give this tank a grade of oil"),
        Binding("u", "ullage_report", "Ullage report", show=False, tooltip="Print the ullage report"),
        Binding("d", "details", "Oil", show=False, tooltip="This oil's density at 15 °C, temperature and free water"),
        Binding("l", "lock", "Lock", show=False, tooltip="Lock this tank, so that advice does not change it"),
        Binding("i", "import_list", "Import", show=False, tooltip="Import a tank list from a spreadsheet"),
        Binding("b", "basis", "Basis", show=False, tooltip="Mark as measured, declared or estimated"),
    ]

    _last_typed = ""
    _selected: frozenset[str] = frozenset()

    def make_columns(self) -> Sequence[Column]:
        ship, condition = self.session.ship, self.session.condition
        name = Column(
            "name",
            "Tank",
            "",
            0,
            text=True,
            longest=max((cell_len(each.name) + 9 for each in ship.tanks.values()), default=0),
        )
        if not condition.grades and not any(tank.contents == "cargo" for tank in ship.tanks.values()):
            return name, *_QUANTITIES, _DENSITY, _MASS, *_OTHERS
        longest = max((cell_len(each.name) + 1 for each in condition.grades), default=0)
        oil = (
            Column("grade", "Grade", "", 8, text=True, toggled_by="g", longest=longest),
            Column("temperature_c", "Temp", "°C", 5),
        )
        return name, *oil, *_QUANTITIES, _MASS, _DENSITY, *_OTHERS

    def reload(self, from_the_top: bool = False) -> None:
        self._selected = frozenset() if from_the_top else self._selected
        super().reload(from_the_top)

    def make_rows(self) -> list[Row]:
        rows = []
        for contents, name in CONTENTS_NAMES.items():
            if states := [
                tank for tank in self.session.result.figures.loading.tanks if tank.space.contents == contents
            ]:
                rows.append(Row("group", contents, partial(self._group_cells, name, states)))
                rows += [Row("tank", state.space.id, partial(self._cells, state)) for state in states]
        return rows or [Row("group", "", lambda: {"name": Cell("No tank tables")})]

    def _group_cells(self, name: str, states: list[TankState]) -> dict[str, Cell]:
        total = combine(name, (state.item for state in states))
        volume_m3, capacity_m3 = sum(s.volume_m3 for s in states), sum(s.space.capacity_m3 for s in states)
        return group_cells(self.session.ship, total) | {
            "volume_m3": Cell(number(volume_m3, 1)),
            "percent": Cell(number(100 * volume_m3 / capacity_m3, 1), entry=""),
            **dict.fromkeys(("density_t_m3", "temperature_c"), Cell(entry="")),
        }

    def _cells(self, state: TankState) -> dict[str, Cell]:
        fill = self.session.condition.tanks.get(state.space.id)
        look = "" if state.percent else "faint"
        looks = dict.fromkeys(("sounding_m", "ullage_m", "percent", "volume_m3", "mass_t"), look)
        looks |= {fill.measure[0]: TYPED} if fill else {}
        surface, selected, oil = (
            state.surface_word,
            state.space.id in self._selected,
            fill and oil_in(fill, state.grade),
        )
        failed = any(each.tank == state.space.id and each.has_failed for each in self.session.condition.gauges)
        marks = "●" * selected + "Locked:" * (state.space.id in self.session.locked) + "? Held:" * failed
        return calculated_cells(self.session.ship, state.item) | {
            "name": Cell(
                f"{marks} {state.space.name}",
                "bold cursor" if selected else "bold caution" * failed,
            ),
            "grade": grade_cell(state.grade),
            "temperature_c": figure(
                oil.temperature_c if oil else None, 1, "" if fill and fill.temperature_c is not None else "faint"
            ),
            "sounding_m": figure(state.sounding_m, 2, looks["sounding_m"]),
            "ullage_m": Cell() if state.ullage_m is None else figure(state.ullage_m, 2, looks["ullage_m"]),
            "percent": fullness(state.percent, looks["percent"]),
            "volume_m3": figure(state.volume_m3, 1, looks["volume_m3"]),
            "density_t_m3": figure(state.density_t_m3, 3, look),
            "mass_t": figure(state.item.mass_t, 1, looks["mass_t"]),
            "id": Cell(state.space.id, "faint"),
            "basis": basis_cell(fill.basis if fill else None),
            "free_surface": Cell(surface, "caution" if surface == "slack" else ""),
        }

    def enter(self, row: Row, column: str, text: str) -> None:
        value, condition, tanks = parse.for_key(column, text), self.session.condition, self._chosen()
        for tank in tanks:
            fill = condition.tanks.get(tank.id, tank_edits.EMPTY)
            if column == "temperature_c" and not (fill.grade or fill.density_15_t_m3):
                raise EntryError("", f"First press g to give {tank.name} a grade.")
            condition = tank_edits.change(condition, tank.id, **{column: value})
        self._apply_to(tanks, condition, "")

    def action_fill(self) -> None:
        self._set(self._chosen(), full=True)

    def action_empty(self) -> None:
        self._set(self._chosen(), full=False)

    def action_select(self) -> None:
        ids = {tank.id for tank in self._under_the_cursor()}
        self._selected = self._selected - ids if ids <= self._selected else self._selected | ids
        self.go_to(self.cursor_row + (self.row.kind == "tank"))
        count = len(self._selected)
        self.main.show(f"{count} selected. f, e, g or a figure changes them all. Esc clears it." * bool(count))

    def command(self, key: str) -> Callable[[], None] | None:
        return self._select_none if key == "escape" and self._selected else super().command(key)

    def _select_none(self) -> None:
        self._selected = frozenset()
        self.main.show("")

    def action_grade(self) -> None:
        tanks = self._chosen()
        if water := [tank.name for tank in tanks if tank.contents in ("ballast", "fresh-water")]:
            raise EntryError("", f"A grade is for oil, and {water[0]} is for water.")
        self.main.run_flow(partial(grades.choose, tanks=tanks, apply=partial(self._apply_to, tanks)))

    def action_ullage_report(self) -> None:
        self.main.run_flow(grades.ullage_report)

    def action_fill_pair(self) -> None:
        self._set([self._tank(), tank_edits.partner(self.session.ship, self._tank())], full=True)

    def action_empty_pair(self) -> None:
        self._set([self._tank(), tank_edits.partner(self.session.ship, self._tank())], full=False)

    def action_match_partner(self) -> None:
        """Copies the tank that was last typed in to its partner. Enter has often moved the cursor there already."""
        figures, here = self.session.result.figures, self._tank()
        other = tank_edits.partner(figures.ship, here)
        from_other = other.id == self._last_typed or (
            here.id != self._last_typed and here.id not in figures.condition.tanks
        )
        source, target = (other, here) if from_other else (here, other)
        percent = number(tank_edits.tank_state(figures, source.id).percent, 0)
        self.apply(tank_edits.match_partner(figures, source.id), f"{target.name} to {percent} %")

    def action_free_surface(self) -> None:
        tank, condition = self._tank(), self.session.condition
        if tank.always_max:
            raise EntryError("", f"Her booklet always counts the greatest free surface of {tank.name}.")
        surface = "actual" if tank.id in condition.tanks and condition.tanks[tank.id].free_surface == "max" else "max"
        self.apply(tank_edits.change(condition, tank.id, free_surface=surface), f"{tank.name}, {surface} free surface")

    def action_import_list(self) -> None:
        from loadmaster.tui.flows.importing.lists import import_list  # the importer would slow every start

        self.main.run_flow(partial(import_list, kind="tanks"))

    def action_lock(self) -> None:
        tank = self._tank()
        if tank.contents != "ballast":
            raise EntryError("", "Advice moves only ballast, so this tank needs no lock.")
        self.session.locked ^= {tank.id}
        self.apply(self.session.condition, f"{tank.name} {'locked' if tank.id in self.session.locked else 'unlocked'}")

    def action_basis(self) -> None:
        tank, condition = self._tank(), self.session.condition
        basis = next_basis(condition.tanks[tank.id].basis if tank.id in condition.tanks else None)
        self.apply(tank_edits.change(condition, tank.id, basis=basis), f"{tank.name}, {basis or 'not marked'}")

    def action_details(self) -> None:
        tank, condition = self._tank(), self.session.condition
        fill = condition.tanks.get(tank.id, tank_edits.EMPTY)

        def change(values: dict[str, object]) -> None:
            kind = None if values["oil"] == "product" or values["density_15_t_m3"] is None else values["oil"]
            self.apply(tank_edits.change(condition, tank.id, **values | {"oil": kind}), tank.name)

        note = "These give the density in the tank. Typing a density clears them."
        note = f"It holds {fill.grade}. Leave the density blank to keep that grade." if fill.grade else note
        self.app.push_screen(record_form(f"Oil in {tank.name}", fill, change, note))

    def action_transfer(self) -> None:
        tank, figures = self._tank(), self.session.result.figures
        source = tank_edits.tank_state(figures, tank.id)
        targets = {
            state.space.id: f"{state.space.name}: room for {number(room_t, 1)} t"
            for state in figures.loading.tanks
            if state.space.contents == tank.contents and state is not source
            if (room_t := tank_edits.free_capacity_t(source, state)) > 0.05
        }
        if not source.item.mass_t:
            raise EntryError("", f"{tank.name} is empty. Start from the tank to be pumped out.")
        if not targets:
            raise EntryError("", f"No other tank of this kind ({CONTENTS_NAMES[tank.contents].lower()}) has room.")

        def transfer(values: dict[str, str]) -> None:
            mass_t = optional_number(values, "mass_t")
            label = f"Transfer to {figures.ship.tanks[values['to']].name}"
            self.apply(tank_edits.transfer(figures, tank.id, values["to"], mass_t), label)

        fields = [Field("to", "To", choices=targets), Field("mass_t", "Tonnes", hint="blank for as much as possible")]
        self.app.push_screen(Form(f"Transfer from {tank.name} ({number(source.item.mass_t, 1)} t)", fields, transfer))

    def _tank(self) -> Tank:
        if self.row.kind != "tank":
            raise EntryError("", "This row is a subtotal. Move to a tank first.")
        return self.session.ship.tanks[self.row.key]

    def _under_the_cursor(self) -> list[Tank]:
        """The tank on this row, or all those of this group."""
        tanks = [state.space for state in self.session.result.figures.loading.tanks]
        if found := [tank for tank in tanks if self.row.key == (tank.id if self.row.kind == "tank" else tank.contents)]:
            return found
        raise EntryError("", "She has no tank tables.")

    def _chosen(self) -> list[Tank]:
        return [
            tank for tank in self.session.ship.tanks.values() if tank.id in self._selected
        ] or self._under_the_cursor()

    def _set(self, tanks: list[Tank], full: bool) -> None:
        condition = self.session.condition
        for tank in tanks:
            condition = tank_edits.change(condition, tank.id, percent=tank.filling_limit_percent if full else 0.0)
        self._apply_to(tanks, condition, " filled" if full else " emptied")

    def _apply_to(self, tanks: Sequence[Tank], condition: Condition, what: str) -> None:
        """Makes an edit of these tanks, which ends any selection."""
        self.apply(condition, f"{tanks[0].name if len(tanks) == 1 else f'{len(tanks)} tanks'}{what}")
        self._last_typed, self._selected = tanks[0].id, frozenset()


HELP = [
    *TYPING_HELP,
    ("Quantity", "Type a sounding, ullage, percentage, volume or mass. It is underlined. The others are calculated."),
    ("f  e", "Fills or empties the tank. Oil is filled to 98 %."),
    ("A group", "On the heading of a group, f, e, g or a figure changes all its tanks."),
    ("Space", "Selects a tank or a group. The next f, e, g or figure changes all that are selected."),
    ("g  u", "Gives the tank a grade of oil; prints the ullage report."),
    ("F  E", "Fills or empties the port and starboard pair."),
    ("p", "Makes the pair equal. It copies the side that you typed last."),
    ("t", "Transfers to another tank of the same kind."),
    ("i", "Reads the tanks from a list in a spreadsheet. You see a preview first."),
    ("d", "Gives the density of an oil at 15 °C, its temperature, and the dip of any free water."),
    ("l", "Locks a ballast tank. Ballast advice then does not change it."),
    ("m", "Uses the maximum free surface of the tank, as for a tank in use on the voyage."),
]
PAGE = PageSpec("tanks", "f3", "T", TankSheet, HELP, lambda _: "gm")
