"""A scenario's file: a ship in trouble, the goals, and a model solution."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from loadmaster.editing.tank_edits import without_observations
from loadmaster.evaluation import evaluate_intact
from loadmaster.files.locations import files_in, find_among
from loadmaster.files.ship.read_folder import load_ship
from loadmaster.files.store import documents
from loadmaster.files.user_folder import data_folder
from loadmaster.formats.toml_file import read_toml
from loadmaster.model.condition import Condition, Observed
from loadmaster.model.errors import EntryError, LoadmasterError, naming, suggest
from loadmaster.model.fields import Flag, Name, Number, Record
from loadmaster.model.gauges import GaugeReading
from loadmaster.model.plan import MAX_STEPS, Plan, Step
from loadmaster.model.ship import Ship
from loadmaster.planning.voyage.steps import step_path
from loadmaster.rules.rule_sets import CHECKS

MAX_GOALS = 6

Text = Annotated[str, Field(min_length=1, max_length=3000)]
Part = Literal["ballast", "tanks", "holds", "weights", "positions", "cells", "setting"]
Figure = Literal[
    "gm_fluid_m",
    "list_deg",
    "heel_to_starboard_deg",
    "trim_by_stern_m",
    "draft_aft_m",
    "draft_mid_m",
    "draft_fore_m",
    "displacement_t",
    "tonnes_to_marks_t",
    "cargo_t",
    "ballast_t",
]
_OBSERVED = ("observed-mass", "observed-trim", "observed-load-line", "observed-gm-roll", "observed-gm-heel")


class Goal(Record):
    """One thing that the trainee must achieve. It has exactly one of `passes`, `figure`, `spaces`, `weight`, `rule`."""

    text: Annotated[str, Field(min_length=1, max_length=70)]
    passes: tuple[Name, ...] = ()
    """The ids of checks, or "all" for the verdict."""
    figure: Figure | None = None
    spaces: tuple[Name, ...] = ()
    """Tanks or holds. The limits are on how full each is, in percent."""
    weight: Name | None = None
    """The name of a weight. The limits are on its mass."""
    rule: Literal["low-side-first", "one-tank-at-a-time"] | None = None
    """A rule for pumping, which applies for as long as she is in a loll."""
    at_least: Number | None = None
    at_most: Number | None = None
    when: Literal["end", "always", "once"] = "end"
    hidden: Flag = False
    """Whether its text would give the answer away, as that of a `rule` always does."""

    @model_validator(mode="after")
    def _is_about_one_thing(self) -> Self:
        if sum(map(bool, (self.passes, self.figure, self.spaces, self.weight, self.rule))) != 1:
            raise ValueError("give exactly one of passes, figure, spaces, weight and rule")
        if bool(self.passes or self.rule) != (self.at_least is None and self.at_most is None):
            raise ValueError("give at_least or at_most with figure, spaces or weight, and only with those")
        if None not in (self.at_least, self.at_most) and (self.at_least or 0.0) > (self.at_most or 0.0):
            raise ValueError("at_least is above at_most, so nothing can meet it. Swap them")
        for check in self.passes:
            if check not in (known := ("all", *CHECKS, *_OBSERVED)):
                raise ValueError(f'there is no check "{check}". {suggest(check, known).rstrip(".")}')
        return self


class ScenarioFile(Record):
    title: Annotated[str, Field(min_length=1, max_length=60)]
    ship: Name
    brief: Text
    debrief: Text
    hints: tuple[Text, ...] = ()
    start: Name | None = None
    condition: Condition | None = None
    setup: Annotated[tuple[Step, ...], Field(max_length=MAX_STEPS)] = ()
    """The steps that are applied to the start before the trainee sees it."""
    observed: Observed | None = None
    gauges: Annotated[tuple[GaugeReading, ...], Field(max_length=200)] = ()
    may_change: Annotated[tuple[Part, ...], Field(min_length=1)] = ("ballast",)
    goals: Annotated[tuple[Goal, ...], Field(min_length=1, max_length=MAX_GOALS)]
    solution: Annotated[tuple[Step, ...], Field(min_length=1, max_length=MAX_STEPS)]

    @model_validator(mode="after")
    def _starts_somewhere(self) -> Self:
        if (self.start is None) == (self.condition is None):
            raise ValueError("give either start, naming a condition, or the [condition] itself")
        return self


@dataclass(frozen=True, slots=True)
class Scenario:
    """A scenario that is ready to play: its file, its ship, and its condition after the setup."""

    file: ScenarioFile
    ship: Ship
    start: Condition


def listed() -> tuple[dict[str, Path], dict[str, Path]]:
    """The scenario files by name: those that come with the program, and an instructor's own."""
    return files_in(Path(__file__).with_name("scenarios")), files_in(data_folder() / "scenarios")


def find(name: str) -> Path:
    return find_among(listed(), name, "a scenario")


def load_scenario(path: Path) -> Scenario:
    file = read_toml(path, ScenarioFile)
    try:
        beside = path.parent / file.ship
        ship = load_ship(beside if (beside / "ship.toml").exists() else file.ship)
    except (LoadmasterError, OSError) as error:
        raise LoadmasterError(f"{path}: ship: {error}") from None
    start = documents.start_condition(Plan(start=file.start, condition=file.condition), path, ship.folder)
    with naming(path):
        start = conditions_along(ship, without_observations(evaluate_intact(ship, start).figures), file.setup, "setup")[
            -1
        ]
        for number, goal in enumerate(file.goals, 1):
            known = [*ship.tanks, *ship.holds]
            if unknown := next((each for each in goal.spaces if each not in known), None):
                raise EntryError(
                    f"goals[{number}].spaces", f'she has no tank or hold "{unknown}". {suggest(unknown, known)}'
                )
    return Scenario(
        file,
        ship,
        start.model_copy(update={"name": f"EXERCISE: {file.title}", "observed": file.observed, "gauges": file.gauges}),
    )


def conditions_along(ship: Ship, start: Condition, steps: tuple[Step, ...], key: str) -> list[Condition]:
    """The conditions that a trainee would enter to do these steps, beginning with `start`.

    There is one after each step, and one wherever a tank starts, stops or reverses inside it. `key` names the steps in
    an error.
    """
    conditions = [start]
    for number, step in enumerate(steps, 1):
        try:
            path = step_path(ship, conditions[-1], step)
        except EntryError as error:
            raise EntryError(f"{key}[{number}].{error.key}", error.problem) from None
        turns = {share for tank_path in path.tanks for share in tank_path.shares if 0 < share < 1}
        conditions += [path.at(share) for share in (*sorted(turns), 1.0)]
    return conditions
