"""What must change between two conditions, and the steps and conditions on the way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from loadmaster.editing import tank_edits
from loadmaster.engine.loading.holds import hold_with
from loadmaster.model.cargo import Grade
from loadmaster.model.condition import Condition, TankFill
from loadmaster.model.errors import EntryError
from loadmaster.model.figures import HoldState, TankState
from loadmaster.model.plan import Plan, Step
from loadmaster.model.result import IntactResult
from loadmaster.model.ship import Ship
from loadmaster.model.validation import validate
from loadmaster.planning.voyage.rotation import service_alongside
from loadmaster.planning.voyage.step_from_difference import loads_changed
from loadmaster.planning.voyage.steps import step_path

SLIGHT_T = 0.05

State = HoldState | TankState


class Work(NamedTuple):
    """A hold, or a tank or a pair of tanks, with its contents at the start and at the end."""

    before: tuple[State, ...]
    after: tuple[State, ...]

    @property
    def change_t(self) -> float:
        return sum(each.item.mass_t for each in self.after) - sum(each.item.mass_t for each in self.before)

    @property
    def x_m(self) -> float:
        tables = [each.space.table for each in self.after]
        return sum(each.capacity_m3 * each.levels[-1].lcg_m for each in tables) / sum(
            each.capacity_m3 for each in tables
        )

    @property
    def is_stripped(self) -> bool:
        """Whether it is ballast that is pumped out to the last."""
        return any(
            isinstance(each, TankState) and each.space.contents == "ballast" and not each.volume_m3
            for each in self.after
        )


class Done(NamedTuple):
    """The tonnes that have been moved so far, in or out, for each `Work` of a job."""

    cargo_t: tuple[float, ...]
    ballast_t: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Job:
    """The cargo and the ballast that differ between two conditions."""

    ship: Ship
    start: Condition
    end: Condition
    settings: Step
    """The water and the limits of the berth."""
    others: Step | None
    """The changes that are no pouring or pumping, such as of weights. They are made while she is light."""
    alongside: Condition
    """The condition before the first pour."""
    cargo: tuple[Work, ...]
    ballast: tuple[Work, ...]
    """Any bunkers count with it, since they too must be pumped at some time."""

    @classmethod
    def of(cls, start: IntactResult, end: IntactResult) -> "Job":
        """Raises `EntryError` if no one sequence of pours can lead from one to the other."""
        ship, old, new = start.figures.ship, *(tank_edits.without_observations(each.figures) for each in (start, end))
        cargo = [*_holds(start, end), *_tanks(start, end, cargo=True)]
        if not cargo:
            raise EntryError(
                "", "The two conditions have the same cargo in their holds and tanks, so there is nothing to pour."
            )
        if len({each.change_t > 0 for each in cargo}) > 1:
            raise EntryError(
                "",
                "Some spaces are loaded and others discharged. Make one sequence to discharge, and one to load.",
            )
        old = _with_grades_of(new, old)
        settings, others = _settings(ship, old, new), _other_changes(start, end, old, new)
        alongside = step_path(ship, old, settings).at(1.0)
        if others and cargo[0].change_t > 0:
            alongside = step_path(ship, alongside, others).at(1.0)
        return cls(ship, old, new, settings, others, alongside, tuple(cargo), tuple(_tanks(start, end, cargo=False)))

    @property
    def is_loading(self) -> bool:
        return self.cargo[0].change_t > 0

    @property
    def nothing(self) -> Done:
        return Done((0.0,) * len(self.cargo), (0.0,) * len(self.ballast))

    @property
    def all(self) -> Done:
        return Done(*(tuple(abs(each.change_t) for each in works) for works in (self.cargo, self.ballast)))

    def condition_at(self, done: Done) -> Condition:
        holds, tanks = dict(self.alongside.holds), dict(self.alongside.tanks)
        for work, done_t in zip((*self.cargo, *self.ballast), (*done.cargo_t, *done.ballast_t), strict=True):
            for was, now in zip(work.before, work.after, strict=True) if done_t else ():
                key, share = now.space.id, done_t / abs(work.change_t)
                if isinstance(was, TankState) and isinstance(now, TankState):
                    tanks[key] = self._fill(was, now, share)
                else:
                    cargo = (self.end if self.is_loading else self.alongside).holds[key]
                    holds[key] = cargo.model_copy(update={"mass_t": max(was.item.mass_t + share * work.change_t, 0.0)})
        return self.alongside.model_copy(update={"holds": holds, "tanks": tanks})

    def step(self, before: Done, after: Done, name: str = "") -> Step:
        """The step from one point of the job to a later one."""
        pours, pump, cargo = {}, {}, {}
        done_t = zip((*before.cargo_t, *before.ballast_t), (*after.cargo_t, *after.ballast_t), strict=True)
        for work, (was_t, now_t) in zip((*self.cargo, *self.ballast), done_t, strict=True):
            for was, now in zip(work.before, work.after, strict=True) if now_t > was_t else ():
                if isinstance(was, TankState) and isinstance(now, TankState):
                    pump[now.space.id] = self._fill(was, now, now_t / abs(work.change_t))
                else:
                    pours[now.space.id] = round(now_t - was_t, 6)
                    if self.is_loading and not self.has_one_cargo:
                        cargo = self.end.holds[now.space.id].model_dump(include={"stowage_factor_m3_t", "grain"})
        return validate(Step, {"name": name, "load" if self.is_loading else "discharge": pours, "pump": pump} | cargo)

    def plan(self, steps: Sequence[Step]) -> Plan:
        """A plan of these steps, which gives the cargo if all her holds load the same."""
        factor_m3_t, grain = (self.has_one_cargo and self.kind_of(self.cargo[0])) or (None, None)
        final_t = {each.space.id: round(each.item.mass_t, 1) for work in self.cargo for each in work.after}
        return Plan(
            condition=self.start, stowage_factor_m3_t=factor_m3_t, grain=grain, steps=tuple(steps), final_t=final_t
        )

    @property
    def has_one_cargo(self) -> bool:
        return len({self.kind_of(work) for work in self.cargo}) == 1

    def kind_of(self, work: Work) -> tuple[float, bool] | None:
        """The stowage factor of a hold's cargo, and whether it is grain. One step can load only one kind."""
        if not self.is_loading or isinstance(work.after[0], TankState):
            return None
        cargo = self.end.holds[work.after[0].space.id]
        return cargo.stowage_factor_m3_t, cargo.grain

    def _fill(self, was: TankState, now: TankState, share: float) -> TankFill:
        """A tank part of the way. As it is emptied it keeps its liquid. As it is filled it has that of the end."""
        percent = round(was.percent + share * (now.percent - was.percent), 1 if share < 1 - 1e-9 else 6)
        state, condition = (now, self.end) if now.percent > was.percent else (was, self.alongside)
        surfaces = (each.tanks.get(now.space.id, tank_edits.EMPTY).free_surface for each in (self.alongside, self.end))
        level = TankFill(percent=percent, free_surface="max" if "max" in surfaces else "actual")
        if not percent:
            return level
        if state.grade in self.alongside.grades:
            liquid = condition.tanks[state.space.id].model_dump(include={"grade", "temperature_c"})
            return level.model_copy(
                update=liquid | {"water_m3": now.water_m3 if share > 1 - 1e-9 and now.water_m3 else None}
            )
        densities = {state.density_t_m3, was.density_t_m3, was.space.density_t_m3}
        densities |= {tank_edits.supply_t_m3(self.alongside, was)} if state is now else set()
        return level.model_copy(update={"density_t_m3": state.density_t_m3}) if len(densities) > 1 else level


