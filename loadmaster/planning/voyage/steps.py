"""Turning a plan's step into a `StepPath`. Taking more than a space holds, or more than is aboard, is an error."""

from itertools import groupby

from loadmaster.editing import parcel_edits, tank_edits
from loadmaster.engine.loading.weights import fill_tank, weigh
from loadmaster.model.cargo import same_name
from loadmaster.model.condition import DENSITY_KEYS, Condition, HoldCargo, TankFill
from loadmaster.model.containers.container import Container
from loadmaster.model.errors import EntryError, suggest
from loadmaster.model.figures import HoldState, TankState
from loadmaster.model.plan import SETTINGS, Plan, Step, Transfer
from loadmaster.model.port_and_weather import Port, Timber, Weather
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import CONSUMABLES, CONTENTS_NAMES, Attitude
from loadmaster.model.validation import validate
from loadmaster.planning.voyage.step_path import HoldPath, StepPath, TankPath

ROUNDING_T = 0.05
"""How far a mass may be over what is available. The screen shows tenths of a tonne, and may have rounded up."""


def step_path(ship: Ship, condition: Condition, step: Step, plan: Plan | None = None) -> StepPath:
    """The path of one step from a condition. `plan` describes the cargo where the step does not."""
    settings = {key: value for key in SETTINGS if (value := getattr(step, key)) is not None}
    for key, model in (("port", Port), ("weather", Weather), ("timber", Timber)):
        if key in settings:
            given, old = settings[key].model_dump(exclude_none=True), getattr(condition, key)
            settings[key] = validate(model, (old.model_dump() if old else {}) | given) if given else None
    builder = _PathBuilder(ship, condition.model_copy(update=settings))
    for space_id, mass_t in step.load.items():
        builder.load(space_id, mass_t, step, plan)
    for space_id, amount in step.discharge.items():
        builder.discharge(space_id, None if amount == "all" else amount)
    for tank_id, fill in step.pump.items():
        builder.pump(tank_id, fill)
    if step.transfer:
        builder.transfer(step.transfer)
    for tank_id in step.exchange:
        builder.exchange(tank_id)
    for key in sorted(step.burn, key=lambda key: key not in ship.tanks):  # a kind takes the tanks that are left
        builder.burn(key, step.burn[key] * (step.days or 0.0))
    if step.consumables_percent is not None:
        builder.reduce_consumables(step.consumables_percent)
    tanks, holds = tuple(builder.tanks.values()), tuple(builder.holds.values())
    off = _boxes_off(condition, step)
    weights, parcels = _coming_off(condition, step, bool(off))
    on = tuple(sorted(step.containers, key=lambda box: (box.cell[5:], box.cell)))
    path = StepPath(builder.start, builder.loading, tanks, holds, step.add, weights, step.parcels, parcels, off, on)
    staying = {each.place for at, each in enumerate(condition.parcels) if at not in parcels and each.mass_t}
    for hold in (each for each in holds if each.change_t and each.start.space.id in staying):
        remedy = "Load this cargo as a parcel too" if hold.change_t > 0 else "Discharge those first"
        key = "load" if hold.change_t > 0 else "discharge"
        raise EntryError(key, f"{hold.start.space.name} has parcels, and bulk cargo lies under them. {remedy}.")
    for parcel in step.parcels:
        parcel_edits.require_room(ship, condition, path.at(1.0), parcel)
    return path


def _boxes_off(condition: Condition, step: Step) -> tuple[Container, ...]:
    if not (step.discharge_cells or step.discharge_port):
        return ()
    cells, ports = set(step.discharge_cells), {box.discharge_port for box in condition.containers}
    for cell in sorted(cells - {box.cell for box in condition.containers}):
        raise EntryError("discharge_cells", f"no box is in {cell}.")
    ports = {port for port in ports if same_name(port, step.discharge_port)}
    off = (box for box in condition.containers if box.cell in cells or box.discharge_port in ports)
    return tuple(sorted(off, key=lambda box: (box.cell[5:], box.cell), reverse=True))


def _coming_off(condition: Condition, step: Step, has_boxes: bool) -> tuple[frozenset[int], frozenset[int]]:
    """The indexes of the weights and of the parcels that a step takes off."""
    aboard = [each.name for each in condition.weights] + [each.label for each in condition.parcels]
    for name in (name for name in step.remove if name not in (*aboard, *(each.name for each in condition.parcels))):
        raise EntryError("remove", f'no weight or parcel "{name}" is aboard. {suggest(name, aboard)}')
    for_port = {at for at, each in enumerate(condition.parcels) if same_name(each.discharge_port, step.discharge_port)}
    if step.discharge_port is not None and not (for_port or has_boxes):
        ports = {each.discharge_port for each in condition.parcels if each.discharge_port}
        ports |= {box.discharge_port for box in condition.containers if box.discharge_port}
        hint = suggest(step.discharge_port, sorted(ports)) if ports else ""
        raise EntryError("discharge_port", f'no parcel or box for "{step.discharge_port}" is aboard. {hint}'.strip())
    names = {*step.remove} - {each.name for each in condition.weights}
    named = {at for at, each in enumerate(condition.parcels) if each.name in names or each.label in step.remove}
    return frozenset(at for at, each in enumerate(condition.weights) if each.name in step.remove), frozenset(
        named | for_port
    )


