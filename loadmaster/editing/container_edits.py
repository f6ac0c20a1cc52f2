"""Changes to the containers. Each returns a new condition, or raises and changes nothing.

A box may be left where it cannot stay, as when the one under it is moved first. The stowage check then names it.
"""

from collections.abc import Sequence

from loadmaster.model.cargo import same_name
from loadmaster.model.condition import Condition
from loadmaster.model.containers.container import MAX_CONTAINERS, Container, ContainerVoyage, cell_from, cell_name
from loadmaster.model.containers.slots import SlotPlan, odd_bays
from loadmaster.model.errors import EntryError
from loadmaster.model.validation import validate


def cell_for(plan: SlotPlan, place: tuple[int, int, int], length_ft: int) -> str:
    """The cell for a box of this length at a bay, row and tier. A long box takes the even bay beside an odd one."""
    bay, row, tier = place
    for own in (bay, bay + 1, bay - 1):
        if plan.taking(own, row, tier, length_ft) and (own == bay or bay % 2):
            return cell_name(own, row, tier)
    raise EntryError("cell", f"{cell_name(*place)} does not take a {length_ft} ft box.")


def in_the_way(condition: Condition, cell: str) -> list[Container]:
    bays = set(odd_bays(int(cell[:3])))
    return [box for box in condition.containers if box.cell[3:] == cell[3:] and bays & {*odd_bays(box.place[0])}]


def add(plan: SlotPlan, condition: Condition, **values: object) -> Condition:
    if len(condition.containers) >= MAX_CONTAINERS:
        raise EntryError("", f"A condition can have at most {MAX_CONTAINERS:,} containers.")
    return _with(condition, [*condition.containers, _placed(plan, condition, validate(Container, values), None)])


def change(plan: SlotPlan, condition: Condition, box: Container, **values: object) -> Condition:
    new = validate(Container, dict(box) | values)
    if (new.cell, new.size.length_ft) != (box.cell, box.size.length_ft):
        new = _placed(plan, condition, new, box)
    return _with(condition, [new if each is box else each for each in condition.containers])


def move(plan: SlotPlan, condition: Condition, box: Container, place: tuple[int, int, int]) -> Condition:
    """Moves a box. Whatever is in that place changes places with it: a long box may be swapped with two short ones."""
    cell = cell_for(plan, place, box.size.length_ft)
    cells, (old_bay, *old), bay = {id(box): cell}, box.place, int(cell[:3])
    for other in (each for each in in_the_way(condition, cell) if each is not box):
        if bay % 2 and other.place[0] % 2 == 0:
            raise EntryError(
                "", f"{other.cell} is a long box. Move that one, and it changes places with the short ones."
            )
        cells[id(other)] = cell_for(plan, (old_bay + other.place[0] - bay, *old), other.size.length_ft)  # type: ignore[arg-type]
    moved = (
        each.model_copy(update={"cell": cells[id(each)]}) if id(each) in cells else each
        for each in condition.containers
    )
    return _with(condition, list(moved))


def remove(condition: Condition, box: Container) -> Condition:
    return _with(condition, [each for each in condition.containers if each is not box])


def discharge(condition: Condition, port: str) -> Condition:
    """The condition without the boxes for a port, which becomes the port that she sails from."""
    hers = {name for name in {box.discharge_port for box in condition.containers} if same_name(name, port)}
    voyage = condition.voyage or ContainerVoyage()
    voyage = voyage.model_copy(
        update={"departure_port": port, "ports": tuple(each for each in voyage.ports if not same_name(each, port))}
    )
    staying = [box for box in condition.containers if box.discharge_port not in hers]
    return _with(condition, staying).model_copy(update={"voyage": voyage})


def change_voyage(condition: Condition, **values: object) -> Condition:
    voyage = validate(ContainerVoyage, dict(condition.voyage or ContainerVoyage()) | values)
    return condition.model_copy(update={"voyage": voyage})


def next_ports(condition: Condition) -> list[str]:
    """Her next ports in order, and then any other for which she has boxes."""
    ports = list(condition.voyage.ports if condition.voyage else ())
    for name in sorted({box.discharge_port for box in condition.containers if box.discharge_port}):
        ports += [] if any(same_name(name, other) for other in ports) else [name]
    return ports


def find(condition: Condition, text: str) -> list[Container]:
    """The boxes with this cell, port, operator or size, or with this text in their number or dangerous goods."""
    cell, words = cell_from(text), text.replace(" ", "").upper()
    found = [
        box
        for box in condition.containers
        if box.cell == cell
        or words in (box.number or "").upper()
        or words in (box.dangerous or "").replace(" ", "").upper()
        or words in (box.size_type, (box.operator or "").upper(), (box.discharge_port or "").replace(" ", "").upper())
    ]
    return sorted(found, key=lambda box: (box.cell != cell, box.cell)) if words else []


def _placed(plan: SlotPlan, condition: Condition, box: Container, old: Container | None) -> Container:
    cell = cell_for(plan, box.place, box.size.length_ft)
    for other in (each for each in in_the_way(condition, cell) if each is not old):
        raise EntryError("cell", f"{other.cell} already has a box. Move or remove that one first.")
    return box.model_copy(update={"cell": cell})


def _with(condition: Condition, boxes: Sequence[Container]) -> Condition:
    return condition.model_copy(update={"containers": tuple(boxes)})
