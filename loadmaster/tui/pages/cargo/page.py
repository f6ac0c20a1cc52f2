"""What can be typed and done on the Cargo page."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from loadmaster.editing import cargo_edits, grade_edits, parcel_edits, tank_edits
from loadmaster.model import parse
from loadmaster.model.condition import HoldCargo
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Space
from loadmaster.tui.dialogs.form import Field, Form, field_named
from loadmaster.tui.dialogs.parcel_form import parcel_form
from loadmaster.tui.dialogs.record_form import record_form
from loadmaster.tui.flows import grades, printing
from loadmaster.tui.interface import PageSpec
from loadmaster.tui.pages.cargo import rows
from loadmaster.tui.widgets.sheet.cells import next_basis
from loadmaster.tui.widgets.sheet.layout import Column, Row
from loadmaster.tui.widgets.sheet.sheet import TYPING_HELP, Sheet


class CargoSheet(Sheet):
    HOME_COLUMN = "mass_t"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("p", "add_parcel", "Parcel", tooltip="Add a parcel to a hold, a deck or a hatch"),
        Binding("a", "add", "Weight", tooltip="Add a weight"),
        Binding("s", "stowage_plan", "Stowage plan", show=False, tooltip="Print the stowage plan"),
        Binding("u", "ullage_report", "Ullage report", show=False, tooltip="Print the ullage report"),
        Binding("ctrl+up", "stow_earlier", "Earlier", show=False, tooltip="Stow this parcel under the one before"),
        Binding("ctrl+down", "stow_later", "Later", show=False, tooltip="Stow this parcel on the next one"),
        Binding("insert", "add", "Add", show=False),
        Binding("c", "copy", "Copy", show=False, tooltip="Copy this weight or parcel"),
        Binding("delete", "remove", "Remove", show=False, tooltip="Remove this weight or parcel, or empty this hold"),
        Binding("f", "fill", "Fill", tooltip="Fill this hold"),
        Binding("e", "empty", "Empty", show=False),
        Binding("d", "details", "Details", tooltip="This weight's kind, top, breadth or jib head"),
        Binding("g", "grain", "Grain", show=False, tooltip="Mark this hold as grain"),
        Binding("t", "trimmed", "Trimmed", show=False, tooltip="Mark this hold's grain as trimmed or untrimmed"),
        Binding("i", "import_list", "Import", show=False, tooltip="Import a cargo list from a spreadsheet"),
        Binding("b", "basis", "Basis", show=False, tooltip="Mark as measured, declared or estimated"),
    ]

    def make_columns(self) -> Sequence[Column]:
        return rows.columns(self.session.result.figures)

    def make_rows(self) -> list[Row]:
        return rows.rows(self.session.result.figures)

    def enter(self, row: Row, column: str, text: str) -> None:
        ship, condition = self.session.ship, self.session.condition
        if row.kind == "weight":
            key, text = ("lcg_m", f"#{text.lstrip('#')}") if column == "frame" else (column, text)
            if key == "mass_t" and condition.weights[int(row.key)].missing:
                text = text.strip().removeprefix("-")
            changed = cargo_edits.change_weight(condition, int(row.key), **{key: _weight_value(ship, key, text)})
            self.apply(changed, changed.weights[int(row.key)].name)
        elif row.kind == "parcel":
            value = text.strip() or None if column.endswith("_port") else _weight_value(ship, column, text)
            self._change_parcel(**{column: value})
        elif row.kind == "tank":
            self._change_tank(**{column: parse.for_key(column, text)})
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
            self.go_to_cell(("weight", str(len(self.session.condition.weights) - 1)))

        self.app.push_screen(Form("Add a weight", fields, add))

    def action_add_parcel(self) -> None:
        """Offers the place of the cursor's row, and the ports of the last parcel."""
        session, row = self.session, self.row
        place = session.condition.parcels[int(row.key)].place if row.kind == "parcel" else row.key
        ports = next(((each.load_port, each.discharge_port) for each in session.condition.parcels[::-1]), (None, None))
        self.app.push_screen(
            parcel_form(session.ship, session.result.figures.loading, None, self._add_parcel, place=place, ports=ports)
        )

    def action_stow_earlier(self) -> None:
        self._restow(-1)

    def action_stow_later(self) -> None:
        self._restow(1)

    def action_stowage_plan(self) -> None:
        self.main.run_flow(printing.print_stowage_plan)

    def action_ullage_report(self) -> None:
        self.main.run_flow(grades.ullage_report)

    def action_import_list(self) -> None:
        from loadmaster.tui.flows.importing.lists import import_list  # the importer would slow every start

        self.main.run_flow(partial(import_list, kind="cargo"))

    def action_copy(self) -> None:
        condition = self.session.condition
        if self.row.kind == "parcel":
            self._add_parcel(condition.parcels[int(self.row.key)].model_dump(exclude={"lcg_m", "tcg_m"}))
        elif self.row.kind == "weight":
            index = int(self.row.key)
            self.apply(cargo_edits.copy_weight(condition, index), f"{condition.weights[index].name} copied")
            self.go_to_cell(("weight", str(index + 1)))
        else:
            raise EntryError("", "Only a weight or a parcel can be copied. Move to one first.")

    def action_details(self) -> None:
        session = self.session
        if self.row.kind == "parcel":
            parcel, loading = session.condition.parcels[int(self.row.key)], session.result.figures.loading
            self.app.push_screen(parcel_form(session.ship, loading, parcel, lambda got: self._change_parcel(**got)))
        elif self.row.kind == "grade" and (grade := session.condition.grade(self.row.key)):
            self.main.run_flow(partial(grades.change, grade=grade))
        elif self.row.kind == "weight":
            self._weight_details()
        else:
            raise EntryError("", "This key is for a weight, a parcel or a grade. Move to one first.")

    def _weight_details(self) -> None:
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
        elif self.row.kind == "parcel":
            index = int(self.row.key)
            self.apply(parcel_edits.remove_parcel(condition, index), f"{condition.parcels[index].name} removed")
        elif self.row.kind == "grade" and (grade := condition.grade(self.row.key)):
            self.apply(grade_edits.remove_grade(condition, grade), f"{grade.name} removed")
        else:
            self.action_empty()

    def action_empty(self) -> None:
        if self.row.kind == "tank":
            self._change_tank(percent=0.0)
        else:
            self._stow(mass_t=0.0)
            if self.row.kind == "hold total":
                raise EntryError("", "It has no bulk cargo now. To remove a parcel or a weight, press Del on its row.")

    def action_fill(self) -> None:
        if self.row.kind == "tank":
            self._change_tank(percent=self.session.ship.tanks[self.row.key].filling_limit_percent)
        else:
            self._stow(percent=100 * self._free_share())

    def action_grain(self) -> None:
        """On a cargo tank, the same key gives its grade."""
        if self.row.kind == "tank":
            tank = self.session.ship.tanks[self.row.key]
            self.main.run_flow(
                partial(grades.choose, tanks=[tank], apply=lambda new, what: self.apply(new, tank.name + what))
            )
        elif not self.session.ship.holds:
            raise EntryError("", "Move to a tank. To give a grade to several at once, use the Tanks page.")
        elif self.row.kind == "parcel":
            is_grain = self.session.condition.parcels[int(self.row.key)].kind == "grain"
            self._change_parcel(kind="cargo" if is_grain else "grain")
        else:
            self._change_hold(self._hold(), grain=not self._cargo().grain)

    def action_trimmed(self) -> None:
        if not self._cargo().grain:
            raise EntryError("", "This key is for grain. First press g to mark the hold as grain.")
        hold, trimmed = self._hold(), not self._cargo().trimmed
        changed = cargo_edits.change_hold(self.session.condition, hold.id, trimmed=trimmed)
        self.apply(changed, f"{hold.name}, {rows.GRAIN[trimmed][1]}")

    def action_basis(self) -> None:
        if self.row.kind == "weight":
            condition, index = self.session.condition, int(self.row.key)
            changed = cargo_edits.change_weight(condition, index, basis=next_basis(condition.weights[index].basis))
            self.apply(changed, f"{changed.weights[index].name}, {changed.weights[index].basis or 'not marked'}")
        elif self.row.kind == "parcel":
            self._change_parcel(basis=next_basis(self.session.condition.parcels[int(self.row.key)].basis))
        elif self.row.kind == "tank":
            self._change_tank(basis=next_basis(self.session.condition.tanks.get(self.row.key, tank_edits.EMPTY).basis))
        else:
            self._change_hold(self._hold(), basis=next_basis(self._cargo().basis))

    def _add_parcel(self, values: dict[str, object]) -> None:
        added = parcel_edits.add_parcel(self.session.ship, self.session.condition, **values)
        self.apply(added, f"{added.parcels[-1].label} added")
        self.go_to_cell(("parcel", str(len(added.parcels) - 1)))

    def _change_parcel(self, **values: object) -> None:
        index = int(self.row.key)
        changed = parcel_edits.change_parcel(self.session.ship, self.session.condition, index, **values)
        self.apply(changed, changed.parcels[index].label)

    def _restow(self, step: int) -> None:
        if self.row.kind != "parcel":
            raise EntryError("", "This key is for a parcel. Move to a parcel first.")
        changed, index = parcel_edits.restow(self.session.condition, int(self.row.key), step)
        self.apply(changed, f"{changed.parcels[index].label} stowed {'higher' if step > 0 else 'lower'}")
        self.go_to_cell(("parcel", str(index)))

    def _change_tank(self, **values: object) -> None:
        changed = tank_edits.change(self.session.condition, self.row.key, **values)
        self.apply(changed, self.session.ship.tanks[self.row.key].name)

    def _free_share(self) -> float:
        """The share of this hold that its parcels leave."""
        hold = self._hold()
        state = next(each for each in self.session.result.figures.loading.holds if each.space is hold)
        return max(1 - state.parcels_m3 / state.space.capacity_m3, 0.0)

    def _cargo(self) -> HoldCargo:
        if self._hold().id not in self.session.condition.holds:
            raise EntryError("", "First enter the cargo in this hold.")
        return self.session.condition.holds[self.row.key]

    def _hold(self) -> Space:
        if self.row.kind not in ("hold", "hold total"):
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


def _weight_value(ship: Ship, key: str, text: str) -> str | float | None:
    if key == "name":
        if not text.strip():
            raise EntryError("", "Give it a name.")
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
    ("p", "Adds a parcel, with its ports. Its hold, deck or hatch gives its position and its height."),
    ("Ctrl+↑ ↓", "Changes the order of the parcels in one place. Each lies on those that are listed before it."),
    ("s  u", "Prints the stowage plan; prints a tanker's ullage report."),
    ("f  e", "Fills or empties the hold."),
    ("g", "Marks the cargo as grain. The Grain Code then applies. On a cargo tank, it gives the grade."),
    ("t", "Marks a full hold of grain as trimmed or untrimmed."),
    ("a  c  Del", "Adds a weight; copies or removes a weight or a parcel. Type over its name to rename it."),
    ("d", "The details of a parcel, a grade, or a weight: its kind, top, breadth, and jib head if it hangs."),
    ("i", "Adds a cargo list from a spreadsheet. You see a preview first."),
    ("Positions", "Type metres as in the booklet; or 12 F, 12 A, 4 P, 4 S; or a frame: #56 or #56+0.3."),
]
PAGE = PageSpec("cargo", "f2", "C", CargoSheet, HELP)
