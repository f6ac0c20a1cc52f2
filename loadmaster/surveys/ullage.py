"""The quantities of oil in her cargo tanks, as a cargo surveyor works them out."""

from collections.abc import Sequence
from typing import NamedTuple

from loadmaster.engine.loading.oil import AIR_T_M3, Oil, oil_in
from loadmaster.model.cargo import Grade
from loadmaster.model.condition import TankFill
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.figures import Figures, TankState
from loadmaster.model.tables import read_line


class TankQuantity(NamedTuple):
    state: TankState
    fill: TankFill
    oil: Oil | None
    """None if only its density in the tank is known."""

    @property
    def is_gauged(self) -> bool:
        return self.fill.measure[0] in ("ullage_m", "sounding_m")

    @property
    def corrected_ullage_m(self) -> float | None:
        """The ullage that gives its volume with her upright and on an even keel. None if the table has no ullages."""
        table = self.state.space.table
        if not table.ullages_m or (self.is_gauged and not self.state.space.is_corrected):
            return self.state.ullage_m
        return read_line(table.gauge_volumes_m3, table.ullages_m, self.state.volume_m3)

    @property
    def observed_m3(self) -> float:
        """The gross observed volume: the total, less the free water."""
        return self.state.volume_m3 - self.state.water_m3

    @property
    def standard_m3(self) -> float | None:
        """The gross standard volume, at 15 °C."""
        return self.observed_m3 * self.oil.volume_factor if self.oil else None

    @property
    def in_vacuum_t(self) -> float:
        return self.observed_m3 * self.state.density_t_m3

    @property
    def in_air_t(self) -> float:
        return self.in_vacuum_t - AIR_T_M3 * (self.standard_m3 or self.observed_m3)


class GradeQuantity(NamedTuple):
    """All the tanks of one grade, or those that have none. What is compared with the shore is in tonnes in air."""

    grade: Grade | None
    tanks: Sequence[TankQuantity]
    experience_factor: float | None

    @property
    def in_vacuum_t(self) -> float:
        return sum(each.in_vacuum_t for each in self.tanks)

    @property
    def in_air_t(self) -> float:
        return sum(each.in_air_t for each in self.tanks)

    @property
    def standard_m3(self) -> float | None:
        volumes_m3 = [each.standard_m3 for each in self.tanks]
        return None if None in volumes_m3 else sum(filter(None, volumes_m3))

    @property
    def loaded_t(self) -> float:
        """The ship's figure: what is on board, less what was there before."""
        return self.in_air_t - ((self.grade.before_t or 0.0) if self.grade else 0.0)

    @property
    def with_factor_t(self) -> float | None:
        """The ship's figure over her experience factor, which is her usual ratio to the shore's."""
        return self.loaded_t / self.experience_factor if self.experience_factor else None

    @property
    def bill_of_lading_t(self) -> float | None:
        return self.grade.bill_of_lading_t if self.grade else None

    def over_the_bill_t(self, mass_t: float | None) -> float | None:
        return None if mass_t is None or self.bill_of_lading_t is None else mass_t - self.bill_of_lading_t


def quantities(figures: Figures) -> list[GradeQuantity]:
    """The cargo by grade. A grade that is in no tank is listed if it has a bill of lading."""
    condition, states = figures.condition, [each for each in figures.loading.tanks if each.space.may_hold_cargo]
    if not states:
        raise LoadmasterError("She has no cargo tanks, so there is no ullage report.")
    tanks = [
        TankQuantity(state, fill, oil_in(fill, state.grade))
        for state in states
        if state.volume_m3 and (fill := condition.tanks.get(state.space.id))
    ]
    grades = [
        GradeQuantity(grade, [each for each in tanks if each.state.grade == grade], condition.experience_factor)
        for grade in (*condition.grades, None)
    ]
    return [each for each in grades if each.tanks or each.bill_of_lading_t]
