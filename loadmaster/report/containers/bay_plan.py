"""What a bay plan shows, for the console and the PDF: one odd bay in section, looking forward."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Literal, NamedTuple

from loadmaster.model.cargo import Colour, same_name
from loadmaster.model.container_stow import StackLoad
from loadmaster.model.containers.container import Container
from loadmaster.model.containers.slots import Level, SlotPlan, odd_bays
from loadmaster.model.figures import Figures

Colouring = Literal["port", "mass", "kind"]

MASSES: tuple[tuple[float, Colour], ...] = (6, "cyan"), (14, "green"), (20, "yellow"), (26, "orange"), (1000, "red")
"""Each colour is for boxes lighter than these tonnes."""
KINDS: dict[str, tuple[str, str]] = {
    "dangerous": ("DG", "red"),
    "running reefer": ("RF", "blue"),
    "oversize": ("OOG", "purple"),
    "empty": ("MT", "other"),
    "tank": ("TK", "orange"),
    "flat or open top": ("FR", "brown"),
    "full": ("F", "green"),
}


class Cells(NamedTuple):
    """The cells that she has in one odd bay."""

    rows: list[int]
    """From port to starboard."""
    tiers: dict[Level, list[int]]
    """From the top down; those on deck first."""
    places: frozenset[tuple[int, int]]
    """Each row and tier."""
    plugs: frozenset[tuple[int, int]]


class BayPlan(NamedTuple):
    bay: int
    cells: Cells
    boxes: dict[tuple[int, int], list[Container]]
    """By row and tier. A long box is in both of its odd bays."""
    problems: dict[str, str]
    """By cell."""
    loads: dict[tuple[int, Level], StackLoad]
    """By row and level: the load that is nearest to its limit."""


@lru_cache(maxsize=256)
def cells_of(plan: SlotPlan, bay: int) -> Cells:
    slots = [slot for slot in plan.slots if bay in odd_bays(slot.bay)]
    rows = sorted({slot.row for slot in slots}, key=lambda row: row if row % 2 else -row)
    levels: tuple[Level, ...] = "deck", "hold"
    tiers = {level: {tier for slot in slots if slot.level == level for tier in slot.tiers} for level in levels}
    return Cells(
        rows,
        {level: sorted(own, reverse=True) for level, own in tiers.items() if own},
        frozenset((slot.row, tier) for slot in slots for tier in slot.tiers),
        frozenset((slot.row, tier) for slot in slots for tier in slot.plugs),
    )


def bay_plan(figures: Figures, plan: SlotPlan, bay: int) -> BayPlan:
    found = BayPlan(bay, cells_of(plan, bay), {}, {}, {})
    if not (stow := figures.loading.stow and figures.loading.stow.bays.get(plan.group_of[bay])):
        return found
    for box in (*(each.box for each in stow.stowed), *stow.unplaced):
        own, row, tier = box.place
        if bay in odd_bays(own):
            found.boxes.setdefault((row, tier), []).append(box)
    found.problems.update(stow.faults)
    for load in sorted((load for load in stow.loads if load.bay == bay), key=lambda load: (load.share, load.mass_t)):
        found.loads[load.row, load.level] = load
    return found


def kind_of(box: Container) -> str:
    overhangs = box.over_height_m, box.over_port_m, box.over_starboard_m, box.over_front_m, box.over_back_m
    tests = box.dangerous, box.temperature_c is not None, any(overhangs), box.empty
    return next(
        name
        for name, is_so in zip(KINDS, (*tests, box.size.kind == "tank", box.size.is_open, True), strict=True)
        if is_so
    )


def port_letters(port: str | None) -> str:
    """Three letters for a port. Those of a UN/LOCODE follow its country's two."""
    return "?" if port is None else port[2:] if len(port) == 5 and port.isupper() else port[:3].upper()


def look_of(box: Container, colouring: Colouring, ports: Mapping[str, Colour]) -> tuple[str, str]:
    """A box's letters and its colour."""
    if colouring == "kind":
        return KINDS[kind_of(box)]
    if colouring == "mass":
        return f"{box.mass_t:.0f}", next(colour for below_t, colour in MASSES if box.mass_t < below_t)
    port = box.discharge_port
    colour = ports.get(port or "") or next((each for name, each in ports.items() if same_name(name, port)), None)
    return port_letters(port), colour or "other"


def key_of(colouring: Colouring, ports: Mapping[str, Colour]) -> list[tuple[str, str]]:
    """What each colour means."""
    if colouring == "kind":
        return [(f"{letters} {name}", colour) for name, (letters, colour) in KINDS.items()]
    if colouring == "mass":
        return [*((f"<{below_t} t", colour) for below_t, colour in MASSES[:-1]), ("more", MASSES[-1][1])]
    return list(ports.items())
