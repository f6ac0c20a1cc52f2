"""The ship in profile and plan, sketched from her tables alone, to show where things are.

A space's shape comes from its calibration: each band of depth has a breadth, from the volume it adds, and a place
across the ship, from the moment it adds.
"""

import zlib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple, get_args

import numpy as np

from loadmaster.model.cargo import Colour, same_name
from loadmaster.model.condition import Weight
from loadmaster.model.container_stow import BayWeight
from loadmaster.model.damage import Compartment
from loadmaster.model.figures import Figures, StowedParcel, TankState
from loadmaster.model.item import Item
from loadmaster.model.result import IntactResult
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Calibration, Space
from loadmaster.model.tables import Array
from loadmaster.model.unknown import known
from loadmaster.report.words import shown_drafts

View = Literal["profile", "upper plan", "bottom plan"]
Selection = tuple[Literal["space", "weight"], str]
"""A space by its id, or a weight by its number."""

BANDS = 12
BOTTOM_PLAN_FRACTION = 0.08
"""A space that starts within this fraction of the depth from the baseline is on the bottom plan."""

KIND_NAMES = {
    "hold": "cargo",
    "ballast": "ballast",
    "oil": "oil",
    "fresh-water": "fresh water",
    "other": "other",
    "weight": "weight",
}
_KINDS = {"cargo": "hold", "fuel": "oil", "diesel": "oil", "lube": "oil"}


class Box(NamedTuple):
    """A rectangle in metres. `low_m` and `high_m` are heights in profile; in plan, port is high."""

    aft_m: float
    fore_m: float
    low_m: float
    high_m: float


class Patch(NamedTuple):
    """A space or a weight in a drawing. `filled` is the part that holds something."""

    kind: str
    box: Box
    filled: Box | None
    label: str
    selected: bool
    loose: bool = False
    """Whether it is a weight or a parcel, which may lie outside the hull."""
    detail: str = ""
    """More about it, for a drawing that has the room."""


class Drawing(NamedTuple):
    x_m: Array
    low_m: Array
    """The hull's lower and upper edges at each x."""
    high_m: Array
    patches: list[Patch]
    """To be painted in order. All but loose ones are clipped to the hull."""
    waterline_m: tuple[float, float] | None
    """At the first and last x."""
    drafts_m: tuple[float, float] | None = None
    """Aft and forward, to write beside her."""
    colours: tuple[tuple[str, str], ...] = ()
    """Each port or grade, with its colour."""


class _Band(NamedTuple):
    bottom_m: float
    top_m: float
    y_m: float
    breadth_m: float


def drawing(result: IntactResult, view: View, selection: Selection | None = None) -> Drawing:
    position = known(result.figures.position)
    patches = _spaces(result, view, selection) + _hatches(result, view) + _weights(result, view, selection)
    patches.sort(key=lambda patch: patch.selected)
    waterline_m = (position.drafts_m.aft, position.drafts_m.fore) if position else None
    picture, (aft_m, _, fore_m) = _with_hull(result.figures.ship, view, patches, waterline_m), shown_drafts(result)
    grades = {
        state.grade.name: _kind(state) for state in result.figures.loading.tanks if state.grade and state.volume_m3
    }
    return picture._replace(
        drafts_m=(aft_m, fore_m) if picture.drafts_m and aft_m is not None and fore_m is not None else None,
        colours=(*port_colours(result.figures).items(), *grades.items()),
    )


def port_colours(figures: Figures) -> dict[str, Colour]:
    """A colour for each discharge port. It follows from the name, so that it seldom changes as other cargo leaves."""
    palette: tuple[Colour, ...] = get_args(Colour)
    colours: dict[str, Colour] = {}
    ports = {each.discharge_port for each in figures.condition.parcels if each.discharge_port}
    ports.update(*(bay.ports for bay in figures.loading.stow.bays.values()) if figures.loading.stow else ())
    for port in sorted(ports, key=str.casefold):
        if not any(same_name(port, other) for other in colours):
            first = zlib.crc32(port.casefold().encode(errors="replace")) % len(palette)
            colours[port] = min((*palette[first:], *palette[:first]), key=[*colours.values()].count)
    return colours


