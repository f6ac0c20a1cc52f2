"""Cells that the tank and cargo sheets have in common."""

from typing import get_args

from loadmaster.model.cargo import Basis, Grade
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship
from loadmaster.report.words import number
from loadmaster.rules.common_checks import overfilled
from loadmaster.tui.widgets.sheet.layout import Cell

TYPED = "bold underline"
"""The look of the measure that was typed, from which the others follow."""


def figure(value: float | None, digits: int, look: str = "") -> Cell:
    """A cell with a number that can be typed over. Enter offers it unrounded."""
    if value is None:
        return Cell(entry="")
    return Cell(number(value, digits), look, f"{value:.6f}".rstrip("0").rstrip("."))


def fullness(percent: float, look: str = "") -> Cell:
    cell = figure(percent, 1, look)
    return cell._replace(text=f"✗{cell.text}", look="bold bad") if overfilled(percent) else cell


def basis_cell(basis: Basis | None) -> Cell:
    return Cell(basis or "", "caution" if basis == "estimated" else "")


def grade_cell(grade: Grade | None) -> Cell:
    return Cell(f" {grade.name}", f"on {grade.colour}" if grade.colour else "") if grade else Cell()


def next_basis(basis: Basis | None) -> Basis | None:
    order = [None, *get_args(Basis), None]
    following: Basis | None = order[order.index(basis) + 1]
    return following


def calculated_cells(ship: Ship, item: Item, look: str = "faint") -> dict[str, Cell]:
    """The mass, centre and free-surface moment, in the booklet's axes."""
    cells = {"mass_t": Cell(number(item.mass_t, 1), look)}
    if item.fsm_tm:
        cells["fsm_tm"] = Cell(number(item.fsm_tm, 1 if item.fsm_tm < 1000 else 0), look)
    if item.mass_t:
        centre = {"lcg_m": ship.axes.x_out(item.lcg_m), "tcg_m": ship.axes.y(item.tcg_m), "vcg_m": item.vcg_m}
        cells |= {key: Cell(number(at_m, 2), look) for key, at_m in centre.items()}
    return cells


def group_cells(ship: Ship, total: Item) -> dict[str, Cell]:
    return {"name": Cell(total.name)} | calculated_cells(ship, total, "")
