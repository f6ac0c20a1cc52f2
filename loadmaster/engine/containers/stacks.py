"""One stack of containers, from its floor up: the height of each box, what is wrong, and the load on its sockets."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from loadmaster.model.container_stow import Fault, StackLoad, Stowed
from loadmaster.model.containers.container import Container
from loadmaster.model.containers.sizes import HIGH_CUBE_M
from loadmaster.model.containers.slots import Slot, SlotPlan, odd_bays

UNEVEN_M, UNEVEN_FLOORS_M = 0.05, 0.25
"""How far the two tops under a long box may differ: on one floor, and on two, whose heights are only nominal."""
CLEARANCE_M = 0.6
"""A box of over 40 ft must clear the lashing gear. It may lie this far below its slot's nominal base."""
ROUNDING_M = 0.005


class Booked(NamedTuple):
    """A box with the slot that takes it. They sort from the bottom up."""

    tier: int
    bay: int
    order: int
    box: Container
    slot: Slot


class Stack(NamedTuple):
    stowed: list[Stowed]
    under: list[list[Stowed]]
    """For each of those, what it stands on."""
    faults: list[Fault]


def build_stack(plan: SlotPlan, boxes: Sequence[Booked], gap_m: float) -> Stack:
    """The boxes of one row and level in a group of bays. `gap_m` is what lies between a box and the one above."""
    stack, tops = Stack([], [], []), dict[int, Stowed]()
    for (tier, _), same_cell in groupby(sorted(boxes), lambda each: each[:2]):
        cell_base_m = None
        for *_, box, slot in same_cell:
            bays = odd_bays(slot.bay)
            floors = [plan.floors[bay, slot.row, slot.level] for bay in bays]
            below = [tops[bay] for bay in bays if bay in tops]
            base_m, problem = _base_m(slot, tier, floors, below, gap_m)
            if cell_base_m is not None:  # half-height boxes and folded flats may share a cell
                over_m = stack.stowed[-1].box.over_height_m or 0.0
                base_m = stack.stowed[-1].top_m + over_m + gap_m
                problem = "has a box on over-height cargo" * bool(over_m)
            top_m = base_m + (box.height_m or box.size.height_m)
            if cell_base_m is not None and top_m - cell_base_m > HIGH_CUBE_M + gap_m + ROUNDING_M:
                problem = "has two boxes"
            cell_base_m = base_m if cell_base_m is None else cell_base_m
            problems = problem, _too_high(box, slot, top_m, floors), _no_plug(box, slot, tier)
            stack.faults.extend(Fault(box.cell, each) for each in problems if each)
            stack.stowed.append(stowed := Stowed(box, slot, tier, base_m, top_m))
            stack.under.append(below[:1] if below[1:] and below[0] is below[1] else below)
            for bay in bays:
                tops[bay] = stowed
    return stack


def stack_loads(plan: SlotPlan, stowed: Sequence[Stowed]) -> Iterator[StackLoad]:
    """The loads at the ends of a stack (Korean Register, Guidance Pt 7 Annex 7-2, 4(4)).

    The sockets between two stacks of 20 ft boxes bear only their own 20s, and have the limit for that length.
    Those at each outer end bear their own 20s and all the long boxes on top, and have the limit of the long ones.
    That limit is for the tiers from their own floor up, so a 20 that stands in a step below it is not counted in it.
    """
    first = stowed[0].slot
    for bay in sorted({bay for each in stowed for bay in odd_bays(each.slot.bay)}):
        short = [each for each in stowed if each.slot.bay == bay]
        long = [each for each in stowed if abs(each.slot.bay - bay) == 1]
        ends = (odd for each in long for odd in odd_bays(each.slot.bay))
        floor_tier = max((plan.floors[odd, first.row, first.level].bottom_tier for odd in ends), default=0)
        for own, carried in (short, short), (long, [each for each in short if each.tier >= floor_tier] + long):
            if own:
                least = min((each.slot for each in own), key=lambda slot: slot.max_t or 0.0)
                mass_t = sum(each.box.mass_t for each in carried)
                yield StackLoad(bay, first.row, first.level, mass_t, least.max_t, least.length_ft, own[-1].box.cell)


def _base_m(slot: Slot, tier: int, floors: list[Slot], below: list[Stowed], gap_m: float) -> tuple[float, str]:
    """The height of a box's underside, and what is wrong with what it stands on.

    The floor of a long box is the higher of the floors of its two ends. One that stands on nothing is taken to have
    high cubes under it.
    """
    highest_m = max([each.top_m + gap_m for each in below], default=0.0)
    if beside := [each.box.cell for each in below if each.tier == tier]:
        return max(each.base_m for each in below), f"overlaps {beside[0]}"
    for each in below:
        if each.box.over_height_m and each.tier == tier - 2:
            return highest_m + each.box.over_height_m, f"stands on the over-height cargo in {each.box.cell}"
    if tier == max([each.bottom_tier for each in floors]):
        return max(slot.base_m, highest_m), ""
    if len(below) < len(floors) or any(each.tier != tier - 2 for each in below):
        held = any(each.tier == tier - 2 for each in below)
        nominal_m = slot.base_m + (tier - slot.bottom_tier) / 2 * (HIGH_CUBE_M + gap_m)
        return max(nominal_m, highest_m), "has nothing under one end" if held else "has nothing under it"
    for each in below:
        if each.slot.bay != slot.bay and each.slot.bay % 2 == 0:
            return highest_m, f"is a {slot.length_ft} ft box on the {each.slot.length_ft} ft box in {each.box.cell}"
    if slot.length_ft > 40 and highest_m < slot.base_m - CLEARANCE_M:
        return highest_m, f"is too low for a {slot.length_ft} ft box, which may begin at {slot.base_m:.2f} m"
    is_one_floor = floors[0].base_m == floors[-1].base_m
    if abs(below[0].top_m - below[-1].top_m) > (UNEVEN_M if is_one_floor else UNEVEN_FLOORS_M):
        return highest_m, f"stands on {below[0].box.cell} and {below[1].box.cell}, which differ in height"
    return highest_m, ""


def _too_high(box: Container, slot: Slot, top_m: float, floors: list[Slot]) -> str:
    if slot.max_height_m is None:
        return ""
    height_m = top_m + (box.over_height_m or 0.0) - max(each.base_m for each in floors)
    if height_m <= slot.max_height_m + ROUNDING_M:
        return ""
    return f"makes its stack {height_m:.2f} m high, and the limit is {slot.max_height_m:.2f} m"


def _no_plug(box: Container, slot: Slot, tier: int) -> str:
    return "is a running reefer with no plug" if box.temperature_c is not None and tier not in slot.plugs else ""
