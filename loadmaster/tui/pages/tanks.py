"""The Tanks page: the tanks, grouped by what they hold."""

from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.weights import combine
from loadmaster.model import parse
from loadmaster.model.errors import EntryError
from loadmaster.model.figures import TankState
from loadmaster.model.spaces import CONTENTS_NAMES, Tank
from loadmaster.report.words import number
from loadmaster.tui.dialogs.form import Field, Form, optional_number
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.interface import PageSpec
from loadmaster.tui.widgets.sheet.cells import (
    TYPED,
    basis_cell,
    calculated_cells,
    figure,
    fullness,
    group_cells,
    next_basis,
)
from loadmaster.tui.widgets.sheet.layout import Cell, Column, Row
from loadmaster.tui.widgets.sheet.sheet import TYPING_HELP, Sheet


class TankSheet(Sheet):
    COLUMNS = (
        Column("name", "Tank", "", 0, text=True),
        Column("sounding_m", "Sound", "m", 6),
        Column("ullage_m", "Ullage", "m", 6),
        Column("percent", "Full", "%", 6),
        Column("volume_m3", "Volume", "m³", 7),
        Column("density_t_m3", "Dens.", "t/m³", 5),
        Column("mass_t", "Mass", "t", 8),
        Column("fsm_tm", "FSM", "t·m", 6),
        Column("free_surface", "Free", "surf.", 5, text=True, toggled_by="m"),
        Column("lcg_m", "LCG", "m", 7),
        Column("tcg_m", "TCG", "m", 6),
        Column("vcg_m", "VCG", "m", 5),
        Column("basis", "Basis", "", 9, text=True, toggled_by="b"),
        Column("id", "Id", "", 5, text=True),
    )
    HOME_COLUMN = "percent"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "fill", "Fill", tooltip="Fill this tank"),
        Binding("e", "empty", "Empty", tooltip="Empty this tank"),
        Binding("delete", "empty", "Empty", show=False),
        Binding("F", "fill_pair", "Fill pair", show=False, tooltip="Fill the port and starboard pair"),
        Binding("E", "empty_pair", "Empty pair", show=False, tooltip="Empty the port and starboard pair"),
        Binding("p", "match_partner", "Pair", tooltip="Match the tank on the other side"),
        Binding("t", "transfer", "Transfer", tooltip="Transfer to another tank"),
        Binding("m", "free_surface", "Max free surface", show=False, tooltip="Use the maximum free surface"),
        Binding("d", "details", "Oil", show=False, tooltip="Give this oil's density at 15 °C and its temperature"),
        Binding("l", "lock", "Lock", show=False, tooltip="Lock this tank, so that advice does not change it"),
        Binding("i", "import_list", "Import", show=False, tooltip="Import a tank list from a spreadsheet"),
        Binding("b", "basis", "Basis", show=False, tooltip="Mark as measured, declared or estimated"),
    ]

    _last_typed = ""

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
        return group_cells(self.session.ship, total) | {"volume_m3": Cell(number(sum(s.volume_m3 for s in states), 1))}

    def _cells(self, state: TankState) -> dict[str, Cell]:
        fill = self.session.condition.tanks.get(state.space.id)
        look = "" if state.percent else "faint"
        looks = dict.fromkeys(("sounding_m", "ullage_m", "percent", "volume_m3", "mass_t"), look)
        looks |= {fill.measure[0]: TYPED} if fill else {}
        surface = state.surface_word
        return calculated_cells(self.session.ship, state.item) | {
            "name": Cell(f"{'Locked:' * (state.space.id in self.session.locked)} {state.space.name}"),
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
        value = parse.for_key(column, text)
        self.apply(tank_edits.change(self.session.condition, row.key, **{column: value}), self._tank().name)
        self._last_typed = row.key

    def action_fill(self) -> None:
        self._set([self._tank()], full=True)

    def action_empty(self) -> None:
        self._set([self._tank()], full=False)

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

        def change(values: dict[str, object]) -> None:
            kind = None if values["oil"] == "product" or values["density_15_t_m3"] is None else values["oil"]
            self.apply(tank_edits.change(condition, tank.id, **values | {"oil": kind}), tank.name)

        fill, note = (
            condition.tanks.get(tank.id, tank_edits.EMPTY),
            "These give the density in the tank. Typing a density clears them.",
        )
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

    def _set(self, tanks: list[Tank], full: bool) -> None:
        condition, self._last_typed = self.session.condition, tanks[0].id
        for tank in tanks:
            condition = tank_edits.change(condition, tank.id, percent=tank.filling_limit_percent if full else 0.0)
        self.apply(condition, f"{tanks[0].name if len(tanks) == 1 else 'Pair'} {'filled' if full else 'emptied'}")


HELP = [
    *TYPING_HELP,
    ("Quantity", "Type a sounding, ullage, percentage, volume or mass. It is underlined. The others are calculated."),
    ("f  e", "Fills or empties the tank. Oil is filled to 98 %."),
    ("F  E", "Fills or empties the port and starboard pair."),
    ("p", "Makes the pair equal. It copies the side that you typed last."),
    ("t", "Transfers to another tank of the same kind."),
    ("i", "Reads the tanks from a list in a spreadsheet. You see a preview first."),
    ("d", "Gives the density of an oil at 15 °C, and its temperature."),
    ("l", "Locks a ballast tank. Ballast advice then does not change it."),
    ("m", "Uses the maximum free surface of the tank, as for a tank in use on the voyage."),
]
PAGE = PageSpec("tanks", "f3", TankSheet, HELP, lambda _: "gm")
