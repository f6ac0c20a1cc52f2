"""The lines of the Bays page: all her bays, one bay in section, and the box at the cursor."""

import textwrap
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from rich.cells import set_cell_size

from loadmaster.model.cargo import Colour
from loadmaster.model.containers.container import Container, cell_name
from loadmaster.model.containers.slots import Level, SlotPlan
from loadmaster.model.figures import Figures
from loadmaster.report.containers.bay_plan import BayPlan, Colouring, bay_plan, key_of, look_of
from loadmaster.report.drawing import port_colours
from loadmaster.report.words import number
from loadmaster.rules.containers.stowage import is_overloaded
from loadmaster.tui.widgets.painted import Span, fit, span_width

T = TypeVar("T")

LABEL, SIDE, WIDEST = 4, 24, 7
"""The columns of a tier's number, of the words beside the bay, and of a cell that has room for its tonnes."""
NEAR_LIMIT = 0.9


class Place(NamedTuple):
    """An odd bay, a row and a tier."""

    bay: int
    row: int
    tier: int


class Picture:
    def __init__(self, figures: Figures, slots: SlotPlan, cursor: Place, colouring: Colouring, held: Container | None):
        self.figures, self.slots, self.cursor, self.colouring, self.held = figures, slots, cursor, colouring, held
        self.plan: BayPlan = bay_plan(figures, slots, cursor.bay)
        self.ports: Mapping[str, Colour] = port_colours(figures)
        self.targets: dict[tuple[int, int], Place] = {}
        """Where a click on each column and line leads."""

    def lines(self, width: int, height: int) -> list[list[Span]]:
        lines, rows = self._overview(width, height > 22), self.plan.cells.rows
        each = max(min((width - LABEL - SIDE) // len(rows), WIDEST), 3)
        count = min(len(rows), (width - LABEL - SIDE) // each)
        shown = _window(rows, self.cursor.row, count)
        section = self._section(shown, each, len(lines), height - len(lines))
        left = LABEL + each * count + 1
        for line, beside in zip_longest(section, self._side(width - left), fillvalue=list[Span]()):
            lines.append([*line, (" " * (left - span_width(line)), ""), *beside])
        return lines

    def _overview(self, width: int, is_tall: bool) -> list[list[Span]]:
        """The bow is on the right."""
        stow, own = self.figures.loading.stow, self.slots.group_of[self.cursor.bay]
        groups = _window(self.slots.groups[::-1], own, (width - LABEL) // 3)
        each = min((width - LABEL) // len(groups), 8)
        lines: list[list[Span]] = [[(fit(label, LABEL), "faint")] for label in ("Bay", "TEU", "t")[: 2 + is_tall]]
        for at, group in enumerate(groups):
            bay = stow.bays.get(group) if stow else None
            fails = bay is not None and bool(bay.faults or any(map(is_overloaded, bay.loads)))
            look = "bold paper on cursor" if group is own else "bold bad on band" if fails else "on band"
            teu, mass_t = (bay.teu, sum(item.mass_t for _, item in bay.lines)) if bay else (0, 0)
            texts = "✗" * fails + f"{(group[0] + group[-1]) // 2:02}", f"{teu:.0f}", f"{mass_t:.0f}"
            for y, (line, text) in enumerate(zip(lines, texts, strict=False)):
                line += [
                    (fit(text.center(each - (each > 3)), each - (each > 3)), "" if y else look),
                    (" " * (each > 3), ""),
                ]
                self._aim(LABEL + at * each, each, y, self.cursor._replace(bay=group[0]))
        return lines + [[]] * is_tall

    def _section(self, rows: list[int], each: int, top: int, height: int) -> list[list[Span]]:
        levels = self.plan.cells.tiers
        every = [tier for tiers in levels.values() for tier in tiers]
        with_limits = height >= 1 + len(every) + 2 * len(levels)
        shown = _window(every, self.cursor.tier, height - 1 - len(levels))
        more = "‹" * (rows[0] != self.plan.cells.rows[0]) + "›" * (rows[-1] != self.plan.cells.rows[-1])
        lines = [
            [(fit(more or "Row", LABEL), "faint"), *((f"{row:02}".center(each - 1) + " ", "faint") for row in rows)]
        ]
        for level, tiers in levels.items():
            for tier in (tier for tier in tiers if tier in shown):
                mark = "▴" * (tier == shown[0] != every[0]) + "▾" * (tier == shown[-1] != every[-1])
                for at, row in enumerate(rows):
                    self._aim(LABEL + at * each, each, top + len(lines), Place(self.cursor.bay, row, tier))
                lines.append(
                    [
                        (fit(f"{tier:02}{mark}", LABEL), "faint"),
                        *(span for row in rows for span in self._cell(row, tier, each)),
                    ]
                )
            lines += list(self._totals(rows, level, each))[: 1 + with_limits]
        return lines

    def _cell(self, row: int, tier: int, width: int) -> list[Span]:
        """A box, and then its mark in the gap that parts it from the next."""
        boxes, is_cursor = self.plan.boxes.get((row, tier)), (row, tier) == self.cursor[1:]
        if not boxes:
            text = "+" if (row, tier) in self.plan.cells.plugs else "·" if (row, tier) in self.plan.cells.places else ""
            return [(text.center(width - 1), "paper on cursor" if is_cursor else "faint"), (" ", "")]
        box = boxes[-1]
        (letters, colour), fails = look_of(box, self.colouring, self.ports), box.cell in self.plan.problems
        letters += f" {box.mass_t:2.0f}" * (width == WIDEST and self.colouring != "mass")
        look = "bold paper on bad" if fails else f"on {'picked-full' if box is self.held else colour}"
        return [
            (set_cell_size(letters.center(width - 1), width - 1), "bold paper on cursor" if is_cursor else look),
            ("✗", "bold bad") if fails else ("'" if box.size.length_ft < 30 else " ", ""),
        ]

    def _totals(self, rows: list[int], level: Level, width: int) -> Iterator[list[Span]]:
        loads = [self.plan.loads.get((row, level)) for row in rows]
        line: list[Span] = [(fit("t", LABEL), "faint on band")]
        for load in loads:
            over = load is not None and is_overloaded(load)
            look = "bold bad" if over else "caution" if load and load.share > NEAR_LIMIT else ""
            text = "✗" * over + f"{load.mass_t:.0f}" if load else ""
            line.append((text[:width].center(width - 1).ljust(width), f"{look} on band"))
        yield line
        limits = (f"{load.limit_t:.0f}" if load and load.limit_t else "" for load in loads)
        yield [
            (fit("max", LABEL), "faint"),
            *((text[:width].center(width - 1).ljust(width), "faint") for text in limits),
        ]

    def _side(self, width: int) -> Iterator[list[Span]]:
        (bay, row, tier), plan = self.cursor, self.plan
        boxes = plan.boxes.get((row, tier), [])
        level: Level = next((name for name, tiers in plan.cells.tiers.items() if tier in tiers), "deck")
        texts = [(f"Bay {bay:02} · {boxes[-1].cell if boxes else cell_name(*self.cursor)}", "bold")]
        texts += [(f"Moving {self.held.cell}. Enter puts it here.", "bold caution")] if self.held else []
        for box in boxes[::-1]:
            texts += [(f"✗ It {plan.problems[box.cell]}.", "bold bad")] if box.cell in plan.problems else []
            texts += [(text, "") for text in _about(box) if text]
        if not boxes:
            lengths = sorted(
                {slot.length_ft for own in (bay - 1, bay, bay + 1) for slot in self.slots.at(own, row, tier)}
            )
            takes = f"Free, for {' or '.join(map(str, lengths))} ft" + ", with a plug" * (
                (row, tier) in plan.cells.plugs
            )
            texts.append((takes if lengths else "She has no cell here", "faint"))
        if load := plan.loads.get((row, level)):
            limit = f"of {load.limit_t:g} t" if load.limit_t else "t, no limit known"
            texts.append(
                ("✗ " * is_overloaded(load) + f"Stack {load.mass_t:.1f} {limit}", "bold bad" * is_overloaded(load))
            )
        for text, look in texts:
            yield from ([(line, look)] for line in textwrap.wrap(text, max(width, 10), max_lines=3, placeholder="…"))
        yield []
        line: list[Span] = []
        for name, colour in [*key_of(self.colouring, self.ports), ("' 20 ft", "paper"), ("+ plug", "paper")]:
            if line and span_width(line) + len(name) > width:
                yield line
                line = []
            line += [(name[:width], f"on {colour}"), (" ", "")]
        yield line

    def _aim(self, left: int, width: int, y: int, place: Place) -> None:
        self.targets |= {(x, y): place for x in range(left, left + width)}


def _about(box: Container) -> list[str]:
    state = "empty" if box.empty else "VGM" if box.verified else "no VGM"
    sides = {"high": box.over_height_m, "to port": box.over_port_m, "to starboard": box.over_starboard_m}
    return [
        " ".join(filter(None, [box.number, box.size_type, box.operator])),
        f"{box.size.length_ft} ft, {number(box.mass_t, 2)} t, {state}",
        f"{box.load_port or '?'} → {box.discharge_port or '?'}",
        "" if box.temperature_c is None else f"Reefer at {box.temperature_c:g} °C",
        f"IMDG {box.dangerous}" if box.dangerous else "",
        *(f"Oversize: {over_m:g} m {side}" for side, over_m in sides.items() if over_m),
    ]


def _window(items: list[T], wanted: T, count: int) -> list[T]:
    """So many of the items, among which is this one. They move by half of that, so that they seldom move."""
    count, at = max(count, 1), items.index(wanted) if wanted in items else 0
    step = max(count // 2, 1)
    first = max(min((at - count // 4) // step * step, len(items) - count), 0)
    return items[first : first + count]