def _with_grades_of(new: Condition, old: Condition) -> Condition:
    """The start condition with the grades that she will load, and with the shore's figures for them."""

    def oil(grade: Grade) -> object:
        return grade.model_dump(exclude={"colour", "before_t", "bill_of_lading_t"})

    grades = [next((each for each in new.grades if oil(each) == oil(own)), own) for own in old.grades]
    grades += [each for each in new.grades if not old.grade(each.name)]
    factor = new.experience_factor or old.experience_factor
    return old.model_copy(update={"grades": tuple(grades), "experience_factor": factor})


def _holds(start: IntactResult, end: IntactResult) -> list[Work]:
    works = []
    for was, entered in zip(start.figures.loading.holds, end.figures.loading.holds, strict=True):
        now = entered
        old, new = (each.figures.condition.holds.get(now.space.id) for each in (start, end))
        if (
            old
            and new
            and old.mass_t
            and new.mass_t
            and (old.stowage_factor_m3_t, old.grain) != (new.stowage_factor_m3_t, new.grain)
        ):
            raise EntryError(
                "",
                f"{now.space.name} has another cargo at the end. Make one sequence to discharge, and one to load.",
            )
        if new and now.free_m3 < 0 < now.item.mass_t - was.item.mass_t:  # booklets round, but no step overfills
            now = hold_with(
                now.space, new.model_copy(update={"mass_t": new.mass_t + now.free_m3 / new.stowage_factor_m3_t})
            )
        works += [Work((was,), (now,))] * (abs(now.item.mass_t - was.item.mass_t) > SLIGHT_T)
    return works


