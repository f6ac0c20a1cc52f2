"""Changes to the parcels. Each returns a new condition, or raises and changes nothing."""

from collections.abc import Iterator, Sequence
from itertools import product

from loadmaster.engine.loading.parcels import Block, Place, footprint, place_of, places
from loadmaster.engine.loading.weights import weigh
from loadmaster.model.cargo import MAX_PARCELS, Parcel, same_name
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude
from loadmaster.model.validation import validate

GAP_M = 0.2
"""The space that is left between two parcels that stand side by side."""
ROUNDING_T = 0.05
_SIZE_AND_POSITION = ("length_m", "breadth_m", "height_m", "lcg_m", "tcg_m", "vcg_above_base_m")


def new_parcel(ship: Ship, others: Sequence[Parcel], **values: object) -> Parcel:
    """A parcel, with its ports spelt as the others spell them. One with a size gets a free spot in its place."""
    parcel = validate(Parcel, values)
    ports = {
        key: next((port for port in ports_of(others) if same_name(port, getattr(parcel, key))), getattr(parcel, key))
        for key in ("load_port", "discharge_port")
    }
    place = place_of(parcel, places(ship))
    if parcel.size_m and parcel.lcg_m is None and (spot := next(_free_spots(ship, parcel, place, others), None)):
        ports |= {"lcg_m": round(ship.axes.x_out(spot[0]), 3), "tcg_m": round(ship.axes.y(spot[1]), 3) + 0.0}
    return parcel.model_copy(update=ports)


def add_parcel(ship: Ship, condition: Condition, **values: object) -> Condition:
    if len(condition.parcels) >= MAX_PARCELS:
        raise EntryError("", f"A condition can have at most {MAX_PARCELS} parcels.")
    parcel = new_parcel(ship, condition.parcels, **values)
    return require_room(ship, condition, _with_parcels(condition, (*condition.parcels, parcel)), parcel)


def changed_parcel(ship: Ship, parcels: Sequence[Parcel], index: int, **values: object) -> Parcel:
    """One of these parcels with some fields changed. A stowage factor replaces a size, and a new place its position."""
    old = parcels[index]
    data = old.model_dump()
    if values.get("place", old.place) != old.place:
        data |= {"lcg_m": None, "tcg_m": None}
        values = {key: value for key, value in values.items() if key not in ("lcg_m", "tcg_m")}
    if values.get("stowage_factor_m3_t"):
        data |= dict.fromkeys(_SIZE_AND_POSITION)
    if old.basis == "measured" and values.get("mass_t", old.mass_t) != old.mass_t:
        data["basis"] = None
    return new_parcel(ship, [*parcels[:index], *parcels[index + 1 :]], **data | values)


def change_parcel(ship: Ship, condition: Condition, index: int, **values: object) -> Condition:
    parcels = list(condition.parcels)
    parcels[index] = changed_parcel(ship, parcels, index, **values)
    return require_room(ship, condition, _with_parcels(condition, parcels), parcels[index])


def remove_parcel(condition: Condition, index: int) -> Condition:
    return _with_parcels(condition, (*condition.parcels[:index], *condition.parcels[index + 1 :]))


def restow(condition: Condition, index: int, step: int) -> tuple[Condition, int]:
    """The condition with a parcel stowed after (1) or before (-1) the next in its place, and its new index."""
    parcels = list(condition.parcels)
    same = [at for at, each in enumerate(parcels) if each.place == parcels[index].place]
    if not 0 <= (at := same.index(index) + step) < len(same):
        raise EntryError("", f"{parcels[index].name} is already stowed {'last' if step > 0 else 'first'} there.")
    parcels[index], parcels[same[at]] = parcels[same[at]], parcels[index]
    return _with_parcels(condition, parcels), same[at]


def require_room(ship: Ship, before: Condition, after: Condition, parcel: Parcel) -> Condition:
    """`after`, unless this parcel overfills its hold. An edit that makes an overfilled hold no fuller is allowed."""
    for was, now in zip(*(weigh(ship, each, Attitude()).holds for each in (before, after)), strict=True):
        factor_m3_t = parcel.stowage_factor_m3_t or 0.0
        if now.space.id == parcel.place and now.free_m3 < min(was.free_m3, 0.0) - ROUNDING_T * factor_m3_t - 1e-6:
            free_m3 = max(now.free_m3 + parcel.volume_m3, 0.0)
            tonnes = f" That is {free_m3 / factor_m3_t:.1f} t of it." if factor_m3_t else ""
            problem = (
                f"{parcel.name} needs {parcel.volume_m3:.0f} m³, but {now.space.name} has only {free_m3:.0f} m³ left."
            )
            raise EntryError("mass_t", problem + tonnes)
    return after


def ports_of(parcels: Sequence[Parcel]) -> list[str]:
    """The parcels' ports, with each load port before its discharge ports as far as that is possible."""
    left: list[str] = []
    for name in [*(each.load_port for each in parcels), *(each.discharge_port for each in parcels)]:
        left += [name] if name and not any(same_name(name, other) for other in left) else []

    def waits(port: str) -> bool:
        return any(
            same_name(each.discharge_port, port) and any(same_name(each.load_port, other) for other in left)
            for each in parcels
        )

    ordered = []
    while left:
        ordered.append(left.pop(next((at for at, port in enumerate(left) if not waits(port)), 0)))
    return ordered


def _with_parcels(condition: Condition, parcels: Sequence[Parcel]) -> Condition:
    return condition.model_copy(update={"parcels": tuple(parcels)})


def _free_spots(ship: Ship, parcel: Parcel, place: Place, others: Sequence[Parcel]) -> Iterator[tuple[float, float]]:
    """The positions at which a block touches no other and no hatch: on the centreline first, then near the middle."""
    known, area, own = places(ship), place.area, footprint(ship, parcel.model_copy(update={"tcg_m": None}), place)
    blocks = [footprint(ship, each, place) for each in others if each.size_m and known.get(each.place) == place]
    blocks += place.hatches
    half_m, wide_m = (own.fore_m - own.aft_m) / 2, (own.starboard_m - own.port_m) / 2
    middle_m, centre_m = (area.aft_m + area.fore_m) / 2, (area.port_m + area.starboard_m) / 2
    xs_m = {middle_m, area.aft_m + half_m, area.fore_m - half_m}
    xs_m |= {x_m for each in blocks for x_m in (each.aft_m - GAP_M - half_m, each.fore_m + GAP_M + half_m)}
    ys_m = {centre_m, area.port_m + wide_m, area.starboard_m - wide_m}
    ys_m |= {y_m for each in blocks for y_m in (each.port_m - GAP_M - wide_m, each.starboard_m + GAP_M + wide_m)}
    for x_m, y_m in sorted(
        product(xs_m, ys_m), key=lambda at: (round(abs(at[1] - centre_m), 3), abs(at[0] - middle_m), at)
    ):
        spot = Block(x_m - half_m, x_m + half_m, y_m - wide_m, y_m + wide_m)
        if area.holds(spot) and not any(map(spot.overlaps, blocks)):
            yield x_m, y_m
