"""A ship's test conditions: rerunning them all, and keeping a new one."""

from pathlib import Path
from typing import NamedTuple

from loadmaster.booklet.audit.verify import Verification, verify
from loadmaster.evaluation import evaluate
from loadmaster.files.locations import file_stem, require_own_ship, ship_conditions
from loadmaster.files.store.conditions import load_condition, save_condition
from loadmaster.model.condition import Condition, KnownResults
from loadmaster.model.errors import naming
from loadmaster.model.result import Result
from loadmaster.model.ship import Ship


class Rerun(NamedTuple):
    name: str
    """The name of its file."""
    result: Result
    known: KnownResults
    verification: Verification

    @property
    def condition(self) -> Condition:
        return self.result.figures.condition


class Reruns(NamedTuple):
    ship: Ship
    strict: bool
    tests: list[Rerun]
    others: list[str]
    """Her conditions that have no known results."""

    @property
    def outside(self) -> list[str]:
        return [each.name for each in self.tests if not each.verification.agrees]

    @property
    def approved(self) -> list[Rerun]:
        return [each for each in self.tests if each.condition.approved]


def rerun(ship: Ship, strict: bool = False) -> Reruns:
    tests, others = [], []
    for name, path in ship_conditions(ship.folder).items():
        condition = load_condition(path)
        with naming(path):
            result = evaluate(ship, condition)
        known = condition.approved or condition.regression
        if known is None or (verification := verify(known, result, strict)).is_empty:
            others.append(name)
        else:
            tests.append(Rerun(name, result, known, verification))
    return Reruns(ship, strict, tests, others)


def path_for(ship: Ship, name: str) -> Path:
    """The file in which a test condition of this name is kept."""
    require_own_ship(ship.folder)
    return ship.folder / "conditions" / f"{file_stem(name)}.toml"


def keep(ship: Ship, condition: Condition, name: str, approved: KnownResults, path: Path) -> None:
    """Stores a condition among her test conditions, with the booklet's results for it."""
    own = {"name": name.strip(), "ship": ship.name, "approved": approved}
    save_condition(condition.model_copy(update=own | dict.fromkeys(("regression", "signature", "observed"))), path)
