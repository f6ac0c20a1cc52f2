"""The Cargo page: the holds, the other weights, and the totals."""

from functools import cache, partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from loadmaster.editing import cargo_edits
from loadmaster.engine.loading.weights import combine
from loadmaster.model import parse
from loadmaster.model.condition import HoldCargo, Weight
from loadmaster.model.errors import EntryError
from loadmaster.model.figures import HoldState
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Space
from loadmaster.report.words import number
from loadmaster.tui.dialogs.form import Field, Form, field_named
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.interface import PageSpec
from loadmaster.tui.widgets.sheet.cells import basis_cell, calculated_cells, figure, fullness, group_cells, next_basis
from loadmaster.tui.widgets.sheet.layout import Cell, Column, Row
from loadmaster.tui.widgets.sheet.sheet import TYPING_HELP, Sheet

_GRAIN = {None: ("grain", ""), True: ("grain", "trimmed"), False: ("untr.", "untrimmed")}
"""The words in the Grain and the Details columns, by whether the grain is trimmed."""


class CargoSheet(Sheet):
    COLUMNS = (
        Column("name", "Hold or weight", "", 0, text=True),
        Column("mass_t", "Mass", "t", 9),
        Column("stowage_factor_m3_t", "Stow.", "m³/t", 6),
        Column("percent", "Full", "%", 6),
        Column("grain", "Grain", "", 5, text=True, toggled_by="g"),
        Column("lcg_m", "LCG", "m", 7),
        Column("tcg_m", "TCG", "m", 6),
        Column("vcg_m", "VCG", "m", 6),
        Column("aft_m", "Aft", "end m", 7),
        Column("fore_m", "Fore", "end m", 7),
        Column("frame", "LCG at", "frame", 6),
        Column("fsm_tm", "FSM", "t·m", 6),
        Column("details", "Details", "", 14, text=True, toggled_by="d"),
        Column("basis", "Basis", "", 9, text=True, toggled_by="b"),
    )
    HOME_COLUMN = "mass_t"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("a", "add", "Add", tooltip="Add a weight"),
        Binding("insert", "add", "Add", show=False),
        Binding("c", "copy", "Copy", tooltip="Copy this weight"),
        Binding("delete", "remove", "Remove", tooltip="Remove this weight, or empty this hold"),
        Binding("f", "fill", "Fill", tooltip="Fill this hold"),
        Binding("e", "empty", "Empty", show=False),
        Binding("d", "details", "Details", tooltip="This weight's kind, top, breadth or jib head"),
        Binding("g", "grain", "Grain", show=False, tooltip="Mark this hold as grain"),
        Binding("t", "trimmed", "Trimmed", show=False, tooltip="Mark this hold's grain as trimmed or untrimmed"),
        Binding("i", "import_list", "Import", show=False, tooltip="Import a cargo list from a spreadsheet"),
        Binding("b", "basis", "Basis", show=False, tooltip="Mark as measured, declared or estimated"),
    ]

    def make_rows(self) -> list[Row]:
        ship, loading = self.session.ship, self.session.result.figures.loading

        def group(name: str, items: list[Item]) -> Row:
            return Row("group", name, cache(lambda: group_cells(ship, combine(name, items))))

        rows = [group("Holds", [state.item for state in loading.holds])] if loading.holds else []
        rows += [Row("hold", state.space.id, partial(self._hold_cells, state)) for state in loading.holds]
        rows.append(group("Weights" if loading.weights else "Weights (a to add)", list(loading.weights)))
        rows += [Row("weight", str(index), partial(self._weight_cells, index)) for index in range(len(loading.weights))]
        rows += [group(item.name, [item]) for item in loading.allowances]
        rows += [group("Tanks", [state.item for state in loading.tanks])] if loading.tanks else []
        return [*rows, group("Lightship", [ship.lightship]), group("Displacement", [loading.total])]

    def _hold_cells(self, state: HoldState) -> dict[str, Cell]:
        ship, hold = self.session.ship, state.space
        cargo = self.session.condition.holds.get(hold.id)
        return calculated_cells(ship, state.item) | {
            "name": Cell(f" {hold.name}"),
            "mass_t": figure(state.item.mass_t, 1, "" if state.percent else "faint"),
            "stowage_factor_m3_t": figure(cargo.stowage_factor_m3_t if cargo else None, 3),
            "percent": fullness(state.percent, "" if state.percent else "faint"),
            "basis": basis_cell(cargo.basis if cargo else None),
            "grain": Cell(_GRAIN[cargo.trimmed][0] if cargo and cargo.grain else ""),
            "details": Cell(_GRAIN[cargo.trimmed][1] if cargo and cargo.grain else ""),
            "aft_m": Cell(number(ship.axes.x_out(hold.aft_m), 2), "faint"),
            "fore_m": Cell(number(ship.axes.x_out(hold.fore_m), 2), "faint"),
        }

    def _weight_cells(self, index: int) -> dict[str, Cell]:
        ship, weight = self.session.ship, self.session.condition.weights[index]
        cells = {key: figure(getattr(weight, key), 2) for key in ("lcg_m", "tcg_m", "vcg_m", "aft_m", "fore_m")}
        if weight.jib_head_m:
            cells["vcg_m"] = Cell(number(weight.jib_head_m, 2), "caution")
        if ship.frames:
            cells["frame"] = figure(ship.frames.frame_at(ship.axes.x_in(weight.lcg_m)), 1)
        return cells | {
            "name": Cell(f" {weight.name}", entry=weight.name),
            "mass_t": figure(-weight.mass_t if weight.missing else weight.mass_t, 1),
            "basis": basis_cell(weight.basis),
            "details": Cell(_details(weight)),
            "fsm_tm": figure(weight.fsm_tm or None, 1 if weight.fsm_tm < 1000 else 0),
        }

    def enter(self, row: Row, column: str, text: str) -> None:
        ship, condition = self.session.ship, self.session.condition
        if row.kind == "weight":
            key, text = ("lcg_m", f"#{text.lstrip('#')}") if column == "frame" else (column, text)
            if key == "mass_t" and condition.weights[int(row.key)].missing:
                text = text.strip().removeprefix("-")
            changed = cargo_edits.change_weight(condition, int(row.key), **{key: _weight_value(ship, key, text)})
            self.apply(changed, changed.weights[int(row.key)].name)
        elif column == "stowage_factor_m3_t":
            self._change_hold(self._hold(), stowage_factor_m3_t=parse.number(text))
        elif column == "mass_t":
            self._stow(mass_t=parse.for_key(column, text))
        else:
            self._stow(percent=parse.number(text))

    def action_add(self) -> None:
        ship = self.session.ship
        along = f"m {ship.axes.x_words}" + (", or #frame" if ship.frames else "")
        fields = [
            Field("name", "Name"),
            Field("mass_t", "Mass", hint="tonnes"),
            Field("lcg_m", "LCG", hint=along),
            Field("tcg_m", "TCG", hint=f"m, {ship.axes.y_words}; or 4 P, 4 S"),
            Field("vcg_m", "VCG", hint="m above the baseline"),
            Field("aft_m", "Aft end", hint="blank for a point load"),
            Field("fore_m", "Fore end", hint="blank for a point load"),
        ]

        def add(texts: dict[str, str]) -> None:
            values = {}
            for key, text in texts.items():
                with field_named(key):
                    values[key] = _weight_value(ship, key, text)
            self.apply(cargo_edits.add_weight(self.session.condition, **values), f"{values['name']} added")
            self.go_to(max(at for at, row in enumerate(self.rows) if row.kind == "weight"))

        self.app.push_screen(Form("Add a weight", fields, add))

    def action_import_list(self) -> None:
        from loadmaster.tui.flows.importing.lists import import_list  # the importer would slow every start

        self.main.run_flow(partial(import_list, kind="cargo"))

    def action_copy(self) -> None:
        if self.row.kind != "weight":
            raise EntryError("", "Only a weight can be copied. Move to a weight first.")
        condition, index = self.session.condition, int(self.row.key)
        self.apply(cargo_edits.copy_weight(condition, index), f"{condition.weights[index].name} copied")
        self.go_to(self.cursor_row + 1)

    def action_details(self) -> None:
        if self.row.kind != "weight":
            raise EntryError("", "This key is for a weight. Move to a weight first.")
        condition, index = self.session.condition, int(self.row.key)
        weight = condition.weights[index]

        def change(values: dict[str, object]) -> None:
            kind = None if values["kind"] == "cargo" else values["kind"]
            self.apply(cargo_edits.change_weight(condition, index, **values | {"kind": kind}), weight.name)

        note = "Top is for windage, and Breadth for the deck load. Both need its two ends."
        self.app.push_screen(record_form(weight.name, weight, change, note))

    def action_remove(self) -> None:
        condition = self.session.condition
        if self.row.kind == "weight":
            index = int(self.row.key)
            self.apply(cargo_edits.remove_weight(condition, index), f"{condition.weights[index].name} removed")
        else:
            self.action_empty()

    def action_empty(self) -> None:
        self._stow(mass_t=0.0)

    def action_fill(self) -> None:
        self._stow(percent=100.0)

    def action_grain(self) -> None:
        self._change_hold(self._hold(), grain=not self._cargo().grain)

    def action_trimmed(self) -> None:
        if not self._cargo().grain:
            raise EntryError("", "This key is for grain. First press g to mark the hold as grain.")
        hold, trimmed = self._hold(), not self._cargo().trimmed
        changed = cargo_edits.change_hold(self.session.condition, hold.id, trimmed=trimmed)
        self.apply(changed, f"{hold.name}, {_GRAIN[trimmed][1]}")

    def action_basis(self) -> None:
        if self.row.kind == "weight":
            condition, index = self.session.condition, int(self.row.key)
            changed = cargo_edits.change_weight(condition, index, basis=next_basis(condition.weights[index].basis))
            self.apply(changed, f"{changed.weights[index].name}, {changed.weights[index].basis or 'not marked'}")
        else:
            self._change_hold(self._hold(), basis=next_basis(self._cargo().basis))

    def _cargo(self) -> HoldCargo:
        if self._hold().id not in self.session.condition.holds:
            raise EntryError("", "First enter the cargo in this hold.")
        return self.session.condition.holds[self.row.key]

    def _hold(self) -> Space:
        if self.row.kind != "hold":
            raise EntryError("", "This key is for a hold. Move to a hold first.")
        return self.session.ship.holds[self.row.key]

    def _change_hold(self, hold: Space, **values: object) -> None:
        self.apply(cargo_edits.change_hold(self.session.condition, hold.id, **values), hold.name)

    def _stow(self, mass_t: float | None = None, percent: float = 0.0) -> None:
        """Sets a hold's cargo. For an empty hold it asks for the stowage factor, which sets the cargo's height."""
        hold, holds = self._hold(), self.session.condition.holds
        if min(mass_t or 0.0, percent) < 0:
            raise EntryError("", f"{mass_t or percent:g} is negative. Give zero or more.")

        def stow(factor_m3_t: float) -> None:
            # Refuses a bad factor before it is divided by.
            cargo_edits.change_hold(self.session.condition, hold.id, stowage_factor_m3_t=factor_m3_t)
            load_t = cargo_edits.mass_to_fill_t(hold, percent, factor_m3_t) if mass_t is None else mass_t
            self._change_hold(hold, mass_t=load_t, stowage_factor_m3_t=factor_m3_t)

        if hold.id in holds:
            stow(holds[hold.id].stowage_factor_m3_t)
        elif mass_t or percent:
            last = f"{list(holds.values())[-1].stowage_factor_m3_t:g}" if holds else ""
            field = Field("stowage_factor_m3_t", "Stowage factor", last, hint="m³/t")
            self.app.push_screen(Form(f"Cargo in {hold.name}", [field], lambda got: stow(parse.number(got[field.key]))))


