"""Power, fuel and CO₂ for a condition at a speed, with her best trim and what her sails give."""

from collections.abc import Collection
from typing import NamedTuple

from loadmaster.engine.at_sea.fuel import CO2_PER_TONNE, Cii, cii, fuel_t_day
from loadmaster.engine.at_sea.sails_and_tanks import SailForce, sail_force
from loadmaster.model.errors import EntryError, LoadmasterError
from loadmaster.model.fields import GRAVITY_M_S2, KNOT_M_S, SEA_WATER_T_M3
from loadmaster.model.levers import HeelingLever
from loadmaster.model.passage import PassageQuestion
from loadmaster.model.plan import Plan, Step
from loadmaster.model.result import Result
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import Unknown, UnknownError, attempt, known, need
from loadmaster.planning.at_sea.best_trim import BestTrim, best_trim
from loadmaster.planning.at_sea.power import PowerSource


class AtSpeed(NamedTuple):
    speed_kn: float
    power_kw: float
    fuel_t_day: float
    co2_t_day: float
    cii: Cii | Unknown


class UnderSail(NamedTuple):
    force: SailForce
    saved_kw: float
    heel_deg: float | Unknown | None
    """None if she would capsize."""


class Passage(NamedTuple):
    result: Result
    source: PowerSource
    asked: PassageQuestion
    year: int
    now: AtSpeed
    by_speed: list[AtSpeed]
    trim: BestTrim | None
    sails: UnderSail | None

    @property
    def slowest_kn(self) -> float | None:
        return self.asked.miles / self.asked.hours if self.asked.miles and self.asked.hours else None

    @property
    def days(self) -> float | None:
        return self.asked.miles / self.now.speed_kn / 24 if self.asked.miles else None

    @property
    def plan(self) -> Plan:
        """The passage as one step that burns her fuel."""
        if self.days is None or self.days > 365:
            raise EntryError("miles", "a plan needs the distance, and may take a year at most.")
        kind = "diesel" if self.source.data.engine.fuel == "diesel" else "fuel"
        name, dropped = (
            f"{self.asked.miles:g} miles at {self.now.speed_kn:.1f} knots",
            dict.fromkeys(("approved", "regression")),
        )
        step = Step(name=name, service="sea", days=round(self.days, 4), burn={kind: round(self.now.fuel_t_day, 2)})
        return Plan(name=name, condition=self.result.figures.condition.model_copy(update=dropped), steps=(step,))


def passage(
    result: Result, source: PowerSource, asked: PassageQuestion, year: int, locked: Collection[str] = ()
) -> Passage:
    figures, data = result.figures, source.data
    speed_kn = asked.speed_kn or (asked.miles or 0.0) / (asked.hours or 1.0)
    if not 1 <= speed_kn <= 60:
        raise EntryError("hours", f"that needs {speed_kn:.1f} knots. Check the miles and the hours.")

    def at_speed(speed: float) -> AtSpeed:
        fuel_t = fuel_t_day(data.engine, power_kw := source.power_kw(figures, speed))
        co2_t = fuel_t * CO2_PER_TONNE[data.engine.fuel]

        def rated() -> Cii:
            if data.cii_type is None:
                raise UnknownError("passage.toml gives no cii_type.")
            return cii(data.cii_type, _summer_deadweight_t(figures.ship), co2_t, 24 * speed, year)

        return AtSpeed(speed, power_kw, fuel_t, co2_t, attempt(rated))

    now = attempt(lambda: at_speed(speed_kn))
    if isinstance(now, Unknown):
        raise LoadmasterError(now.reason)
    curve = (known(attempt(lambda each=each: at_speed(each))) for each in source.speeds_kn(speed_kn))  # type: ignore[misc]
    trim, sails = best_trim(result, source, speed_kn, locked), _under_sail(result, source, asked, now)
    return Passage(result, source, asked, year, now, list(filter(None, curve)), trim, sails)


def _summer_deadweight_t(ship: Ship) -> float:
    table = ship.displacements
    table_t = float(need(table.at(need(ship.load_line).summer_m, table.nearest_trim_m(0.0)))[0])
    return table_t * SEA_WATER_T_M3 / ship.table_density_t_m3 - ship.lightship.mass_t


def _under_sail(result: Result, source: PowerSource, asked: PassageQuestion, now: AtSpeed) -> UnderSail | None:
    sails, figures = source.data.sails, result.figures
    if asked.wind_kn is None or asked.wind_deg is None:
        return None
    if sails is None:
        raise EntryError("wind_kn", "the wind is only for sails, and her passage.toml has no [sails].")
    force = sail_force(sails, asked.wind_kn * KNOT_M_S, asked.wind_deg, now.speed_kn * KNOT_M_S)
    saved_kw = force.thrust_kn * now.speed_kn * KNOT_M_S / source.data.engine.propulsive_efficiency
    moment_knm = force.side_kn * (sails.centre_z_m - need(figures.position).draft_mid_m / 2)
    lever = HeelingLever("Sails", moment_knm / (GRAVITY_M_S2 * figures.loading.total.mass_t))
    return UnderSail(
        force, min(saved_kw, now.power_kw), attempt(lambda: need(figures.righting).gz.less(lever).equilibrium_deg)
    )
