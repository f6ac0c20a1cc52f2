"""The stow of one group of bays, from its stacks."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from loadmaster.engine.containers.stacks import ROUNDING_M, Booked, Stack, build_stack, stack_loads
from loadmaster.model.container_stow import BayStow, BayWeight, Fault, Stowed
from loadmaster.model.containers.container import Container
from loadmaster.model.containers.sizes import LENGTHS_M, WIDTH_M
from loadmaster.model.containers.slots import Level, SlotPlan, odd_bays
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship

FLOOR_M = 0.3
"""Cargo on a flat lies at least this far above its base, and this far below the top of its ends."""
HEAVIER_T = 5.0
"""A box is heavy over a light one if it weighs this much more than what it stands on."""


def stow_bays(ship: Ship, boxes: Sequence[Container]) -> BayStow:
    plan, data = ship.slots or SlotPlan(()), ship.data.containers
    booked: defaultdict[tuple[int, Level], list[Booked]] = defaultdict(list)
    unplaced, faults = [], []
    for order, box in enumerate(boxes):
        bay, row, tier = box.place
        if slot := plan.taking(bay, row, tier, box.size.length_ft):
            booked[row, slot.level].append(Booked(tier, bay, order, box, slot))
        else:
            unplaced.append(box)
            faults += [Fault(box.cell, _why_not(plan, box))] if ship.slots else []
    stacks = {key: build_stack(plan, own, data.twistlock_m * (key[1] == "deck")) for key, own in booked.items()}
    stowed = tuple(each for stack in stacks.values() for each in stack.stowed)
    faults += [fault for stack in stacks.values() for fault in stack.faults]
    faults += [*_through_the_hatch(plan, stacks), *_overhangs(plan, stowed)]
    full = [box for box in boxes if not box.empty]
    return BayStow(
        stowed=stowed,
        unplaced=tuple(unplaced),
        faults=tuple(sorted(faults)),
        loads=tuple(load for stack in stacks.values() for load in stack_loads(plan, stack.stowed)),
        lines=(*_lines(ship, stowed), *_unplaced_line(ship, unplaced)),
        teu=sum(box.size.teu for box in boxes),
        ports=frozenset(box.discharge_port for box in boxes if box.discharge_port),
        port_pairs=_port_pairs(stacks),
        heavy_over_light=tuple(cell for stack in stacks.values() for cell in _heavy_over_light(stack)),
        unverified=tuple(box.cell for box in full if not box.verified),
        as_light_as_empty=tuple(box.cell for box in full if box.mass_t <= box.size.most_tare_t),
        dangerous=tuple(each for each in stowed if each.box.dangerous),
    )


def _why_not(plan: SlotPlan, box: Container) -> str:
    lengths = " or ".join(str(each) for each in sorted({slot.length_ft for slot in plan.at(*box.place)}))
    return f"takes {lengths} ft, not {box.size.length_ft} ft" if lengths else "is not a cell of this ship"


def _through_the_hatch(plan: SlotPlan, stacks: dict[tuple[int, Level], Stack]) -> Iterator[Fault]:
    """Where a hold has no limit of height, a stack must at least end below the floor of the one on deck."""
    for (row, level), stack in stacks.items():
        for box, slot, _, _, top_m in stack.stowed if level == "hold" else ():
            above = [plan.floors.get((bay, row, "deck")) for bay in odd_bays(slot.bay)]
            covers_m = [each.base_m for each in above if each and slot.max_height_m is None]
            if covers_m and top_m + (box.over_height_m or 0.0) > min(covers_m) + ROUNDING_M:
                yield Fault(box.cell, "reaches above the hatch cover")


def _overhangs(plan: SlotPlan, stowed: Sequence[Stowed]) -> Iterator[Fault]:
    """Cargo that is wider than its flat, and reaches into what is beside it, or beyond the cells of a hold."""

    def reach_m(each: Stowed, side: float) -> float:
        return (each.box.over_starboard_m if side > 0 else each.box.over_port_m) or 0.0

    def high_m(each: Stowed) -> float:
        return each.top_m + (each.box.over_height_m or 0.0)

    for wide in (each for each in stowed if each.box.over_port_m or each.box.over_starboard_m):
        for other in stowed:
            across_m = other.slot.tcg_m - wide.slot.tcg_m
            abreast = other.slot.row != wide.slot.row and abs(other.slot.bay - wide.slot.bay) < 2
            level = other.base_m < high_m(wide) - FLOOR_M and high_m(other) > wide.base_m + FLOOR_M
            gap_m = max(abs(across_m) - WIDTH_M, 0.0) - reach_m(other, -across_m)
            if abreast and level and reach_m(wide, across_m) > max(gap_m, 0.0) + ROUNDING_M:
                yield Fault(wide.box.cell, f"overhangs into {other.box.cell}")
                break
        own = (slot for slot in plan.slots if abs(slot.bay - wide.slot.bay) < 2 and wide.tier in slot.tiers)
        rooms_m = [slot.tcg_m - wide.slot.tcg_m for slot in own] if wide.slot.level == "hold" else []
        if rooms_m and any(reach_m(wide, side) > max(side * each for each in rooms_m) + 0.1 for side in (1, -1)):
            yield Fault(wide.box.cell, "overhangs beyond the last row of its hold")


def _heavy_over_light(stack: Stack) -> Iterator[str]:
    for upper, under in zip(stack.stowed, stack.under, strict=True):
        if under and upper.box.mass_t > sum(each.box.mass_t for each in under) + HEAVIER_T:
            yield upper.box.cell


def _port_pairs(stacks: dict[tuple[int, Level], Stack]) -> dict[tuple[str, str], str]:
    """Each discharge port with each other that lies under it: in its own stack, or in the hold in the same row."""
    pairs: dict[tuple[str, str], str] = {}
    for row in {row for row, _ in stacks}:
        lower: defaultdict[int, set[str]] = defaultdict(set)
        levels: tuple[Level, ...] = "hold", "deck"
        for each in (each for level in levels if (row, level) in stacks for each in stacks[row, level].stowed):
            port = each.box.discharge_port or ""
            for bay in odd_bays(each.slot.bay):
                for other in lower[bay] - {port}:
                    pairs.setdefault((port, other), each.box.cell)
                lower[bay].add(port)
    return pairs


def _lines(ship: Ship, stowed: Sequence[Stowed]) -> Iterator[tuple[BayWeight, Item]]:
    """A line of the table of moments for each bay, level and length."""
    groups: defaultdict[tuple[int, Level, int], list[Stowed]] = defaultdict(list)
    for each in stowed:
        groups[each.slot.bay, each.slot.level, each.slot.length_ft].append(each)
    share = ship.data.containers.vcg_share
    for (bay, level, length_ft), own in sorted(groups.items()):
        mass_t = x_tm = y_tm = z_tm = top_m = 0.0
        for box, slot, _, base_m, box_top_m in own:
            box_top_m += box.over_height_m or 0.0
            mass_t += box.mass_t
            x_tm += box.mass_t * slot.lcg_m
            y_tm += box.mass_t * slot.tcg_m
            z_tm += box.mass_t * (base_m + share * (box_top_m - base_m))
            top_m = max(top_m, box_top_m)
        along_m, across_m = {each.slot.lcg_m for each in own}, {each.slot.tcg_m for each in own}
        ends_m = min(along_m) - LENGTHS_M[length_ft] / 2, max(along_m) + LENGTHS_M[length_ft] / 2
        name = f"Bay {bay:02} {level}" + f", {length_ft} ft" * (length_ft not in (20, 40))
        item = Item(name, mass_t, x_tm / mass_t, y_tm / mass_t, z_tm / mass_t, 0.0, *ends_m)
        port = Counter(each.box.discharge_port for each in own).most_common(1)[0][0]
        heights_m = min(each.base_m for each in own), top_m
        yield _as_weight(ship, item, level, heights_m, max(across_m) - min(across_m) + WIDTH_M, port), item


def _unplaced_line(ship: Ship, boxes: Sequence[Container]) -> list[tuple[BayWeight, Item]]:
    """Boxes with no place still count in her displacement. They are put along her deck, and no check can pass."""
    hull = ship.particulars
    mass_t, middle_m = sum(box.mass_t for box in boxes), hull.lpp_m / 2
    item = Item("Boxes with no cell", mass_t, middle_m, 0.0, hull.depth_m, 0.0, 0.1 * hull.lpp_m, 0.9 * hull.lpp_m)
    return [(_as_weight(ship, item, None, (hull.depth_m,) * 2, hull.breadth_m, None), item)] if boxes else []


def _as_weight(
    ship: Ship, item: Item, level: Level | None, heights_m: tuple[float, float], breadth_m: float, port: str | None
) -> BayWeight:
    axes, (base_m, top_m) = ship.axes, heights_m
    return BayWeight.model_construct(
        name=item.name,
        mass_t=item.mass_t,
        lcg_m=axes.x_out(item.lcg_m),
        tcg_m=axes.y(item.tcg_m),
        vcg_m=item.vcg_m,
        aft_m=axes.x_out(item.aft_m),
        fore_m=axes.x_out(item.fore_m),
        top_m=top_m if level == "deck" else min(top_m, ship.particulars.depth_m),  # a hold shelters it from the wind
        breadth_m=breadth_m,
        basis="declared",
        level=level,
        base_m=base_m,
        height_m=top_m - base_m,
        port=port,
    )
