"""A ship's slot plan: where containers can stand, in the program's axes.

A 20 ft box has an odd bay. A longer one has the even bay between two odd ones, and takes up both.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import Literal, NamedTuple

Level = Literal["hold", "deck"]


def odd_bays(bay: int) -> tuple[int, ...]:
    """The odd bays that a box in this bay takes up."""
    return (bay,) if bay % 2 else (bay - 1, bay + 1)


class Slot(NamedTuple):
    """The tiers of one bay and row that take one length of box."""

    bay: int
    row: int
    level: Level
    length_ft: int
    bottom_tier: int
    top_tier: int
    lcg_m: float
    tcg_m: float
    base_m: float
    """The height of the underside of a box in its bottom tier."""
    max_t: float | None
    max_height_m: float | None
    """The greatest height of the stack above its floor."""
    plugs: frozenset[int]
    """The tiers that have a reefer plug."""

    @property
    def tiers(self) -> range:
        return range(self.bottom_tier, self.top_tier + 1, 2)


class SlotPlan:
    def __init__(self, slots: Iterable[Slot]) -> None:
        self.slots = tuple(slots)
        self.in_row: defaultdict[tuple[int, int], list[Slot]] = defaultdict(list)
        """By bay and row."""
        self.floors: dict[tuple[int, int, Level], Slot] = {}
        """The lowest slot of each odd bay, row and level."""
        for slot in sorted(self.slots, key=lambda each: (each.bottom_tier, each.length_ft)):
            self.in_row[slot.bay, slot.row].append(slot)
            for bay in odd_bays(slot.bay):
                self.floors.setdefault((bay, slot.row, slot.level), slot)
        self.in_row.default_factory = None
        bays = {slot.bay for slot in self.slots}
        self.groups: list[tuple[int, ...]] = []
        """The odd bays from the bow. Those that a long box joins are in one group."""
        for bay in sorted({bay for bay, _, _ in self.floors}):
            self.groups += [(*self.groups.pop(), bay)] if bay - 1 in bays and self.groups else [(bay,)]
        self.group_of = {bay: group for group in self.groups for bay in range(group[0], group[-1] + 1)}

    def at(self, bay: int, row: int, tier: int) -> list[Slot]:
        """The slots that have this cell: one for each length that it takes."""
        return [slot for slot in self.in_row.get((bay, row), ()) if tier in slot.tiers]

    def taking(self, bay: int, row: int, tier: int, length_ft: int) -> Slot | None:
        for slot in self.in_row.get((bay, row), ()):
            if slot.length_ft == length_ft and tier in slot.tiers:
                return slot
        return None

    @property
    def teu(self) -> int:
        cells = ((bay, slot.row, tier) for slot in self.slots for bay in odd_bays(slot.bay) for tier in slot.tiers)
        return len(set(cells))
