"""slots.csv, checked and converted to the program's axes."""

import re

import numpy as np

from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Rows
from loadmaster.model.containers.sizes import LENGTHS_M
from loadmaster.model.containers.slots import Level, Slot, SlotPlan, odd_bays
from loadmaster.model.errors import some

_WHOLE = {"bay": (1, 999), "row": (0, 99), "bottom_tier": (0, 99), "top_tier": (0, 99)}


def slot_plan(rows: Rows, ship: ShipFile) -> SlotPlan:
    hull, axes = ship.particulars, ship.axes
    for name, (least, most) in _WHOLE.items():
        wrong = (rows[name] % 1 != 0) | (rows[name] < least) | (rows[name] > most)
        rows.refuse(wrong, f"{name} must be a whole number from {least} to {most}.")
    tiers = rows["top_tier"] - rows["bottom_tier"]
    rows.refuse((tiers < 0) | (tiers % 2 != 0), "top_tier must be bottom_tier, or above it in steps of 2.")
    feet, is_odd = rows["length_ft"], rows["bay"] % 2 == 1
    rows.refuse(~np.isin(feet, [*LENGTHS_M]), f"length_ft must be one of {some([*map(str, LENGTHS_M)], 20)}.")
    rows.refuse(is_odd & (feet >= 40), "a box of 40 ft or more has the even bay between the two that it takes up.")
    rows.refuse(~is_odd & (feet < 30), "a box of 20 ft has an odd bay.")
    levels = [text.lower() for text in rows.texts["level"]]
    rows.refuse(~np.isin(levels, ["hold", "deck"]), 'level must be "hold" or "deck".')
    x_m, y_m = axes.x_in(rows["lcg_m"]), axes.y(rows["tcg_m"])
    rows.refuse(np.abs(x_m / hull.lpp_m - 0.5) > 0.6, f"lcg_m is outside the ship. This ship measures {axes.x_words}.")
    rows.refuse(np.abs(y_m) > hull.breadth_m / 2 + 2, "tcg_m is outside the ship. Give it in metres.")
    rows.require_positive("base_m", "max_t", "max_height_m")
    rows.refuse(rows["base_m"] > hull.depth_m + 50, "base_m is far above her deck. Give it in metres.")

    def optional(name: str) -> list[float | None]:
        return [None if each != each else each for each in rows[name].tolist()] if name in rows else [None] * len(rows)

    whole = (rows[name].astype(int).tolist() for name in ("bay", "row", "length_ft", "bottom_tier", "top_tier"))
    figures = x_m.tolist(), y_m.tolist(), rows["base_m"].tolist(), optional("max_t"), optional("max_height_m")
    slots, taken = [], dict[tuple[int, int, int, int], int]()
    level_of: dict[tuple[int, int, int], Level] = {}
    for at, (bay, row, length_ft, bottom, top, *rest) in enumerate(zip(*whole, *figures, strict=True)):
        level: Level = "hold" if levels[at] == "hold" else "deck"
        slots.append(slot := Slot(bay, row, level, length_ft, bottom, top, *rest, _plugs(rows, at)))  # type: ignore[call-arg]
        for tier in slot.tiers:
            if (other := taken.setdefault((bay, row, tier, length_ft), at)) != at:
                raise rows.error(at, f"tier {tier:02} of this stack is also on line {rows.lines[other]}. Keep one.")
            if any(level_of.setdefault((odd, row, tier), level) != level for odd in odd_bays(bay)):
                raise rows.error(at, f"tier {tier:02} is in the hold on one line, and on deck on another. Correct one.")
    return SlotPlan(slots)


def _plugs(rows: Rows, at: int) -> frozenset[int]:
    text = rows.texts["reefer_tiers"][at] if "reefer_tiers" in rows.texts else ""
    if not re.fullmatch(r"([0-9]{1,2}( +|$))*", text):
        raise rows.error(at, f'reefer_tiers is "{text[:40]}". Give the tiers with spaces between them, such as 82 84.')
    return frozenset(map(int, text.split()))