def _kind(state: TankState) -> str:
    return (state.grade and state.grade.colour) or _KINDS.get(state.space.contents, state.space.contents)


def _port_kind(port: str | None, colours: Mapping[str, Colour]) -> str:
    return next((colour for name, colour in colours.items() if same_name(name, port)), "hold")


def flooded_drawing(
    result: IntactResult, view: View, compartments: Iterable[Compartment], drafts_m: tuple[float, float] | None
) -> Drawing:
    """The drawing with the sea in the damaged compartments. With no drafts the ship is lost, and they are full."""
    size, patches = result.figures.ship.particulars, _spaces(result, view, None)
    for compartment in sorted(
        compartments, key=lambda compartment: np.ptp(compartment.outline, axis=0).prod(), reverse=True
    ):
        y_m, z_m = np.array(compartment.outline).T
        half_m, (low_m, high_m) = size.breadth_m / 2, np.clip([z_m.min(), z_m.max()], 0, size.depth_m).tolist()
        above = z_m > np.clip(0.65 * size.depth_m, z_m.min() + 0.001, z_m.max() - 0.001)
        cut_m = y_m[(above != np.roll(above, 1)) | (above != np.roll(above, -1))].clip(-half_m, half_m)
        box = filled = Box(compartment.aft_m, compartment.fore_m, -float(cut_m.max()), -float(cut_m.min()))
        if view == "profile":
            sea_m = np.interp(
                (compartment.aft_m + compartment.fore_m) / 2, (0, size.lpp_m), drafts_m or (high_m, high_m)
            )
            box = box._replace(low_m=low_m, high_m=high_m)
            filled = box._replace(high_m=float(np.clip(sea_m, low_m, high_m)))
        patches.append(Patch("flood", box, filled if filled.high_m > filled.low_m else None, compartment.id, False))
    return _with_hull(result.figures.ship, view, patches, drafts_m)


def _with_hull(ship: Ship, view: View, patches: list[Patch], drafts_m: tuple[float, float] | None) -> Drawing:
    x_m, keel_m, half_m = _outline(ship)
    if view != "profile":
        return Drawing(x_m, -half_m, half_m, patches, None)
    waterline_m = None
    if drafts_m:
        slope = (drafts_m[1] - drafts_m[0]) / ship.particulars.lpp_m
        waterline_m = drafts_m[0] + slope * float(x_m[0]), drafts_m[0] + slope * float(x_m[-1])
    return Drawing(x_m, keel_m, np.full(len(x_m), ship.particulars.depth_m), patches, waterline_m, drafts_m)


def plans(ship: Ship) -> list[View]:
    """The plan views to draw. The bottom plan is included only if there are tanks in the bottom."""
    low = any(plan_showing(ship, ("space", space_id)) == "bottom plan" for space_id in ship.tanks)
    return ["upper plan", "bottom plan"] if low else ["upper plan"]


def plan_showing(ship: Ship, selection: Selection | None) -> View:
    """The plan view in which the selection can be seen."""
    tank = ship.tanks.get(selection[1]) if selection and selection[0] == "space" else None
    low = (
        tank and tank.calibration and tank.calibration.levels[0].vcg_m < BOTTOM_PLAN_FRACTION * ship.particulars.depth_m
    )
    return "bottom plan" if low else "upper plan"