class _PathBuilder:
    """Collects a path for each tank and hold that a step names."""

    def __init__(self, ship: Ship, start: Condition) -> None:
        self.start, self.loading = start, weigh(ship, start, Attitude())
        self.tanks: dict[str, TankPath] = {}
        self.holds: dict[str, HoldPath] = {}

    def load(self, space_id: str, mass_t: float, step: Step, plan: Plan | None) -> None:
        state = self._space("load", space_id)
        if isinstance(state, TankState):
            self._take_in("load", state, mass_t, step.density_t_m3 or tank_edits.supply_t_m3(self.start, state))
            return
        old, name = self.start.holds.get(space_id), state.space.name
        factor = step.stowage_factor_m3_t or (plan and plan.stowage_factor_m3_t) or (old and old.stowage_factor_m3_t)
        if not factor:
            raise EntryError("load", f"the cargo for {name} has no stowage factor. Give one (stowage_factor_m3_t).")
        if old and old.mass_t and factor != old.stowage_factor_m3_t:
            raise EntryError(
                "load",
                f"{name} has cargo with a stowage factor of {old.stowage_factor_m3_t:g} m³/t, not {factor:g}."
                " Load the second cargo as a parcel.",
            )
        same = factor in self.start.grain_factors_m3_t
        flags = step.grain, plan.grain if plan else None, same or bool(old and old.grain)
        grain = next(flag for flag in flags if flag is not None) or bool(old and old.grain and old.mass_t)
        mass_t = _at_most("load", mass_t, state.free_m3 / factor, f"{name} has room for")
        trimmed = False if old and old.trimmed is False else None  # new grain on top is not known to be trimmed
        cargo = HoldCargo(mass_t=state.item.mass_t + mass_t, stowage_factor_m3_t=factor, grain=grain, trimmed=trimmed)
        self.holds[space_id] = HoldPath(state, cargo)

    def discharge(self, space_id: str, mass_t: float | None) -> None:
        state = self._space("discharge", space_id)
        aboard_t = state.item.mass_t
        mass_t = aboard_t if mass_t is None else _at_most("discharge", mass_t, aboard_t, f"{state.space.name} holds")
        if isinstance(state, TankState):
            self._take_out(state, mass_t)
        elif old := self.start.holds.get(space_id):
            self.holds[space_id] = HoldPath(state, old.model_copy(update={"mass_t": aboard_t - mass_t, "basis": None}))

    def pump(self, tank_id: str, fill: TankFill) -> None:
        """Brings a tank to a level. A density in `fill` is that of the whole tank at the end."""
        state = self._tank("pump", tank_id)
        if fill.free_surface == "max":
            self.start = tank_edits.change(self.start, tank_id, free_surface="max")
        end, supply_t_m3 = (
            fill_tank(state.space, fill, Attitude(), self.start),
            tank_edits.supply_t_m3(self.start, state),
        )
        more_t = (end.volume_m3 - state.volume_m3) * supply_t_m3
        if end.volume_m3 < state.volume_m3:
            more_t = state.mass_left_t(end.volume_m3) - state.item.mass_t
        if fill.density_t_m3 or fill.density_15_t_m3 or fill.grade or end.water_m3:
            _at_most("pump", end.item.mass_t, end.mass_left_t(state.space.capacity_m3), f"{state.space.name} can hold")
            self._set_path(state, end.volume_m3, end.item.mass_t)
            if not fill.density_t_m3 or end.water_m3:
                liquid = fill.model_dump(include={*DENSITY_KEYS}) | {"water_m3": end.water_m3 or None}
                self.tanks[tank_id] = self.tanks[tank_id]._replace(liquid=liquid)
        elif (more_t := more_t if fill.mass_t is None else fill.mass_t - state.item.mass_t) > 0:
            self._take_in("pump", state, more_t, supply_t_m3)
        else:
            self._take_out(state, -more_t)

    def transfer(self, transfer: Transfer) -> None:
        source = self._tank("transfer", transfer.source)
        self._take_out(source, 0.0)
        target = self._tank("transfer", transfer.target)
        if source.space.contents != target.space.contents:
            raise EntryError("transfer", f"{source.space.name} and {target.space.name} are for different liquids.")
        mass_t = min(source.item.mass_t, tank_edits.free_capacity_t(source, target))
        if transfer.mass_t is not None:
            mass_t = _at_most("transfer", transfer.mass_t, source.item.mass_t, f"{source.space.name} holds")
        self._take_out(source, mass_t)
        self._take_in("transfer", target, mass_t, source.density_t_m3)
        if not target.volume_m3:
            liquid = tank_edits.liquid_of(self.start, source, target.space)
            self.tanks[transfer.target] = self.tanks[transfer.target]._replace(liquid=liquid)

    def exchange(self, tank_id: str) -> None:
        state = self._tank("exchange", tank_id)
        if state.space.contents != "ballast" or not state.volume_m3:
            raise EntryError("exchange", f"{state.space.name} has no ballast in it.")
        masses_t = state.item.mass_t, 0.0, state.volume_m3 * self.start.water_density_t_m3
        self.tanks[tank_id] = TankPath(state, (0.0, 0.5, 1.0), (state.volume_m3, 0.0, state.volume_m3), masses_t)

    def burn(self, key: str, mass_t: float) -> None:
        """Takes a mass from one tank, or from all tanks of one kind: the lowest first, those at one height together."""
        if key in CONSUMABLES and all(state.space.id != key for state in self.loading.tanks):
            states = [each for each in self._unused_tanks() if each.space.contents == key and each.item.mass_t]
            what = f"the {CONTENTS_NAMES[key].lower()} aboard is"
        else:
            states = [self._tank("burn", key, *CONSUMABLES)]
            what = f"{states[0].space.name} holds"
        mass_t, drawn_t = _at_most("burn", mass_t, sum(each.item.mass_t for each in states), what), 0.0
        for _, same in groupby(sorted(states, key=_height_m), _height_m):
            group = list(same)
            held_t = sum(each.item.mass_t for each in group)
            if (taken_t := min(held_t, mass_t - drawn_t)) > 1e-9:
                for each in group:
                    shares = drawn_t / mass_t, (drawn_t + taken_t) / mass_t
                    self._take_out(each, each.item.mass_t * taken_t / held_t, shares)
                drawn_t += taken_t

    def reduce_consumables(self, percent: float) -> None:
        """Leaves `percent` of what is in each tank of consumables that the step does not otherwise change."""
        if not any(state.item.mass_t and state.space.contents in ("fuel", "diesel") for state in self.loading.tanks):
            raise EntryError(
                "consumables_percent",
                "she has no fuel in any tank. If it is entered as weights, reduce those yourself.",
            )
        for state in self._unused_tanks():
            if state.space.contents in CONSUMABLES and state.item.mass_t:
                self._take_out(state, state.item.mass_t * (1 - percent / 100))

    def _take_in(self, key: str, state: TankState, mass_t: float, density_t_m3: float) -> None:
        free_t = (state.space.capacity_m3 - state.volume_m3) * density_t_m3
        mass_t = _at_most(key, mass_t, free_t, f"{state.space.name} has room for")
        self._set_path(state, state.volume_m3 + mass_t / density_t_m3, state.item.mass_t + mass_t)

    def _take_out(self, state: TankState, mass_t: float, shares: tuple[float, float] = (0.0, 1.0)) -> None:
        left_t = max(state.item.mass_t - mass_t, 0.0)
        self._set_path(state, state.volume_left_m3(left_t), left_t, shares)

    def _set_path(
        self, state: TankState, volume_m3: float, mass_t: float, shares: tuple[float, float] = (0.0, 1.0)
    ) -> None:
        self.tanks[state.space.id] = TankPath(state, shares, (state.volume_m3, volume_m3), (state.item.mass_t, mass_t))

    def _unused_tanks(self) -> list[TankState]:
        return [state for state in self.loading.tanks if state.space.id not in self.tanks]

    def _tank(self, key: str, tank_id: str, *also_known: str) -> TankState:
        states = {state.space.id: state for state in self.loading.tanks}
        if tank_id not in states:
            raise EntryError(key, f'the ship has no tank "{tank_id}". {suggest(tank_id, [*also_known, *states])}')
        if tank_id in self.tanks:
            raise EntryError(key, f"{states[tank_id].space.name} is named twice in this step. Use two steps.")
        return states[tank_id]

    def _space(self, key: str, space_id: str) -> TankState | HoldState:
        holds, tanks = {state.space.id: state for state in self.loading.holds}, [s.space.id for s in self.loading.tanks]
        if space_id not in holds:
            if space_id not in tanks:
                raise EntryError(key, f'she has no hold or tank "{space_id}". {suggest(space_id, [*holds, *tanks])}')
            return self._tank(key, space_id)
        if space_id in self.holds:  # a tank with a hold's id is reached by `pump`
            raise EntryError(key, f"{holds[space_id].space.name} is named twice in this step. Use two steps.")
        return holds[space_id]


def _at_most(key: str, mass_t: float, most_t: float, what: str) -> float:
    """`mass_t`, limited to `most_t`. Raises `EntryError` if it is over by more than `ROUNDING_T`."""
    most_t = max(most_t, 0.0)
    if mass_t > most_t + ROUNDING_T:
        raise EntryError(key, f"this needs {mass_t:.1f} t, but {what} only {most_t:.1f} t.")
    return min(mass_t, most_t)


def _height_m(state: TankState) -> float:
    return round(state.space.table.levels[-1].vcg_m, 1)
