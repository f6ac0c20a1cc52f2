"""The parts of an exercise, and the random numbers and sample condition from which one is made."""

import math
import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from loadmaster.engine.calculation import calculate
from loadmaster.model.condition import Condition, Weight
from loadmaster.model.levers import LeverCurve
from loadmaster.model.ship import Hydrostatics, Ship
from loadmaster.model.unknown import known, need
from loadmaster.report.section import Section
from loadmaster.report.words import quantity
from loadmaster.report.working.lines import Block, Line

T = TypeVar("T")

PORT_OR_STARBOARD, HEAD_OR_STERN, HOG_OR_SAG = (
    ("to starboard", "to port"),
    ("by the stern", "by the head"),
    ("hogging", "sagging"),
)


class Subquestion(NamedTuple):
    """One figure that is asked for, worth one mark."""

    label: str
    value: float
    unit: str
    digits: int
    tolerance: float
    mistakes: Mapping[str, float]
    """The value that each usual mistake would give, by the sentence that explains it."""
    sides: tuple[str, str] | None = None
    """The words for a positive and a negative value, where the answer must say which."""

    @classmethod
    def of(
        cls, line: Line, tolerance: float, mistakes: Mapping[str, float], sides: tuple[str, str] | None = None
    ) -> "Subquestion":
        """The subquestion that asks for the result of one line of the calculation."""
        assert line.value is not None
        return cls(line.label, line.value, line.unit, line.digits, tolerance, mistakes, sides)

    def written(self, value: float) -> str:
        """A value as it should be written in an answer, with its unit and its side."""
        if self.sides is None:
            return quantity(value, self.unit, self.digits)
        return f"{quantity(abs(value), self.unit, self.digits)} {self.sides[value < 0]}"

    @property
    def answer(self) -> str:
        return self.written(self.value)


class Exercise(NamedTuple):
    """A question with its answers, hints and calculation steps. The answers use the figures as they are printed."""

    question: str
    subquestions: Sequence[Subquestion]
    hints: Sequence[str]
    working: Sequence[Block]
    tables: Sequence[Section] = ()


class RandomSource:
    """Seeded random numbers that are the same in every version of Python, so that a seed keeps its question.

    Python promises that only for `random()`, so nothing else is used.
    """

    def __init__(self, seed: str) -> None:
        self._next = random.Random(seed).random

    def between(self, low: float, high: float, digits: int = 6) -> float:
        return round(low + (high - low) * self._next(), digits)

    def pick(self, *choices: T) -> T:
        return choices[int(len(choices) * self._next())]

    def sign(self) -> int:
        return self.pick(-1, 1)


@dataclass(frozen=True, slots=True)
class SampleCondition:
    """The ship on an even keel in sea water, at a random draft between half and all of her summer draft."""

    ship: Ship
    draft_m: float
    mass_t: float
    row: Hydrostatics

    @classmethod
    def at_random(cls, ship: Ship, rng: RandomSource) -> "SampleCondition":
        table, line = ship.displacements, known(ship.load_line)
        level_m = table.nearest_trim_m(0.0)
        first_m, last_m = max(page.keys[0] for page in table.pages), min(page.keys[-1] for page in table.pages)
        high_m = min(line.summer_m if line else math.inf, last_m - 0.1 * (last_m - first_m))
        draft_m = rng.between(max(0.62 * high_m, (3 * first_m + high_m) / 4), high_m, 2)
        table_t = float(need(table.at(draft_m, level_m))[0])
        row, ratio = need(ship.hydrostatics_at(table_t, level_m)), 1.025 / ship.table_density_t_m3
        row = row._replace(mct_tm_cm=row.mct_tm_cm * ratio, tpc_t_cm=row.tpc_t_cm * ratio)
        return cls(ship, draft_m, float(round(table_t * ratio)), row)

    @property
    def km_m(self) -> float:
        return round(self.row.require("km_m"), 2)

    def kg_m(self, rng: RandomSource) -> float:
        """A random KG that gives her a realistic GM."""
        hull = self.ship.particulars
        return round(
            min(self.km_m - rng.between(0.035, 0.08) * hull.breadth_m, rng.between(0.6, 0.75) * hull.depth_m), 2
        )

    def gz_curve(self, kg_m: float) -> LeverCurve:
        """Her GZ curve at this displacement and KG. Raises `UnknownError` if her tables do not give it."""
        light = self.ship.lightship
        mass_t = max(self.mass_t - light.mass_t, 0.0)
        load = Weight(name="", mass_t=mass_t, lcg_m=self.ship.axes.x_out(self.row.lcb_m), tcg_m=0.0, vcg_m=kg_m)
        figures = calculate(
            self.ship,
            Condition(weights=(load,)),
            lambda loading: replace(
                loading, total=loading.total._replace(mass_t=self.mass_t, lcg_m=self.row.lcb_m, tcg_m=0.0, vcg_m=kg_m)
            ),
        )
        return need(figures.righting).gz


def round_significant(value: float, figures: int = 2) -> float:
    """The value rounded to a number of significant figures."""
    return float(f"{value:.{figures}g}")


def with_side(value: float, unit: str, sides: tuple[str, str]) -> str:
    """A signed value in words, like "4 m to port"."""
    return f"{abs(value):g} {unit} {sides[value < 0]}"
