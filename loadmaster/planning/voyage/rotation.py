"""A port rotation as the steps of a plan: each passage, arrival, discharging, loading and departure."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import Literal, NamedTuple

from loadmaster.engine.loading.weights import fill_tank, weigh
from loadmaster.model.cargo import Parcel, same_name
from loadmaster.model.condition import Condition, TankFill, Zone
from loadmaster.model.containers.container import Container
from loadmaster.model.errors import EntryError, some
from loadmaster.model.fields import SEA_WATER_T_M3
from loadmaster.model.plan import Plan, PortCall, Step
from loadmaster.model.port_and_weather import Port
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude
from loadmaster.model.structure import Service
from loadmaster.planning.voyage.steps import step_path

Part = Literal["passage", "arrival", "discharging", "loading", "departure"]


class PortStep(NamedTuple):
    """A step of a rotation, with the index of the port that it belongs to."""

    port: int
    part: Part
    step: Step


def service_alongside(ship: Ship) -> Service:
    """Harbour limits if she has them. Otherwise the sea limits, which are stricter, serve in port too."""
    return "harbour" if "harbour" in ship.strength_limits or not ship.strength_limits else "sea"


def port_steps(ship: Ship, plan: Plan, start: Condition) -> list[PortStep]:
    """The steps of a plan's rotation. An error names the port or the parcel that causes it."""
    loaded_at, boxes_at = _loaded_at(plan, start), _boxes_loaded_at(plan)
    condition, steps, zone = start, [], start.load_line
    burn: dict[str, float] = {}
    burn_in_port: dict[str, float] = {}
    for at, call in enumerate(plan.ports):
        zone, burn = call.load_line or zone, burn | (call.burn or {})
        burn_in_port = burn_in_port | (call.burn_in_port or {})
        try:
            for part, step in _passage_and_arrival(call, at, zone, burn):
                condition = step_path(ship, condition, step).at(1.0)
                steps.append(PortStep(at, part, step))
            for part, step in _in_port(ship, call, condition, loaded_at[at], boxes_at[at], burn_in_port):
                condition = step_path(ship, condition, step).at(1.0)
                steps.append(PortStep(at, part, step))
        except EntryError as error:
            hint = " Take bunkers in a port before that, as its tanks on departure." * (error.key == "burn" and at > 0)
            raise EntryError(f"port {at + 1}, {error.key}", f"for {call.name}, {error.problem}{hint}") from None
    return steps


def from_condition(condition: Condition, names: Sequence[str]) -> Plan:
    """A rotation through these ports. Those of the condition's parcels that have a load port in it wait there.

    So does a box, if that is the first port or its discharge port comes later. Any other was loaded on her last round.
    """
    ports = tuple(PortCall(name=name) for name in names)
    later = tuple(each for each in condition.parcels if _calls(ports, each.load_port))
    aboard = tuple(each for each in condition.parcels if not _calls(ports, each.load_port))
    pairs = {(box.load_port, box.discharge_port) for box in condition.containers}
    waiting = {pair for pair in pairs if _loading_call(ports, *pair) is not None}
    boxes: tuple[list[Container], list[Container]] = [], []
    for box in condition.containers:
        boxes[(box.load_port, box.discharge_port) in waiting].append(box)
    first = ports[0].model_copy(
        update={
            "water_density_t_m3": condition.water_density_t_m3,
            "max_draft_m": condition.port.max_draft_m if condition.port else None,
        }
    )
    dropped = dict.fromkeys(
        ("observed", "signature", "approved", "regression") if later or waiting else ("approved", "regression")
    )
    start = condition.model_copy(update={"parcels": aboard, "containers": tuple(boxes[0]), **dropped})
    return Plan(condition=start, ports=(first, *ports[1:]), parcels=later, containers=tuple(boxes[1]))


def _loading_call(ports: Sequence[PortCall], load_port: str | None, discharge_port: str | None) -> int | None:
    loads, discharges = _calls(ports, load_port), _calls(ports, discharge_port)
    last = next((at for at in discharges if loads and at > loads[0]), None)
    return max(at for at in loads if at < last) if last else 0 if 0 in loads else None


def _boxes_loaded_at(plan: Plan) -> list[list[Container]]:
    loaded: list[list[Container]] = [[] for _ in plan.ports]
    calls = cache(partial(_loading_call, plan.ports))
    for box in plan.containers:
        at = calls(box.load_port, box.discharge_port)
        if at is None and not (loads := _calls(plan.ports, box.load_port)):
            problem = f'the load port of the box for {box.cell}, "{box.load_port or ""}", is not in the rotation.'
            raise EntryError("containers", f"{problem} Correct it, or add that port.")
        loaded[loads[0] if at is None else at].append(box)
    return loaded