def _tanks(start: IntactResult, end: IntactResult, cargo: bool) -> list[Work]:
    """The cargo tanks that change, or else all the others. A pair goes together, and so do all her bunkers."""
    groups: dict[tuple[frozenset[str], bool], list[tuple[TankState, TankState]]] = {}
    for was, now in zip(start.figures.loading.tanks, end.figures.loading.tanks, strict=True):
        if (now.space.contents == "cargo") == cargo and _is_pumped(was, now):
            paired = now.space.contents in ("cargo", "ballast")
            key = (
                frozenset(tank_edits.pair(start.figures.ship, now.space) if paired else ()),
                now.item.mass_t > was.item.mass_t,
            )
            groups.setdefault(key, []).append((was, now))
    return [Work(tuple(was for was, _ in each), tuple(now for _, now in each)) for each in groups.values()]


def _is_pumped(was: TankState, now: TankState) -> bool:
    return min(abs(now.volume_m3 - was.volume_m3), abs(now.item.mass_t - was.item.mass_t)) > SLIGHT_T


def _settings(ship: Ship, old: Condition, new: Condition) -> Step:
    """She lies in the water, and under the port's limits, of the end condition."""
    keys: dict[str, object] = {"service": service_alongside(ship), "water_density_t_m3": new.water_density_t_m3}
    keys |= {"load_line": new.load_line} if new.load_line != old.load_line else {}
    return validate(Step, keys | ({"port": new.port} if new.port and new.port != old.port else {}))


def _other_changes(start: IntactResult, end: IntactResult, old: Condition, new: Condition) -> Step | None:
    keys = loads_changed(old, new)
    pairs = zip(start.figures.loading.tanks, end.figures.loading.tanks, strict=True)
    keys["pump"] = {
        now.space.id: TankFill(
            percent=round(now.percent, 6),
            density_t_m3=now.item.mass_t / now.volume_m3 if now.volume_m3 else None,
            free_surface=new.tanks.get(now.space.id, tank_edits.EMPTY).free_surface,
        )
        for was, now in pairs
        if not _is_pumped(was, now)
        and not (
            math.isclose(was.item.mass_t, now.item.mass_t, abs_tol=SLIGHT_T)
            and now.item.fsm_tm <= was.item.fsm_tm + SLIGHT_T
        )
    }
    return validate(Step, keys | {"name": "Stores and weights"}) if any(keys.values()) else None
