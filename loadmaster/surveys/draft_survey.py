"""A draft survey (UN/ECE code of 1992): her displacement from six drafts, and the cargo from two such surveys."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from loadmaster.engine.floating import MAX_TRIM_BEYOND
from loadmaster.engine.load_line_marks import dock_water_allowance_m, ordinary_zone, zone_mark_m
from loadmaster.engine.loading.weights import weigh
from loadmaster.engine.observed import TableReading, at_perpendiculars, list_correction_t, read_table
from loadmaster.model.condition import Condition, Zone
from loadmaster.model.errors import EntryError, some
from loadmaster.model.figures import TankState
from loadmaster.model.ship import Ship, Stations
from loadmaster.model.spaces import Attitude
from loadmaster.model.survey import Reading, Survey, SurveyReading
from loadmaster.model.unknown import UnknownError, attempt, known
from loadmaster.rules.common_checks import overfilled
from loadmaster.rules.departure import MAX_HOG_OR_SAG

GREATEST_TRIM = 0.04
"""How far a survey's trim may be beyond her tables, as a share of Lpp.

A ship in ballast must be surveyed at more trim than is allowed when her stability is judged.
"""
GREATEST_LIST_DEG = 0.5
UNUSUAL_CONSTANT = 0.1
"""A constant that differs from the usual one by more than this share of the lightship brings a warning."""
SHORE_DIFFERENCE = 0.005
"""A cargo that differs from the shore figure by more than this share of it brings a warning."""


@dataclass(frozen=True, slots=True)
class SurveyDisplacement:
    """The displacement from one set of six drafts, with each step of the calculation."""

    reading: Reading
    marks_x_m: Stations
    means_m: Stations
    """The means of the port and starboard readings."""
    moulded_m: Stations
    """The moulded drafts at the perpendiculars and amidships."""
    quarter_mean_m: float
    table: TableReading
    list_t: float
    """The list correction."""
    heel_to_starboard_deg: float
    displacement_t: float
    tanks: tuple[TankState, ...]
    """The tanks that are not empty."""

    @property
    def trim_by_stern_m(self) -> float:
        return self.moulded_m.aft - self.moulded_m.fore

    @property
    def sag_m(self) -> float:
        """The draft amidships less the mean of the ends; negative if she hogs."""
        return self.moulded_m.mid - (self.moulded_m.aft + self.moulded_m.fore) / 2

    @property
    def deductibles_t(self) -> float:
        others = self.reading.deductibles.values() if isinstance(self.reading, SurveyReading) else ()
        return sum(state.item.mass_t for state in self.tanks) + sum(others)

    @property
    def net_t(self) -> float:
        return self.displacement_t - self.deductibles_t


class Overload(NamedTuple):
    """How far her load line is under water. `draft_m` is the excess draft."""

    zone: Zone
    draft_m: float
    mass_t: float
    """The tonnes to discharge to bring her to her marks, with her trim and her hog or sag unchanged."""

    @property
    def words(self) -> str:
        return f"{self.mass_t:.1f} t over her {self.zone.replace('-', ' ')} marks"


@dataclass(frozen=True, slots=True)
class SurveyResult:
    ship: Ship
    survey: Survey
    parts: dict[str, SurveyDisplacement]
    """The `initial` and the `final` survey, where each is given."""

    @property
    def loaded_t(self) -> float | None:
        """The cargo loaded between the two surveys; negative if discharged. None with only one survey."""
        return self.parts["final"].net_t - self.parts["initial"].net_t if len(self.parts) == 2 else None

    @property
    def over_lightship_t(self) -> float:
        """The lighter survey's net displacement less her lightship. With no cargo aboard, it is her constant."""
        return min(part.net_t for part in self.parts.values()) - self.ship.lightship.mass_t

    def over_marks(self) -> dict[str, Overload]:
        """The overload in each survey in which her load line is under water."""
        zone = self.survey.load_line or "summer"
        found = ((name, _overload(self.ship, part, zone)) for name, part in self.parts.items())
        return {name: overload for name, overload in found if overload}

    def warnings(self) -> Iterator[str]:
        for name, overload in self.over_marks().items():
            yield f"✗ {name.capitalize()} survey: she is {overload.words}, {overload.draft_m:.3f} m too deep."
        for name, part in self.parts.items():
            yield from (f"{name.capitalize()} survey: {warning}" for warning in warnings_for(self.ship, part))
        over_t, usual_t = self.over_lightship_t, self.survey.constant_t
        if over_t < min(usual_t or 0.0, 0.0):
            yield "Her constant is negative. Check the drafts, the density and the deductibles."
        elif (
            self.loaded_t is not None and abs(over_t - (usual_t or 0.0)) > UNUSUAL_CONSTANT * self.ship.lightship.mass_t
        ):
            yield "The constant is unusual. Look for other cargo aboard, and check the drafts and the tanks."
        shore_t = self.survey.shore_t
        if shore_t and self.loaded_t is not None and abs(abs(self.loaded_t) - shore_t) > SHORE_DIFFERENCE * shore_t:
            yield f"The survey and the shore figure differ by more than {100 * SHORE_DIFFERENCE:g} %."


def calculate_survey(ship: Ship, survey: Survey) -> SurveyResult:
    """Calculates the initial and the final survey. At least one must be given."""
    ship.require_name(survey.ship)
    readings = {"initial": survey.initial, "final": survey.final}
    if not any(readings.values()):
        raise EntryError("initial", "is missing. Give the six drafts and the dock water's density.")
    return SurveyResult(
        ship, survey, {key: survey_displacement(ship, each, key) for key, each in readings.items() if each}
    )