def _calls(ports: Sequence[PortCall], name: str | None) -> list[int]:
    return [at for at, call in enumerate(ports) if same_name(call.name, name)]


def _loaded_at(plan: Plan, start: Condition) -> list[list[Parcel]]:
    """The parcels to load at each port. Where she calls twice, it is the last call before the discharge port."""
    names = some([call.name for call in plan.ports], len(plan.ports))

    def calls(parcel: Parcel, key: Literal["load_port", "discharge_port"]) -> list[int]:
        name = getattr(parcel, key)
        if found := _calls(plan.ports, name):
            return found
        what = f"the {key.replace('_', ' ')} of {parcel.label}"
        problem = f'{what}, "{name}", is not in the rotation, which is {names}.' if name else f"{what} is not given."
        raise EntryError("parcels", f"{problem} Correct it, or add that port.")

    for parcel in (each for each in start.parcels if each.discharge_port):
        calls(parcel, "discharge_port")
    loaded: list[list[Parcel]] = [[] for _ in plan.ports]
    for parcel in plan.parcels:
        loads = calls(parcel, "load_port")
        last = (
            next((at for at in calls(parcel, "discharge_port") if at > loads[0]), None)
            if parcel.discharge_port
            else len(loaded)
        )
        if last is None:
            raise EntryError(
                "parcels",
                f"she calls at {parcel.discharge_port} before {parcel.load_port}, where {parcel.label} is loaded."
                " Change the order.",
            )
        loaded[max(at for at in loads if at < last) if parcel.discharge_port else loads[0]].append(parcel)
    return loaded


def _passage_and_arrival(call: PortCall, at: int, zone: Zone, burn: dict[str, float]) -> Iterator[tuple[Part, Step]]:
    """The passage is in sea water and in the zone that she sailed in. The port's zone applies from her arrival."""
    if at:
        used = burn if call.days else {}
        name = f"To {call.name}"[:200]
        yield "passage", Step(name=name, water_density_t_m3=SEA_WATER_T_M3, port=Port(), days=call.days, burn=used)
    elif call.days:
        raise EntryError("days", "the rotation begins with her arrival there, so it has no days at sea.")
    port = Port(max_draft_m=call.max_draft_m) if call.max_draft_m else None
    water = call.water_density_t_m3
    yield (
        "arrival",
        Step(name=f"Arrival {call.name}"[:200], service="sea", water_density_t_m3=water, load_line=zone, port=port),
    )


def _in_port(
    ship: Ship,
    call: PortCall,
    arrived: Condition,
    parcels: Sequence[Parcel],
    boxes: Sequence[Container],
    burn: dict[str, float],
) -> Iterator[tuple[Part, Step]]:
    """Tanks are filled as she discharges, and emptied as she loads."""
    ports = {each.discharge_port for each in arrived.parcels} | {box.discharge_port for box in arrived.containers}
    service, discharges = service_alongside(ship), any(same_name(port, call.name) for port in ports)
    filled = {key: fill for key, fill in call.pump.items() if discharges and _is_filled(ship, arrived, key, fill)}
    rest = {key: fill for key, fill in call.pump.items() if key not in filled}
    if discharges:
        yield (
            "discharging",
            Step(name=f"Discharging at {call.name}"[:200], service=service, discharge_port=call.name, pump=filled),
        )
    if call.days_in_port and burn:
        yield "loading", Step(name=f"In port at {call.name}"[:200], service=service, days=call.days_in_port, burn=burn)
    if parcels or boxes or rest:
        name = f"{'Loading' if parcels or boxes else 'Pumping'} at {call.name}"[:200]
        yield "loading", Step(name=name, service=service, parcels=tuple(parcels), containers=tuple(boxes), pump=rest)
    yield "departure", Step(name=f"Departure {call.name}"[:200], service="sea")


def _is_filled(ship: Ship, condition: Condition, tank_id: str, fill: TankFill) -> bool:
    """Whether this fill takes in ballast. Bunkers come last, so that she sails with all that was ordered."""
    states = (each for each in weigh(ship, condition, Attitude()).tanks if each.space.id == tank_id)
    return any(
        each.space.contents == "ballast"
        and fill_tank(each.space, fill, Attitude(), condition).volume_m3 > each.volume_m3
        for each in states
    )
