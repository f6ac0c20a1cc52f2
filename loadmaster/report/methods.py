"""The methods by which a ship is calculated, as every report states them."""

from loadmaster.model.errors import some
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import known
from loadmaster.rules.containers.stowage import NOT_JUDGED

TRIM = {"vertical": "with G on the vertical through B", "lcb": "by LCB = LCG"}
DRAFT_AT = {"midship": "amidships", "lcf": "at the LCF"}


def in_words(ship: Ship) -> str:
    shifting = sum(tank.shifting is not None for tank in ship.tanks.values())
    surface = "by the upright inertia"
    if shifting:
        rest = ", and by the upright inertia in the rest" * (shifting < len(ship.tanks))
        surface = f"by shifting moments in {shifting} of {len(ship.tanks)} tanks{rest}"
    parts = [
        f"Trim {TRIM[ship.methods.trim]}",
        f"The tables' drafts are {DRAFT_AT[ship.draft_at]}",
        f"GZ is corrected {surface}",
    ]
    if shifting:
        parts.append("When she is flooded, the upright inertia is used")
    if always := [tank.name for tank in ship.tanks.values() if tank.always_max]:
        parts.append(f"The greatest free surface always counts in {some(always, 8)}")
    if buoyancy := known(ship.buoyancy):
        parts.append(f"Strength is from her {buoyancy.title}")
    if ship.slots:
        parts += [f"A container's VCG is at {100 * ship.data.containers.vcg_share:g} % of its height", NOT_JUDGED]
    return f"{'. '.join(parts)}."


def as_data(ship: Ship) -> dict[str, str]:
    return {**ship.methods.model_dump(), "draft_at": ship.draft_at}
