"""Bay plans as vector pictures: one for each group of bays that has boxes."""

from collections.abc import Iterator, Mapping

from loadmaster.model.cargo import Colour
from loadmaster.model.containers.container import Container
from loadmaster.model.figures import Figures
from loadmaster.report.containers.bay_plan import KINDS, BayPlan, bay_plan, kind_of, look_of
from loadmaster.report.drawing import port_colours
from loadmaster.report.render.svg import FILLS, picture, text_at
from loadmaster.rules.containers.stowage import is_overloaded

NOTE = (
    "Looking forward. Each box has its discharge port and its tonnes. DG dangerous, RF running reefer, OOG oversize, "
    "MT empty, TK tank, FR flat or open top. A cross is a long box that is drawn in the bay before. "
    "Under each stack are its load and its limit in tonnes."
)
_MIDDLE, _FAILS = 'text-anchor="middle"', 'fill="#b3201a" font-weight="bold"'
_MARGIN_PT, _LARGEST_PT, _HIGHEST_PT = 16, 24, 400


def bay_svgs(figures: Figures, width: float) -> Iterator[str]:
    slots, stow, colours = figures.ship.slots, figures.loading.stow, port_colours(figures)
    for group in (group for group in stow.bays if group) if stow and slots else ():
        assert slots
        for start in range(0, len(group), 2):
            plans = [bay_plan(figures, slots, bay) for bay in group[start : start + 2]]
            tiers = max(sum(map(len, plan.cells.tiers.values())) for plan in plans)
            rows = max(len(plan.cells.rows) for plan in plans)
            size = min(_LARGEST_PT, (width / 2 - 2 * _MARGIN_PT) / rows, _HIGHEST_PT / tiers)
            parts = [part for at, plan in enumerate(plans) for part in _bay(plan, at * width / 2, size, colours)]
            yield picture(width, 24 + 0.8 * size * tiers + 36, parts)


def _bay(plan: BayPlan, left: float, size: float, colours: Mapping[str, Colour]) -> Iterator[str]:
    places = {row: left + _MARGIN_PT + at * size for at, row in enumerate(plan.cells.rows)}
    has_long = any(box.place[0] == plan.bay + 1 for boxes in plan.boxes.values() for box in boxes)
    yield text_at(left, 9, f"Bay {plan.bay:02}" + f" ({plan.bay + 1:02})" * has_long, 8.5, 'font-weight="bold"')
    yield from (text_at(x + size / 2, 19, f"{row:02}", 5.5, _MIDDLE) for row, x in places.items())
    y, height = 22.0, 0.8 * size
    for level, tiers in plan.cells.tiers.items():
        for tier in tiers:
            yield text_at(left, y + 0.65 * height, f"{tier:02}", 5.5)
            for row, x in places.items():
                if (boxes := plan.boxes.get((row, tier))) or (row, tier) in plan.cells.places:
                    yield from _cell(plan, boxes[-1] if boxes else None, (x, y, size, height), colours)
            y += height
        for row, x in places.items():
            if load := plan.loads.get((row, level)):
                look = f"{_MIDDLE} {_FAILS * is_overloaded(load)}"
                yield text_at(x + size / 2, y + 6.5, "✗" * is_overloaded(load) + f"{load.mass_t:.0f}", 5.5, look)
                limit = "?" if load.limit_t is None else f"{load.limit_t:.0f}"
                yield text_at(x + size / 2, y + 12.5, limit, 5, f'{_MIDDLE} fill="#666"')
        y += 17


def _cell(
    plan: BayPlan, box: Container | None, place: tuple[float, float, float, float], colours: Mapping[str, Colour]
) -> Iterator[str]:
    (x, y, width, height), fails = place, box is not None and box.cell in plan.problems
    letters, colour = look_of(box, "port", colours) if box else ("", "")
    shown = box is not None and box.place[0] >= plan.bay
    fill, stroke = FILLS[colour] if shown else "#fff", "#b3201a" if fails else "#555" if box else "#ccc"
    yield (
        f'<rect x="{x + 0.3:.1f}" y="{y + 0.3:.1f}" width="{width - 0.6:.1f}" height="{height - 0.6:.1f}"'
        f' fill="{fill}" stroke="{stroke}" stroke-width="{1.6 if fails else 0.4}"/>'
    )
    if box and shown:
        kind = "" if kind_of(box) == "full" else KINDS[kind_of(box)][0]
        yield text_at(x + width / 2, y + 0.43 * height, "✗" * fails + letters, 0.3 * width, _MIDDLE)
        yield text_at(x + width / 2, y + 0.86 * height, f"{box.mass_t:.0f}{kind}", 0.26 * width, _MIDDLE)
    elif box:
        cross = f"M{x:.1f} {y:.1f}l{width:.1f} {height:.1f}m0 {-height:.1f}l{-width:.1f} {height:.1f}"
        yield f'<path d="{cross}" stroke="#999" stroke-width="0.4"/>'
