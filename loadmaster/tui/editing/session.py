"""The condition being worked on: its result, its history and its file."""

from collections import deque
from pathlib import Path
from typing import NamedTuple

from loadmaster.evaluation import evaluate
from loadmaster.files.conditions import load_condition, save_condition
from loadmaster.files.library import file_stem, is_ship_data, saved_folder, ship_conditions
from loadmaster.model.condition import Condition
from loadmaster.model.errors import EntryError, LoadmasterError, naming
from loadmaster.model.ship import Ship
from loadmaster.report.changes import changes

UNDO_STEPS = 500


class ChangedOnDiskError(LoadmasterError):
    """Saving would replace something that the officer has not seen."""


class Change(NamedTuple):
    label: str
    effect: str = ""


class Step(NamedTuple):
    condition: Condition
    label: str


class Session:
    """The result always belongs to the present condition: an edit that cannot be evaluated is not made."""

    def __init__(self, ship: Ship, condition: Condition, path: Path | None = None) -> None:
        self.ship = ship
        self.path = path
        self.result = evaluate(ship, condition)
        self.stored = condition
        """As last read or saved."""
        self._undo: deque[Step] = deque(maxlen=UNDO_STEPS)
        self._redo: deque[Step] = deque()

    @classmethod
    def open(cls, ship: Ship, path: Path) -> "Session":
        condition = load_condition(path)
        with naming(path):
            return cls(ship, condition, path.absolute())

    @classmethod
    def empty(cls, ship: Ship, name: str = "New condition") -> "Session":
        return cls(ship, Condition(name=name, ship=ship.name))

    @property
    def condition(self) -> Condition:
        return self.result.figures.condition

    @property
    def unsaved(self) -> bool:
        return self.condition != self.stored

    @property
    def protected(self) -> bool:
        """Its file belongs to the ship, so changes can only be saved as a copy."""
        return self.path is not None and (is_ship_data(self.path) or self.stored.approved is not None)

    def apply(self, condition: Condition, label: str) -> Change:
        """Makes an edit, and says what it changed."""
        before = self.condition
        if condition == before:
            return Change(label, "no change")
        summary = self._become(condition, label)
        self._undo.append(Step(before, label))
        self._redo.clear()
        return summary

    def undo(self) -> Change:
        return self._travel(self._undo, self._redo, "Undid") if self._undo else Change("Nothing to undo")

    def redo(self) -> Change:
        return self._travel(self._redo, self._undo, "Redid") if self._redo else Change("Nothing to redo")

    def save(self, overwrite: bool = False) -> None:
        """Back to its own file."""
        if self.path is None or self.protected:
            raise LoadmasterError("This condition has no file of its own yet. Save it under a name.")
        if not overwrite and self._changed_on_disk(self.path):
            raise ChangedOnDiskError(f"{self.path.name} was changed by someone else after you opened it.")
        save_condition(self.condition, self.path)
        self.stored = self.condition

    def save_as(self, name: str, overwrite: bool = False, folder: Path | None = None) -> None:
        """Into the user's own folder unless another is given. The copy is not a test condition."""
        path = path_for(self.ship, name, folder)
        if not overwrite and path.exists():
            raise ChangedOnDiskError(f"There is already a condition saved as {path.name}.")
        identity = {"name": name.strip(), "ship": self.condition.ship or self.ship.name}
        identity_and_standing = identity | dict.fromkeys(("approved", "regression"))
        condition = self.condition.model_copy(update=identity_and_standing)
        save_condition(condition, path)
        self.path, self.stored, self.result = path, condition, evaluate(self.ship, condition)
        for steps in (self._undo, self._redo):  # undoing an edit must not undo the name
            for index, step in enumerate(list(steps)):
                steps[index] = Step(step.condition.model_copy(update=identity_and_standing), step.label)

    def _travel(self, source: deque[Step], target: deque[Step], verb: str) -> Change:
        condition, label = source.pop()
        target.append(Step(self.condition, label))
        return self._become(condition, f"{verb} {label}")

    def _become(self, condition: Condition, label: str) -> Change:
        before, self.result = self.result, evaluate(self.ship, condition)
        return Change(label, changes(before, self.result))

    def _changed_on_disk(self, path: Path) -> bool:
        try:
            return path.exists() and load_condition(path) != self.stored
        except LoadmasterError:
            return True


def path_for(ship: Ship, name: str, folder: Path | None = None) -> Path:
    """The file in which a condition of this name is saved."""
    if not name.strip():
        raise EntryError("", "Give the condition a name.")
    if file_stem(name) in ship_conditions(ship.folder):
        raise EntryError("", "One of the ship's own conditions has that name. Choose another.")
    path = (folder or saved_folder(ship.folder)).absolute() / f"{file_stem(name)}.toml"
    if is_ship_data(path):
        raise EntryError("", "That folder holds a ship's own data. Choose another.")
    return path