def _spaces(result: IntactResult, view: View, selection: Selection | None) -> list[Patch]:
    """The patches for tanks and holds. Each view is a cut, and what lies nearest the cut is painted last."""
    ship, loading = result.figures.ship, result.figures.loading
    colours = port_colours(result.figures)
    on_top = {
        each.hold: _port_kind(each.parcel.discharge_port, colours) for each, _ in loading.parcels if view != "profile"
    }
    states: list[tuple[Space, str, float, float]] = [
        (s.space, on_top.get(s.space.id, "hold"), s.percent, s.depth_m) for s in loading.holds
    ]
    states += [(s.space, _kind(s), s.percent, s.sounding_m) for s in loading.tanks]
    depth_m, by_distance = ship.particulars.depth_m, []
    for space, kind, percent, sounding_m in states:
        bands, selected = _shapes(ship)[space.id], selection == ("space", space.id)
        label = f"{space.id} {percent:.0f}%" if percent else space.id
        if view == "profile":
            level_m = bands[0].bottom_m + sounding_m if percent and sounding_m else -np.inf
            for band in bands:
                box = Box(space.aft_m, space.fore_m, band.bottom_m, band.top_m)
                filled = box._replace(high_m=min(level_m, band.top_m)) if level_m > band.bottom_m else None
                off_centre_m = max(abs(band.y_m) - band.breadth_m / 2 - 0.1 * ship.particulars.breadth_m, 0.0)
                by_distance.append(
                    ((off_centre_m, -percent), Patch(kind, box, filled, label * (len(bands) == 1), selected))
                )
            continue
        low = plan_showing(ship, ("space", space.id)) == "bottom plan"
        if not (low if view == "bottom plan" else not low or bands[-1].top_m > 0.45 * depth_m):
            continue
        cut_m = 0.04 * depth_m if view == "bottom plan" else 0.65 * depth_m
        distance_m, band = min((max(band.bottom_m - cut_m, cut_m - band.top_m, 0.0), band) for band in bands)
        box = Box(space.aft_m, space.fore_m, -band.y_m - band.breadth_m / 2, -band.y_m + band.breadth_m / 2)
        filled = box._replace(fore_m=box.aft_m + (box.fore_m - box.aft_m) * min(percent / 100, 1)) if percent else None
        by_distance.append(((distance_m, band.breadth_m), Patch(kind, box, filled, label, selected)))
    return [patch for _, patch in sorted(by_distance, key=lambda pair: pair[0], reverse=True)]


def _hatches(result: IntactResult, view: View) -> list[Patch]:
    """In profile, the hatches on which parcels stand."""
    ship, used = result.figures.ship, {each.place for each in result.figures.condition.parcels}
    return [
        Patch("other", Box(deck.aft_m, deck.fore_m, ship.particulars.depth_m, deck.z_m), None, "", False, True)
        for deck in ship.data.decks
        if view == "profile" and deck.name in used and deck.z_m > ship.particulars.depth_m
    ]


def _weights(result: IntactResult, view: View, selection: Selection | None) -> list[Patch]:
    """The patches for weights and parcels. A plan shows those on deck. Weights at the same spot are drawn once."""
    ship, loading, patches = result.figures.ship, result.figures.loading, {}
    colours, depth_m = port_colours(result.figures), ship.particulars.depth_m
    for number, (weight, item) in enumerate(zip(loading.entries, loading.weights, strict=True)):
        selected, kind, label, detail = selection == ("weight", str(number)), "weight", "", f"{item.mass_t:.0f} t"
        on_deck = item.vcg_m > depth_m and weight.kind in (None, "cargo", "timber")
        if isinstance(weight, StowedParcel):
            port, label, on_deck = weight.parcel.discharge_port, weight.parcel.name, on_deck and not weight.hold
            kind = _port_kind(weight.parcel.discharge_port, colours)
            detail = ", ".join(filter(None, [detail, port]))
        elif isinstance(weight, BayWeight):
            kind, on_deck = _port_kind(weight.port, colours), weight.level == "deck"
            label = weight.name.split()[1] * on_deck
            if weight.level is None:
                continue
        if selected or (item.mass_t > 0 and (view == "profile" or (on_deck and view == "upper plan"))):
            box = _outline_of(ship, weight, item, view)
            patch = Patch(kind, box, box, label or weight.name * on_deck, selected, True, detail)
            patches[number if label else None, *map(round, box), selected] = patch
    return list(patches.values())


