"""The audit of a slot plan: the order of its bays and rows, room for each box, and likely limits."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from statistics import median

from loadmaster.booklet.audit.findings import AuditFinding
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.files.ship.slot_table import slot_plan
from loadmaster.formats.csv_file import Rows
from loadmaster.model.containers.sizes import LENGTHS_M, STANDARD_HEIGHT_M, WIDTH_M
from loadmaster.model.containers.slots import Slot, SlotPlan, odd_bays
from loadmaster.model.errors import LoadmasterError

SLACK_M = 0.1
LIKELY_T_A_TIER = 5.0, 75.0
"""A stack's limit for each of its tiers lies between these, unless it is in another unit."""

Problems = Iterator[tuple[Slot, str, str]]
"""A slot, the kind of problem, and its words."""


def audit_slots(rows: Rows, ship: ShipFile) -> list[AuditFinding]:
    """One finding for each kind of problem in each bay."""
    try:
        plan = slot_plan(rows, ship)
    except LoadmasterError:
        return []  # the audit reports what stops her from opening
    lines, found = dict(zip(plan.slots, rows.lines, strict=True)), dict[tuple[int, str], AuditFinding]()
    for slot, kind, problem in (*_along(plan), *_across(plan, ship), *_heights(plan, ship), *_limits(plan)):
        words = f"bay {slot.bay:02}, row {slot.row:02}: {problem}."
        found.setdefault((slot.bay * (kind != "side"), kind), AuditFinding("slots.csv", lines[slot], words))
    return list(found.values())


def _by_bay(plan: SlotPlan) -> dict[tuple[int, str], list[Slot]]:
    bays: dict[tuple[int, str], list[Slot]] = {}
    for slot in sorted(plan.slots):
        bays.setdefault((slot.bay, slot.level), []).append(slot)
    return bays


def _along(plan: SlotPlan) -> Problems:
    bays = _by_bay(plan)
    middles_m = {key: median(slot.lcg_m for slot in own) for key, own in bays.items()}
    for key, own in bays.items():
        for slot in (slot for slot in own if abs(slot.lcg_m - middles_m[key]) > 1.5):
            yield slot, "along", "lcg_m differs from that of the other rows in the bay"
    for level in "hold", "deck":
        for fore, aft in pairwise(key for key in bays if key[1] == level):
            (first, *_), (second, *_) = bays[fore], bays[aft]
            apart_m = middles_m[fore] - middles_m[aft]
            room_m = (LENGTHS_M[first.length_ft] + LENGTHS_M[second.length_ft]) / 2
            if apart_m <= 0:
                yield second, "order", f"lcg_m is not aft of bay {first.bay:02}. Bays are counted from the bow"
            elif {*odd_bays(first.bay)} & {*odd_bays(second.bay)}:
                if abs(apart_m - 3.3) > 1.2 and first.bay % 2 != second.bay % 2:
                    yield second, "order", f"lcg_m is {apart_m:.1f} m from bay {first.bay:02}, where about 3 m is usual"
            elif apart_m < room_m - SLACK_M:
                yield second, "order", f"a box here would overlap one in bay {first.bay:02}. Check lcg_m"


def _across(plan: SlotPlan, ship: ShipFile) -> Problems:
    for own in _by_bay(plan).values():
        for slot in own:
            if slot.row and (slot.tcg_m > 0) != bool(slot.row % 2):
                yield slot, "side", f"tcg_m is on the wrong side: odd rows are to starboard. It is {ship.axes.y_words}"
            if abs(slot.tcg_m) + WIDTH_M / 2 > ship.particulars.breadth_m / 2 + 0.5:
                yield slot, "beyond", "tcg_m puts a box beyond her side"
        for one, other in combinations({slot.row: slot for slot in own}.values(), 2):
            if abs(one.tcg_m - other.tcg_m) < WIDTH_M - SLACK_M:
                yield other, "across", f"a box here would overlap one in row {one.row:02}. Check tcg_m"
            elif one.row % 2 == other.row % 2 and one.row and abs(other.tcg_m) < abs(one.tcg_m):
                yield other, "across", f"tcg_m is inboard of row {one.row:02}. Rows are counted outwards"


def _heights(plan: SlotPlan, ship: ShipFile) -> Problems:
    depth_m = ship.particulars.depth_m
    for (bay, row, level), floor in plan.floors.items():
        if level == "deck" and floor.base_m < 0.75 * depth_m:
            yield floor, "deck", f"base_m {floor.base_m:g} is far below her deck. Give it above the baseline"
        cover = plan.floors.get((bay, row, "deck")) if level == "hold" else None
        top_m = floor.base_m + len(floor.tiers) * STANDARD_HEIGHT_M
        if cover and max(top_m - 0.5, floor.base_m + (floor.max_height_m or 0.0)) > cover.base_m + SLACK_M:
            yield floor, "hold", "the stack in the hold would reach above the base of the one on deck"
    for own in _by_bay(plan).values():
        for one, other in pairwise(
            sorted({slot.bottom_tier: slot for slot in own}.values(), key=lambda s: s.bottom_tier)
        ):
            rise_m = 2 * (other.base_m - one.base_m) / (other.bottom_tier - one.bottom_tier)
            if not 1.2 < rise_m < 3.6:
                yield other, "base", f"base_m {other.base_m:g} does not go with that of tier {one.bottom_tier:02}"


def _limits(plan: SlotPlan) -> Problems:
    for slot in plan.slots:
        floor_tier = min(plan.floors[bay, slot.row, slot.level].bottom_tier for bay in odd_bays(slot.bay))
        top_tier = max(each.top_tier for each in plan.in_row[slot.bay, slot.row] if each.level == slot.level)
        tiers = (top_tier - floor_tier) // 2 + 1
        if slot.max_t and not LIKELY_T_A_TIER[0] <= slot.max_t / tiers <= LIKELY_T_A_TIER[1] * (1 + (tiers < 3)):
            yield slot, "limit", f"max_t {slot.max_t:g} is not likely for {tiers} tiers. Give it in tonnes"
        if slot.max_height_m and not 2 < slot.max_height_m < 3.5 * tiers + 3:
            yield slot, "height", f"max_height_m {slot.max_height_m:g} is not likely. Give it above the stack's floor"