def survey_displacement(ship: Ship, reading: Reading, key: str) -> SurveyDisplacement:
    """The displacement from six drafts and the dock water's density. `key` names the reading in an error."""
    lpp_m, given = ship.particulars.lpp_m, (reading.aft_x_m, reading.mid_x_m, reading.fore_x_m)
    marks_m = Stations(
        *(
            usual_m if x_m is None else ship.axes.x_in(x_m)
            for x_m, usual_m in zip(given, ship.drafts_read_x_m, strict=True)
        )
    )
    for name, x_m, near_m in zip(Stations._fields, marks_m, (0.0, lpp_m / 2, lpp_m), strict=True):
        if abs(x_m - near_m) > 0.2 * lpp_m:
            label = Reading.model_fields[f"{name}_x_m"].title
            raise EntryError(
                f"{key}.{name}_x_m",
                f"“{label}” is {ship.axes.place(x_m)}, too far from the usual position. Give it {ship.axes.x_words}.",
            )
    sides_m = [(getattr(reading, f"{at}_port_m"), getattr(reading, f"{at}_starboard_m")) for at in Stations._fields]
    means_m = Stations(*((port_m + starboard_m) / 2 for port_m, starboard_m in sides_m))
    moulded_m = at_perpendiculars(ship, *means_m, marks_m)
    quarter_m, trim_m = (moulded_m.aft + 6 * moulded_m.mid + moulded_m.fore) / 8, moulded_m.aft - moulded_m.fore
    across_m = reading.mid_starboard_m - reading.mid_port_m
    heel_deg = math.degrees(math.atan(across_m / ship.particulars.breadth_m))
    try:
        table = read_table(ship, quarter_m, trim_m, GREATEST_TRIM)
        list_t = list_correction_t(ship, moulded_m.mid, abs(across_m), trim_m)
        fills = {each: fill.model_copy(update={"free_surface": "actual"}) for each, fill in reading.tanks.items()}
        # An inclining test needs the real surfaces. A greater one would make her KG seem lower than it is.
        real = {key: replace(tank, always_max=False, contents_guessed=False) for key, tank in ship.tanks.items()}
        loading = weigh(replace(ship, tanks=real), Condition(tanks=fills), Attitude(trim_m, heel_deg))
    except UnknownError as error:
        raise EntryError(key, error.unknown.reason) from None
    except EntryError as error:
        raise EntryError(f"{key}.{error.key}", error.problem) from None
    tanks = tuple(state for state in loading.tanks if state.item.mass_t)
    if over := [state.space.name for state in tanks if overfilled(state.percent)]:
        raise EntryError(f"{key}.tanks", f"more is entered for {some(over)} than it can hold.")
    displacement_t = (table.displacement_t + list_t) * reading.water_density_t_m3 / ship.table_density_t_m3
    return SurveyDisplacement(
        reading, marks_m, means_m, moulded_m, quarter_m, table, list_t, heel_deg, displacement_t, tanks
    )


def _overload(ship: Ship, part: SurveyDisplacement, zone: Zone) -> Overload | None:
    """Her overload in this survey, or None if she is within her marks or has no load line."""
    if (load_line := known(ship.load_line)) is None:
        return None
    water_t_m3, zone = part.reading.water_density_t_m3, zone if load_line.timber_summer_m else ordinary_zone(zone)
    limit_m = zone_mark_m(load_line, zone, ship.particulars.rule_length_m)
    over_m = part.moulded_m.mid - limit_m - dock_water_allowance_m(ship, load_line, water_t_m3)
    if round(over_m, 3) <= 0:
        return None
    at_marks = known(
        attempt(lambda: read_table(ship, part.quarter_mean_m - over_m, part.trim_by_stern_m, GREATEST_TRIM))
    )
    table_t = (
        part.table.displacement_t - at_marks.displacement_t if at_marks else 100 * over_m * part.table.row.tpc_t_cm
    )
    return Overload(zone, over_m, table_t * water_t_m3 / ship.table_density_t_m3)


def warnings_for(ship: Ship, part: SurveyDisplacement) -> Iterator[str]:
    """What makes one set of drafts less reliable, as sentences that may start in lower case."""
    reading, hull = part.reading, ship.particulars
    if ship.outdated:
        yield ship.outdated.reason
    if (
        abs(part.trim_by_stern_m - ship.hydrostatics.nearest_trim_m(part.trim_by_stern_m))
        > MAX_TRIM_BEYOND * hull.lpp_m
    ):
        yield "her trim is far beyond her tables, so the displacement is less exact."
    if abs(part.sag_m) > MAX_HOG_OR_SAG * hull.lpp_m:
        yield "the drafts show more hog or sag than is likely. Read them again."
    if abs(part.heel_to_starboard_deg) > GREATEST_LIST_DEG:
        yield f"she lists {abs(part.heel_to_starboard_deg):.1f}°. Reduce it to {GREATEST_LIST_DEG:g}° or less."
    ends_m = abs(reading.fore_port_m - reading.fore_starboard_m), abs(reading.aft_port_m - reading.aft_starboard_m)
    if max(ends_m) > abs(reading.mid_port_m - reading.mid_starboard_m) + 0.1:
        yield "port and starboard drafts differ more at one end than amidships. Read them again."
    if ship.draft_marks_x_m is None and None in (reading.aft_x_m, reading.fore_x_m):
        yield "the positions of her draft marks are not given, so they are assumed to be at the perpendiculars."
    sounded = [
        state.space for state in part.tanks if state.slack and reading.tanks[state.space.id].measure[0].endswith("_m")
    ]
    if abs(part.trim_by_stern_m) > 0.002 * hull.lpp_m and (
        names := [each.name for each in sounded if not each.by_trim]
    ):
        yield f"there is no trim table for {some(names)}, so the sounding is read as on an even keel."
