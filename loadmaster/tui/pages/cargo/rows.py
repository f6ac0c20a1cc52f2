"""The rows and the columns of the Cargo page."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from rich.cells import cell_len

from loadmaster.engine.loading.hold_contents import HoldContents, hold_contents
from loadmaster.engine.loading.parcels import places
from loadmaster.engine.loading.weights import combine
from loadmaster.model.cargo import Grade, same_name
from loadmaster.model.condition import Weight
from loadmaster.model.figures import Figures, HoldState, StowedParcel, TankState
from loadmaster.model.item import Item
from loadmaster.report.condition.stowage_plan import space_left
from loadmaster.report.drawing import port_colours
from loadmaster.report.words import number
from loadmaster.tui.widgets.sheet.cells import basis_cell, calculated_cells, figure, fullness, group_cells
from loadmaster.tui.widgets.sheet.layout import Cell, Column, Row

GRAIN = {None: ("grain", ""), True: ("grain", "trimmed"), False: ("untr.", "untrimmed")}
"""The words in the Grain and the Details columns, by whether the grain is trimmed."""
MAX_MEASURED = 200
"""So many weights are measured, to size the column of names."""

_COLUMNS = {
    column.key: column
    for column in (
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
        Column("free_m3", "Left", "m³", 6),
        Column("details", "Details", "", 14, text=True, toggled_by="d"),
        Column("basis", "Basis", "", 9, text=True, toggled_by="b"),
    )
}


def columns(figures: Figures) -> Sequence[Column]:
    """With parcels aboard, the space left and the ports come early. A tanker has no use for those of the holds."""
    condition, own = figures.condition, dict(_COLUMNS)
    names = [each.name for named in (condition.weights[:MAX_MEASURED], condition.parcels) for each in named]
    name = Column("name", "Cargo or weight", "", 0, text=True, longest=max(map(cell_len, names), default=0) + 3)
    if not figures.loading.holds:
        own = {key: each for key, each in own.items() if key not in ("stowage_factor_m3_t", "grain", "free_m3")}
    if not condition.parcels:
        return name, *own.values()
    longest = max(cell_len(port or "") for each in condition.parcels for port in (each.load_port, each.discharge_port))
    own["discharge_port"] = Column("discharge_port", "Discharge", "port", 10, text=True, longest=longest + 1)
    own["load_port"] = Column("load_port", "Load", "port", 10, text=True, longest=longest + 1)
    first = (
        "mass_t",
        "stowage_factor_m3_t",
        "percent",
        "free_m3",
        "discharge_port",
        "vcg_m",
        "lcg_m",
        "tcg_m",
        "load_port",
    )
    return name, *(own.pop(key) for key in first if key in own), *own.values()


def rows(figures: Figures) -> list[Row]:
    ship, loading = figures.ship, figures.loading
    holds = hold_contents(ship, loading)
    placed = {at for hold in holds for at in hold.indexes}
    found = [_group(figures, "Holds", [item for hold in holds for item in hold.items])] if holds else []
    found += [row for hold in holds for row in _hold_rows(figures, hold)]
    on_deck: dict[str, list[int]] = {}
    for at, entry in enumerate(loading.entries[len(figures.condition.weights) :], len(figures.condition.weights)):
        if isinstance(entry, StowedParcel) and not entry.hold:
            on_deck.setdefault(entry.parcel.place, []).append(at)
    for place in (each for each in places(ship) if each in on_deck) if on_deck else ():
        found.append(_group(figures, place, [loading.weights[at] for at in on_deck[place]]))
        found += [_load_row(figures, at, " ") for at in on_deck[place]]
    found += _liquid_cargo_rows(figures)
    found += [_group(figures, "Containers (Shift+Y)", list(loading.stow.items))] if loading.stow else []
    others = [at for at in range(len(figures.condition.weights)) if at not in placed]
    found.append(_group(figures, "Weights" if others else "Weights (a to add)", [loading.weights[at] for at in others]))
    found += [_load_row(figures, at, " ") for at in others]
    found += [_group(figures, item.name, [item]) for item in loading.allowances]
    tanks = [state.item for state in loading.tanks if state.space.contents != "cargo"]
    found += [_group(figures, "Tanks" if len(tanks) == len(loading.tanks) else "Other tanks", tanks)] if tanks else []
    return [*found, _group(figures, "Lightship", [ship.lightship]), _group(figures, "Displacement", [loading.total])]


def _group(figures: Figures, name: str, items: list[Item]) -> Row:
    return Row("group", name, cache(lambda: group_cells(figures.ship, combine(name, items))))


def _hold_rows(figures: Figures, contents: HoldContents) -> Iterator[Row]:
    """A hold that has only bulk cargo is one row. Otherwise its total stands over all that is in it, lowest first."""
    state = contents.state
    space = {"free_m3": Cell(space_left(contents), "faint")}
    if not contents.indexes:
        yield Row("hold", state.space.id, lambda: _bulk_cells(figures, state, f" {state.space.name}") | space)
        return

    def total() -> dict[str, Cell]:
        percent = fullness(100 * (1 - contents.free_m3 / state.space.capacity_m3), "bold")._replace(entry=None)
        cells = calculated_cells(figures.ship, combine("", contents.items), "bold")
        return cells | space | {"name": Cell(f" {state.space.name}", "bold"), "percent": percent}

    yield Row("hold total", state.space.id, total)
    if state.item.mass_t:
        bulk = state._replace(percent=100 * state.volume_m3 / state.space.capacity_m3)
        yield Row(
            "hold",
            state.space.id,
            partial(
                _bulk_cells,
                figures,
                bulk,
                "   Grain" if figures.condition.holds[state.space.id].grain else "   Bulk cargo",
            ),
        )
    yield from (_load_row(figures, at, "   ") for at in contents.indexes)


def _bulk_cells(figures: Figures, state: HoldState, name: str) -> dict[str, Cell]:
    ship, hold, cargo = figures.ship, state.space, figures.condition.holds.get(state.space.id)
    grain = GRAIN[cargo.trimmed] if cargo and cargo.grain else ("", "")
    return calculated_cells(ship, state.item) | {
        "name": Cell(name),
        "mass_t": figure(state.item.mass_t, 1, "" if state.percent else "faint"),
        "stowage_factor_m3_t": figure(cargo.stowage_factor_m3_t if cargo else None, 3),
        "percent": fullness(state.percent, "" if state.percent else "faint"),
        "basis": basis_cell(cargo.basis if cargo else None),
        "grain": Cell(grain[0]),
        "details": Cell(grain[1]),
        "aft_m": Cell(number(ship.axes.x_out(hold.aft_m), 2), "faint"),
        "fore_m": Cell(number(ship.axes.x_out(hold.fore_m), 2), "faint"),
    }


def _load_row(figures: Figures, at: int, indent: str) -> Row:
    """The row of a weight or a parcel, by its index in the table of moments."""
    if isinstance(entry := figures.loading.entries[at], StowedParcel):
        cells = partial(_parcel_cells, figures, entry, figures.loading.weights[at], indent)
        return Row("parcel", str(at - len(figures.condition.weights)), cells)
    return Row("weight", str(at), partial(_weight_cells, figures, figures.condition.weights[at], indent))


def _parcel_cells(figures: Figures, stowed: StowedParcel, item: Item, indent: str) -> dict[str, Cell]:
    parcel, colours = stowed.parcel, port_colours(figures)
    colour = next((f"on {each}" for port, each in colours.items() if same_name(port, parcel.discharge_port)), "")
    cells = calculated_cells(figures.ship, item)
    cells |= {key: Cell(number(getattr(stowed, key), 2), "faint") for key in ("aft_m", "fore_m")}
    if parcel.size_m:
        cells |= {"lcg_m": figure(stowed.lcg_m, 2), "tcg_m": figure(stowed.tcg_m, 2)}
    else:
        cells["stowage_factor_m3_t"] = figure(parcel.stowage_factor_m3_t, 3)
    size = "×".join(f"{each:g}" for each in parcel.size_m or ())
    return cells | {
        "name": Cell(indent + parcel.name, entry=parcel.name),
        "mass_t": figure(parcel.mass_t, 1),
        "grain": Cell("grain" * (parcel.kind == "grain")),
        "load_port": Cell(parcel.load_port or "", entry=parcel.load_port or ""),
        "discharge_port": Cell(parcel.discharge_port or "", colour, parcel.discharge_port or ""),
        "details": Cell(", ".join(filter(None, [parcel.kind * (parcel.kind != "cargo"), size]))),
        "basis": basis_cell(parcel.basis),
    }


def _weight_cells(figures: Figures, weight: Weight, indent: str) -> dict[str, Cell]:
    ship = figures.ship
    cells = {key: figure(getattr(weight, key), 2) for key in ("lcg_m", "tcg_m", "vcg_m", "aft_m", "fore_m")}
    if weight.jib_head_m:
        cells["vcg_m"] = Cell(number(weight.jib_head_m, 2), "caution")
    if ship.frames:
        cells["frame"] = figure(ship.frames.frame_at(ship.axes.x_in(weight.lcg_m)), 1)
    details = "hanging" if weight.jib_head_m else "", weight.kind, weight.top_m and f"top {weight.top_m:g}"
    return cells | {
        "name": Cell(indent + weight.name, entry=weight.name),
        "mass_t": figure(-weight.mass_t if weight.missing else weight.mass_t, 1),
        "basis": basis_cell(weight.basis),
        "details": Cell(", ".join(str(part) for part in details if part)),
        "fsm_tm": figure(weight.fsm_tm or None, 1 if weight.fsm_tm < 1000 else 0),
    }


def _liquid_cargo_rows(figures: Figures) -> Iterator[Row]:
    """Her cargo tanks under their grades."""
    tanks = [state for state in figures.loading.tanks if state.space.contents == "cargo"]
    for grade in figures.condition.grades:
        own = [state for state in tanks if state.grade == grade]
        yield Row("grade", grade.name, partial(_grade_cells, figures, grade, own))
        yield from (Row("tank", state.space.id, partial(_tank_cells, figures, state)) for state in own)
    if rest := [state for state in tanks if state.grade is None]:
        yield _group(figures, "No grade" if figures.condition.grades else "Liquid cargo", [each.item for each in rest])
        yield from (Row("tank", state.space.id, partial(_tank_cells, figures, state)) for state in rest)


def _grade_cells(figures: Figures, grade: Grade, states: Sequence[TankState]) -> dict[str, Cell]:
    density = f"API {grade.api_gravity:g}" if grade.density_15_t_m3 is None else f"{grade.density_15_t_m3:.4f}"
    return calculated_cells(figures.ship, combine("", (each.item for each in states)), "bold") | {
        "name": Cell(grade.name, f"bold on {grade.colour or 'band'}"),
        "details": Cell(f"{density}, {grade.temperature_c:g} °C"),
    }


def _tank_cells(figures: Figures, state: TankState) -> dict[str, Cell]:
    fill, look = figures.condition.tanks.get(state.space.id), "" if state.percent else "faint"
    return calculated_cells(figures.ship, state.item) | {
        "name": Cell(f" {state.space.name}"),
        "mass_t": figure(state.item.mass_t, 1, look),
        "percent": fullness(state.percent, look),
        "details": Cell(f"{state.density_t_m3:.4f} t/m³", "faint"),
        "basis": basis_cell(fill.basis if fill else None),
    }