def _outline_of(ship: Ship, weight: Weight, item: Item, view: View) -> Box:
    """A weight's own size as far as it is given, or else a small block at its centre."""
    size, length_m = ship.particulars, item.fore_m - item.aft_m
    aft_m, fore_m = item.aft_m, item.fore_m
    # One that is spread over most of her would hide all the rest.
    if length_m < 0.012 * size.lpp_m or (length_m > 0.3 * size.lpp_m and not weight.top_m):
        aft_m, fore_m = item.lcg_m - 0.006 * size.lpp_m, item.lcg_m + 0.006 * size.lpp_m
    if view != "profile":
        half_m = min(weight.breadth_m or 0.1 * size.depth_m, 1.5 * size.breadth_m) / 2
        return Box(aft_m, fore_m, -item.tcg_m - half_m, -item.tcg_m + half_m)
    if isinstance(weight, StowedParcel | BayWeight):
        return Box(aft_m, fore_m, weight.base_m, weight.base_m + weight.height_m)
    if weight.top_m and not weight.jib_head_m:
        floor_m = size.depth_m if item.vcg_m > size.depth_m else 0.0
        return Box(aft_m, fore_m, max(2 * item.vcg_m - weight.top_m, floor_m), weight.top_m)
    centre_m = min(item.vcg_m, 1.3 * size.depth_m)
    return Box(aft_m, fore_m, centre_m - 0.05 * size.depth_m, centre_m + 0.05 * size.depth_m)


@lru_cache(maxsize=4)
def _shapes(ship: Ship) -> dict[str, list[_Band]]:
    spaces = (*ship.holds.values(), *ship.tanks.values())
    return {space.id: _bands(space, space.calibration, ship) for space in spaces if space.calibration}


def _bands(space: Space, table: Calibration, ship: Ship) -> list[_Band]:
    """A space's cross-section: one rectangle, or two for a hopper or an L-shaped tank."""
    depths_m, _, tcg_m, vcg_m, _ = np.array(table.levels).T
    heights_m, volumes_m3 = vcg_m[0] + depths_m - depths_m[0], np.array(table.volumes_m3)

    def band(first: int, last: int) -> _Band:
        added_m3 = volumes_m3[last] - volumes_m3[first]
        breadth_m = added_m3 / (space.fore_m - space.aft_m) / max(heights_m[last] - heights_m[first], 0.01)
        y_m = (volumes_m3[last] * tcg_m[last] - volumes_m3[first] * tcg_m[first]) / added_m3
        return _Band(
            float(heights_m[first]),
            float(heights_m[last]),
            float(y_m),
            float(min(breadth_m, ship.particulars.breadth_m)),
        )

    end = len(heights_m) - 1
    splits = [(band(0, at), band(at, end)) for at in range(1, end, max(end // (2 * BANDS), 1))]
    steps = [
        pair for pair in splits if pair[0].breadth_m > 2 * pair[1].breadth_m and pair[1].top_m - pair[1].bottom_m > 1
    ]
    if not steps or abs(tcg_m[-1]) < 0.05 * ship.particulars.breadth_m:
        return [band(0, end)]
    return list(
        max(steps, key=lambda pair: (pair[0].breadth_m - pair[1].breadth_m) ** 2 * (pair[0].top_m - pair[0].bottom_m))
    )


@lru_cache(maxsize=4)
def _outline(ship: Ship) -> tuple[Array, Array, Array]:
    """x, keel height and half-breadth in metres, from the Bonjean curves or else for a typical merchant hull."""
    size, bonjean = ship.particulars, known(ship.bonjean)
    if bonjean is None:
        x_m = np.array([-0.03, 0.0, 0.05, 0.1, 0.2, 0.75, 0.85, 0.95, 0.99, 1.03]) * size.lpp_m
        keel = [0.65, 0.55, 0, 0, 0, 0, 0, 0, 0.1, 1]
        return (
            x_m,
            np.array(keel) * size.depth_m,
            np.array([0.5, 0.65, 0.8, 0.92, 1, 1, 0.85, 0.45, 0.22, 0]) * size.breadth_m / 2,
        )
    heights_m = np.linspace(0, size.depth_m, 41)
    areas_m2 = np.array([bonjean.at(np.minimum(height_m, bonjean.highest_m))[0] for height_m in heights_m])
    breadths_m = np.diff(areas_m2, axis=0) / np.diff(heights_m)[:, None]
    solid = breadths_m > 0.02 * size.breadth_m
    keel_m = np.where(solid.any(axis=0), heights_m[solid.argmax(axis=0)], size.depth_m)
    return bonjean.x_m, keel_m, np.minimum(np.quantile(breadths_m, 0.9, axis=0), size.breadth_m) / 2