def _details(weight: Weight) -> str:
    parts = ["hanging" if weight.jib_head_m else "", weight.kind, weight.top_m and f"top {weight.top_m:g}"]
    return ", ".join(str(part) for part in parts if part)


def _weight_value(ship: Ship, key: str, text: str) -> str | float | None:
    if key == "name":
        if not text.strip():
            raise EntryError("", "Give the weight a name.")
        return text.strip()
    if key in ("aft_m", "fore_m", "fsm_tm") and not text.strip():
        return 0.0 if key == "fsm_tm" else None
    if key in ("lcg_m", "aft_m", "fore_m"):
        x_m = parse.along(text, ship)
        if abs(ship.axes.x_in(x_m) / ship.particulars.lpp_m - 0.5) > 0.75:
            raise EntryError("", f"{x_m:g} m is far outside the ship. Her positions are {ship.axes.x_words}.")
        return x_m
    if key == "tcg_m":
        y_m = parse.across(text, ship)
        if abs(y_m) > 1.5 * ship.particulars.breadth_m:  # as far as a crane could hold it
            raise EntryError("", f"{abs(y_m):g} m from the centreline is far outside the ship.")
        return y_m
    return parse.for_key(key, text)


HELP = [
    *TYPING_HELP,
    ("Holds", "Type the mass or the percentage. The stowage factor sets the height of the cargo."),
    ("f  e", "Fills or empties the hold."),
    ("g", "Marks the cargo as grain. The Grain Code then applies."),
    ("t", "Marks a full hold of grain as trimmed or untrimmed."),
    ("a  c  Del", "Adds, copies or removes a weight. Type over its name to rename it."),
    ("d", "The details of a weight: its kind, its top and breadth, and the jib head if it hangs from a crane."),
    ("i", "Adds a cargo list from a spreadsheet. You see a preview first."),
    ("Positions", "Type metres as in the booklet; or 12 F, 12 A, 4 P, 4 S; or a frame: #56 or #56+0.3."),
]
PAGE = PageSpec("cargo", "f2", CargoSheet, HELP)
