"""A ship's subdivision, and the results of flooding it. Everything is in the program's axes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import itemgetter
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadmaster.model.item import Item
from loadmaster.model.levers import LeverCurve
from loadmaster.model.tables import Array

USUAL_PERMEABILITY = 0.95

FloodOutcome = Literal["afloat", "sinks", "founders by the head", "founders by the stern", "unsolved"]


class Compartment(NamedTuple):
    """A tank, a hold or another compartment: a prism along her, cut by her hull."""

    id: str
    name: str
    aft_m: float
    fore_m: float
    outline: Sequence[tuple[float, float]]
    permeability: float
    surrounds: tuple[str, ...] = ()
    """The ids of the spaces inside it that are not part of it."""


class DamageOpening(NamedTuple):
    name: str
    point_m: tuple[float, float, float]
    weathertight: bool
    """If so, it may be immersed as she rolls, but not at equilibrium. Any other opening is unprotected."""
    leads_to: str | None


class Case(NamedTuple):
    """A damage case: the ids of the spaces that are open to the sea."""

    name: str
    spaces: tuple[str, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Subdivision:
    """The hull, compartments, openings and stored damage cases, from geometry.toml and damage.toml."""

    points_m: Array
    faces: NDArray[np.intp]
    compartments: Mapping[str, Compartment]
    openings: tuple[DamageOpening, ...]
    """On both sides."""
    deck_edge_m: Array
    cases: tuple[Case, ...]
    """With their mirror images."""
    knows_weathertight: bool
    bulkheads_m: tuple[float, ...]
    files: tuple[str, ...]
    """The files that it was read from."""


@dataclass(frozen=True, slots=True, eq=False)
class Heeling:
    """The damaged ship at fine, even steps of heel to starboard, for as far as she was solved."""

    heel_deg: Array
    gz_m: Array
    """Positive where it turns her to port."""
    drafts_m: Array
    """Aft and forward, on her centreline: two rows."""
    heights_m: Array
    """Heights above the water: a row for each opening that could flood another space."""
    deck_m: Array
    """The height above the water of the lowest point of her deck edge."""


class Side(NamedTuple):
    """The residual stability to one side: `side` is 1 for starboard and -1 for port."""

    side: float
    gz: LeverCurve
    rest_deg: float | None
    """The angle of equilibrium towards that side, so negative if she lists to the other. None if she capsizes."""
    end_deg: float
    """The end of the range: where GZ vanishes, an unprotected opening is immersed, or the curve stops."""
    ended_by: str
    """What ends the range, in words. Empty if the curve only stops."""


@dataclass(frozen=True, eq=False)
class Flooded:
    """The result of one damage case."""

    case: Case
    total: Item
    """Her mass, less the liquid that has run out. By lost buoyancy, the floodwater adds nothing."""
    lost_t: float
    outcome: FloodOutcome
    openings: tuple[DamageOpening, ...] = ()
    heeling: Heeling | None = None
    km_m: float | None = None
    """KM when upright."""
    knows_weathertight: bool = True

    @property
    def gm_fluid_m(self) -> float | None:
        return None if self.km_m is None else self.km_m - self.total.vcg_m - self.total.fsm_tm / self.total.mass_t

    def with_kg_raised(self, moment_tm: float) -> "Flooded":
        rise_m, heeling = moment_tm / self.total.mass_t, self.heeling
        if heeling:
            heeling = replace(heeling, gz_m=heeling.gz_m - rise_m * np.sin(np.radians(heeling.heel_deg)))
        return replace(self, total=self.total._replace(vcg_m=self.total.vcg_m + rise_m), heeling=heeling)

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        """The residual stability to each side, starting with the side she lists to.

        In a loll she may rest on either.
        """
        if (heeling := self.heeling) is None:
            return ()
        first = -1.0 if float(np.interp(0, heeling.heel_deg, heeling.gz_m)) > 1e-7 else 1.0
        near, far = self._curve(first), self._curve(-first)
        rest_deg = near.equilibrium_deg
        if rest_deg is None:
            return (self._side(first, near, None),)
        dips = np.flatnonzero((far.heel_deg > 0) & (far.lever_m < 0))
        other_deg = far.first_above_zero_deg(float(far.heel_deg[dips[0]])) if len(dips) else None
        lolls = (self.gm_fluid_m or 0.0) < 0 and other_deg is not None
        return self._side(first, near, rest_deg), self._side(-first, far, other_deg if lolls else -rest_deg)

    @property
    def at_rest(self) -> Side | None:
        """The side that she lists to. None if she is lost."""
        return self.sides[0] if self.sides and self.sides[0].rest_deg is not None else None

    @property
    def heel_deg(self) -> float | None:
        """Her heel to starboard at equilibrium. None if she is lost."""
        return side.side * (side.rest_deg or 0.0) + 0.0 if (side := self.at_rest) else None

    @property
    def drafts_m(self) -> tuple[float, float] | None:
        if not (self.heeling and (side := self.at_rest)):
            return None
        return self.read(self.heeling.drafts_m[0], side), self.read(self.heeling.drafts_m[1], side)

    @cached_property
    def heights_m(self) -> list[tuple[DamageOpening, float]]:
        """The height of each opening above the water, the lowest first, on whichever side she may rest."""
        if not (self.heeling and self.at_rest):
            return []
        heel_deg, heights_m = self.heeling.heel_deg, self.heeling.heights_m

        def at(rest_deg: float) -> Array:
            step = min(max(int(heel_deg.searchsorted(rest_deg)), 1), len(heel_deg) - 1)
            share = (rest_deg - heel_deg.item(step - 1)) / (heel_deg.item(step) - heel_deg.item(step - 1))
            return heights_m[:, step - 1] * (1 - share) + heights_m[:, step] * share

        rests_deg = {side.side * side.rest_deg for side in self.sides if side.rest_deg is not None}
        least_m = reduce(np.minimum, map(at, rests_deg)).tolist()
        return sorted(zip(self.openings, least_m, strict=True), key=itemgetter(1))

    @property
    def worse_side(self) -> Side | None:
        """The side with the shorter range."""
        return min(self.sides, key=lambda side: round(side.end_deg - (side.rest_deg or 0.0), 2), default=None)

    def read(self, values: Array, side: Side) -> float:
        """The value of a row of `heeling` at her angle of equilibrium."""
        assert self.heeling and side.rest_deg is not None
        return float(np.interp(side.side * side.rest_deg, self.heeling.heel_deg, values))

    def _curve(self, side: float) -> LeverCurve:
        assert self.heeling
        way = int(side)
        return LeverCurve(side * self.heeling.heel_deg[::way], side * self.heeling.gz_m[::way])

    def _side(self, side: float, gz: LeverCurve, rest_deg: float | None) -> Side:
        assert self.heeling
        if rest_deg is None:
            return Side(side, gz, None, gz.last_deg, "")
        ends = [(gz.last_deg, "")]
        rising_deg = gz.first_above_zero_deg(rest_deg)
        if rising_deg is None or (vanishing_deg := gz.first_not_above_zero_deg(rising_deg + 1e-6)) is not None:
            ends.append((rest_deg if rising_deg is None else vanishing_deg or 0.0, "GZ falls to zero"))
        for at, opening in enumerate(self.openings):
            if not opening.weathertight:
                heights_m = self.heeling.heights_m[at, :: int(side)]
                under_deg = LeverCurve(gz.heel_deg, heights_m).first_not_above_zero_deg(rest_deg)
                ends += [] if under_deg is None else [(under_deg, f"{opening.name} is immersed")]
        return Side(side, gz, rest_deg, *min(ends, key=lambda end: (end[0], not end[1])))


class Damage(NamedTuple):
    """The results of some damage cases for one condition."""

    cases: tuple[Flooded, ...]
    disagreement: str
    """How her geometry differs from her tables, if it does by more than it should."""
    has_openings: bool

    def only(self, cases: Collection[Case]) -> "Damage":
        return self._replace(cases=tuple(each for each in self.cases if each.case in cases))
